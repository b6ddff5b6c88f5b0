import type { ReactNode } from 'react';
import type { Classification } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { sum } from '../../../../src-shared/numbers.ts';
import { capitalised, percent } from '../../../../src-shared/text.ts';
import { language, t } from '../../../i18n.ts';

export function ConfusionMatrix({
  classes,
  confusion,
}: Pick<Classification, 'classes' | 'confusion'>): ReactNode {
  return (
    <table className="confusion" aria-label={t('Confusion matrix')}>
      <thead>
        <tr>
          <th>{t('True ↓ Estimated →')}</th>
          {classes.map((name) => (
            <th key={name}>{capitalised(name)}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {confusion.map((row, truth) => (
          <tr key={truth}>
            <th scope="row">{capitalised(classes[truth])}</th>
            {row.map((count, estimate) => {
              const share = count / (sum(row) || 1);
              return (
                <td
                  key={estimate}
                  className={estimate === truth ? 'right' : undefined}
                  style={{ background: `color-mix(in srgb, var(--accent) ${45 * share}%, var(--page))` }}
                >
                  {count.toLocaleString(language())} <span className="small">({percent(share, 0)})</span>
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
