import type { ReactNode } from 'react';
import type { ValueConflict } from '../../../../src-shared/api/safety.ts';
import { joined } from '../../../../src-shared/messages/message.ts';
import { wordAll } from '../../../../src-shared/messages/wording.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { t } from '../../../i18n.ts';

type Side = 'ours' | 'theirs';
/** By the key of the conflict. */
export type Sides = Map<string, Side>;

interface Props {
  conflicts: ValueConflict[];
  sides: Sides;
  onChange(sides: Sides): void;
}

export function ValueChoices({ conflicts, sides, onChange }: Props): ReactNode {
  const choose = (own: ValueConflict[], side: Side): void =>
    onChange(new Map([...sides, ...own.map(({ key }) => [key, side] as const)]));
  return (
    <div className="stack tight">
      <h3>{t('Values that differ')}</h3>
      <p className="muted small">{t('Choose which holds. The person’s history keeps the other.')}</p>
      <div className="scroll dialog-body conflicts">
        <table className="compact" aria-label={t('Values that differ')}>
          <thead>
            <tr>
              <th>{t('Participant')}</th>
              <th>{t('Variable')}</th>
              <th>
                <Button look="quiet" onClick={() => choose(conflicts, 'ours')}>
                  {t('All from here')}
                </Button>
              </th>
              <th>
                <Button look="quiet" onClick={() => choose(conflicts, 'theirs')}>
                  {t('All from the other')}
                </Button>
              </th>
            </tr>
          </thead>
          <tbody>
            {conflicts.map((conflict) => (
              <tr key={conflict.key}>
                <th scope="row">{conflict.code}</th>
                <td>{t(joined([conflict.title, conflict.visit], ' · '))}</td>
                {(['ours', 'theirs'] as const).map((side) => (
                  <td key={side} className="wraps">
                    <label className="row">
                      <input
                        type="radio"
                        name={conflict.key}
                        checked={sides.get(conflict.key) === side}
                        onChange={() => choose([conflict], side)}
                      />
                      {conflict[side] === null ? t('No value') : wordAll(conflict[side], t)}
                    </label>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
