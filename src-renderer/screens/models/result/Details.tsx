import type { ReactNode } from 'react';
import type { Classification } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { pValueText } from '../../../../src-shared/analysis/evaluation/verdict.ts';
import { rocFigure } from '../../../../src-shared/figures/model-figures.ts';
import { capitalised, percent } from '../../../../src-shared/text.ts';
import { Explained } from '../../../components/layout/Explained.tsx';
import { Missing } from '../../../components/study/badges.tsx';
import { t } from '../../../i18n.ts';
import { FigureView } from '../../../plots/FigureView.tsx';

function FigureTable({
  label,
  head,
  rows,
}: {
  label: string;
  head: string[];
  rows: [string, ...(string | null)[]][];
}): ReactNode {
  return (
    <table className="compact" aria-label={label}>
      <thead>
        <tr>
          {head.map((name, column) => (
            <th key={name} className={column > 0 ? 'number' : undefined}>
              <Explained text={name} />
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...cells]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            {cells.map((cell, column) => (
              <td key={column} className="number">
                {cell ?? <Missing />}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Details({ evaluation }: { evaluation: Classification }): ReactNode {
  const { classes, permutation, spread } = evaluation;
  const rate = (value: number | null): string | null => (value === null ? null : percent(value));
  const plain = (value: number | null): string | null => value?.toFixed(2) ?? null;
  const shuffles = {
    pValue: pValueText(evaluation.pValue),
    count: permutation.count,
    method: permutation.method,
  };
  const levels = [
    [t('Epoch'), evaluation],
    [t('Trial'), evaluation.byTrial],
    [t('Participant'), evaluation.byParticipant],
  ] as const;
  return (
    <>
      <FigureTable
        label={t('By epoch, trial and participant')}
        head={[
          t('Averaged by'),
          t('Balanced accuracy'),
          t('Accuracy'),
          t('Majority class'),
          'κ',
          'AUC',
          'MAE',
          'RMSE',
        ]}
        rows={levels.flatMap(([name, own]): [string, ...(string | null)[]][] =>
          own
            ? [
                [
                  name,
                  ...[own.balancedAccuracy, own.accuracy, own.majorityRate].map(rate),
                  ...[own.kappa, own.auc, own.mae, own.rmse].map(plain),
                ],
              ]
            : [],
        )}
      />
      <div className="row top wrap result-details">
        <div className="stack">
          <FigureTable
            label={t('By class')}
            head={[t('Class'), t('Sensitivity'), t('Specificity'), t('Precision'), t('F1 score'), 'AUC']}
            rows={evaluation.perClass.map((own, label) => [
              capitalised(classes[label]),
              ...[own.sensitivity, own.specificity, own.precision].map(rate),
              plain(own.f1),
              plain(own.auc),
            ])}
          />
          <p className="muted small">
            <Explained
              text={
                permutation.level === 'trial'
                  ? t(
                      '{pValue}, from {count, number} shuffles of the labels among each person’s trials, {method, select, refit {each with a whole new run} other {against the fixed estimates}}.',
                      shuffles,
                    )
                  : t(
                      '{pValue}, from {count, number} shuffles of the labels among people, {method, select, refit {each with a whole new run} other {against the fixed estimates}}.',
                      shuffles,
                    )
              }
            />
            {spread &&
              ` ${t('Over {repeats} repeats, the balanced accuracy is {mean} ± {sd}.', { repeats: evaluation.repeats, mean: percent(spread.balancedAccuracy.mean), sd: percent(spread.balancedAccuracy.sd) })}`}
            {!evaluation.givesProbabilities &&
              ` ${t('This classifier’s scores are a ranking and not probabilities, so its MAE and RMSE mean little.')}`}
          </p>
        </div>
        <FigureView figure={rocFigure(evaluation)} />
      </div>
    </>
  );
}
