import { Fragment, type ReactNode } from 'react';
import { CloseFooter, Dialog } from '../../../components/dialogs/Dialog.tsx';
import { t } from '../../../i18n.ts';

/** Keys are divided by spaces. */
const GROUPS: Record<string, [keys: string, action: string][]> = {
  [t('Move [in a recording]')]: [
    [t('← → Wheel'), t('A little')],
    [t('PgUp PgDn'), t('A page; also Shift+← →')],
    [t('Ctrl+Home Ctrl+End'), t('To the start, the end')],
    ['N P', t('Next, previous situation')],
    ['↑ ↓', t('Scroll channels; Shift for more')],
  ],
  [t('Show [traces]')]: [
    [t('Home End Ctrl+Wheel'), t('Shorter, longer page')],
    [t('+ − Alt+Wheel'), t('Larger, smaller traces')],
    ['M', t('Next montage')],
    ['I', t('Negative or positive up')],
    ['C', t('Cleaned over stored signal')],
  ],
  [t('Session')]: [
    ['H', t('History of changes')],
    ['R', t('Mark as reviewed')],
  ],
  [t('Annotate')]: [
    [t('Drag Enter'), t('Select a span')],
    [t('Shift+Drag'), t('Select on some channels')],
    ['1–9', t('Label the selection')],
    [t('Click'), t('Select an annotation; then drag it or its edges')],
    ['Ctrl+← Ctrl+→', t('Move it; with Shift, its end')],
    [t('Delete Esc'), t('Delete it, let it go')],
    ['Ctrl+Z Ctrl+Y', t('Undo, redo')],
  ],
  [t('On a channel’s name')]: [
    [t('Click Space'), t('Bad, or good again')],
    [t('Shift+Click Shift+Space'), t('In or out of the selection')],
  ],
  [t('On a beat, while editing beats')]: [
    [t('← → Delete Insert'), t('Nudge it, delete it, add one after it')],
  ],
  [t('Suggested artefacts')]: [['S A X', t('Next, accept, dismiss')]],
};

export function KeySheet({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Dialog title={t('Keys in Review')} isWide onClose={onClose}>
      <div className="key-sheet">
        {Object.entries(GROUPS).map(([title, lines]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {lines.map(([keys, action]) => (
                <Fragment key={keys}>
                  <dt>
                    {keys.split(' ').map((key) => (
                      <kbd key={key}>{key}</kbd>
                    ))}
                  </dt>
                  <dd>{action}</dd>
                </Fragment>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <CloseFooter onClose={onClose} />
    </Dialog>
  );
}
