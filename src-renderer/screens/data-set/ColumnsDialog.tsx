import type { ReactNode } from 'react';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import type { Column } from '../../../src-shared/study/variables/table.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Checkbox } from '../../components/controls/fields.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { t } from '../../i18n.ts';
import { changeView, view, type Shown } from './view.ts';

export function ColumnsDialog({
  shown: { offered, columns },
  onClose,
}: {
  shown: Shown;
  onClose(): void;
}): ReactNode {
  const chosen = new Set(columns);
  const put = (some: readonly Column[], isShown: boolean): void =>
    changeView({
      isShown: new Map([...view.get().isShown, ...some.map(({ key }) => [key, isShown] as const)]),
    });
  return (
    <Dialog title={t('Columns')} isWide onClose={onClose}>
      <div className="stack scroll dialog-body">
        {[...Map.groupBy(offered, ({ group }) => wordAll(group, t))].map(([group, own]) => (
          <div key={group} className="stack tight" role="group" aria-label={group}>
            <Checkbox checked={own.every((one) => chosen.has(one))} onChange={(isShown) => put(own, isShown)}>
              <h3>{group}</h3>
            </Checkbox>
            <div className="tick-grid indented column-ticks">
              {own.map((column) => (
                <Checkbox
                  key={column.key}
                  checked={chosen.has(column)}
                  onChange={(isShown) => put([column], isShown)}
                >
                  <span className="clip" title={column.id}>
                    {wordAll(column.title, t)}
                  </span>
                </Checkbox>
              ))}
            </div>
          </div>
        ))}
      </div>
      <footer>
        <Button onClick={() => changeView({ isShown: new Map() })}>{t('The usual columns')}</Button>
        <Button look="primary" onClick={onClose}>
          {t('Done')}
        </Button>
      </footer>
    </Dialog>
  );
}
