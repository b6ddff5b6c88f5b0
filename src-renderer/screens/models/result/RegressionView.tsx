import type { ReactNode } from 'react';
import type { Regression } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { errorText, RELATIVE_NOTES } from '../../../../src-shared/analysis/evaluation/verdict.ts';
import { wordAll } from '../../../../src-shared/messages/wording.ts';
import { axisOver, scatterDrawing } from '../../../../src-shared/reports/drawing.ts';
import { targetTitle } from '../../../../src-shared/study/variables/targets.ts';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { t } from '../../../i18n.ts';
import { DrawingView } from '../../../plots/DrawingView.tsx';
import { Figure } from './Figure.tsx';

export function RegressionView({ evaluation }: { evaluation: Regression }): ReactNode {
  const { mae, baselineMae, rmse, r2, interval, scatter, relativeTo, selection } = evaluation;
  const axis = axisOver(
    targetTitle(selection),
    scatter.flatMap(({ actual, estimate }) => [actual, estimate]),
  );
  return (
    <>
      <div className="headline-figures">
        <Figure
          name={t('Mean error')}
          value={errorText(mae)}
          beside={
            interval
              ? t('{low} to {high}', { low: errorText(interval[0]), high: errorText(interval[1]) })
              : ''
          }
        />
        <Figure
          name={t('Guessing the mean')}
          value={errorText(baselineMae)}
          beside={t('The error to beat')}
        />
        <Figure
          name="R²"
          value={r2.toFixed(2).replace('-', '−')}
          beside={t('1 is perfect. RMSE: {rmse}', { rmse: errorText(rmse) })}
        />
      </div>
      <figure className="scatter">
        <DrawingView
          label={t('Estimates against true values')}
          drawing={wordAll(
            scatterDrawing(
              axis,
              { ...axis, title: t('Estimate') },
              scatter.map(({ actual, estimate }) => [actual, estimate]),
            ),
            t,
          )}
        />
        <figcaption className="muted small">
          {t('Each dot is a trial. A perfect estimate would lie on the line.')}
        </figcaption>
      </figure>
      {RELATIVE_NOTES[relativeTo] && <Callout>{t(RELATIVE_NOTES[relativeTo])}</Callout>}
      <Warnings warnings={evaluation.warnings} />
    </>
  );
}
