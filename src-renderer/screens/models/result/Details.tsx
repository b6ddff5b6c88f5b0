import type { ReactNode } from 'react';
import type { Classification } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { pValueText } from '../../../../src-shared/analysis/evaluation/verdict.ts';
import { hasOrder } from '../../../../src-shared/study/variables/targets.ts';
import { capitalised, percent } from '../../../../src-shared/text.ts';
import { Missing } from '../../../components/study/badges.tsx';
import { t } from '../../../i18n.ts';
import { classColour } from '../../../plots/class-colours.ts';
import { Legend, shapeOf } from './Legend.tsx';

function Roc({ roc, classes, selection }: Classification): ReactNode {
  // With two classes, one curve is the other's mirror image.
  const shown = classes.map((_, label) => label).slice(classes.length === 2 ? 1 : 0);
  return (
    <svg className="chart roc" viewBox="-30 -8 240 240" role="img" aria-label={t('ROC curves')}>
      <rect width="200" height="200" className="frame" />
      <path d="M0 200L200 0" className="guide" />
      {shown.map((label) => {
        const points = roc[label].map(([falseRate, trueRate]) => [200 * falseRate, 200 - 200 * trueRate]);
        const middle = points.at(points.length >> 1);
        return (
          <g key={label} color={classColour(label, classes.length, hasOrder(selection))}>
            <polyline points={points.join(' ')} fill="none" stroke="currentcolor" strokeWidth="2" />
            {middle && (
              <path d={shapeOf(label)} fill="currentcolor" transform={`translate(${middle.join()})`} />
            )}
          </g>
        );
      })}
      {[0, 1].map((end) => (
        <g key={end}>
          <text x={200 * end} y="212">
            {end}
          </text>
          <text x="-8" y={203 - 200 * end}>
            {end}
          </text>
        </g>
      ))}
      <text x="100" y="222">
        {t('1 − specificity')}
      </text>
      <text transform="translate(-14 100) rotate(-90)">{t('Sensitivity')}</text>
    </svg>
  );
}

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
              {name}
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
          t('Balanced [accuracy]'),
          t('Accuracy'),
          t('Majority'),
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
      <div className="row top">
        <div className="stack grow">
          <FigureTable
            label={t('By class')}
            head={[t('Class'), t('Sensitivity'), t('Specificity'), t('Precision'), 'F1', 'AUC']}
            rows={evaluation.perClass.map((own, label) => [
              capitalised(classes[label]),
              ...[own.sensitivity, own.specificity, own.precision].map(rate),
              plain(own.f1),
              plain(own.auc),
            ])}
          />
          <p className="muted small">
            {permutation.level === 'trial'
              ? t(
                  '{pValue}, from {count, number} shuffles of the labels among each person’s trials, {method, select, refit {each with a whole new run} other {against the fixed estimates}}.',
                  shuffles,
                )
              : t(
                  '{pValue}, from {count, number} shuffles of the labels among people, {method, select, refit {each with a whole new run} other {against the fixed estimates}}.',
                  shuffles,
                )}
            {spread &&
              ` ${t('Over {repeats} repeats, the balanced accuracy is {mean} ± {sd}.', { repeats: evaluation.repeats, mean: percent(spread.balancedAccuracy.mean), sd: percent(spread.balancedAccuracy.sd) })}`}
            {!evaluation.givesProbabilities &&
              ` ${t('This classifier’s scores are a ranking and not probabilities, so its MAE and RMSE mean little.')}`}
          </p>
          {classes.length > 2 && <Legend classes={classes} isOrdered={hasOrder(evaluation.selection)} />}
        </div>
        <Roc {...evaluation} />
      </div>
    </>
  );
}
