import type { ReactNode } from 'react';
import type { Regression } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { errorText, RELATIVE_NOTES } from '../../../../src-shared/analysis/evaluation/verdict.ts';
import { estimatesFigure } from '../../../../src-shared/figures/model-figures.ts';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { t } from '../../../i18n.ts';
import { FigureView } from '../../../plots/FigureView.tsx';
import { Headline } from './Headline.tsx';

export function RegressionView({ evaluation }: { evaluation: Regression }): ReactNode {
  const { mae, baselineMae, rmse, r2, interval, relativeTo } = evaluation;
  return (
    <>
      <div className="headline-figures">
        <Headline
          name={t('Mean error')}
          value={errorText(mae)}
          beside={
            interval
              ? t('{low} to {high}', { low: errorText(interval[0]), high: errorText(interval[1]) })
              : ''
          }
        />
        <Headline
          name={t('Guessing the mean')}
          value={errorText(baselineMae)}
          beside={t('The error to beat')}
        />
        <Headline
          name="R²"
          value={r2.toFixed(2).replace('-', '−')}
          beside={t('1 is perfect. RMSE: {rmse}', { rmse: errorText(rmse) })}
        />
      </div>
      <FigureView figure={estimatesFigure(evaluation)} />
      {RELATIVE_NOTES[relativeTo] && <Callout>{t(RELATIVE_NOTES[relativeTo])}</Callout>}
      <Warnings warnings={evaluation.warnings} />
    </>
  );
}
