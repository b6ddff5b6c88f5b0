import { type ReactNode } from 'react';
import type { Evaluation } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { confidenceFigures } from '../../../../src-shared/figures/confidence-figures.ts';
import { t } from '../../../i18n.ts';
import { FigureView } from '../../../plots/FigureView.tsx';

export function Confidence({ evaluation }: { evaluation: Evaluation }): ReactNode {
  return (
    <>
      <div className="row top wrap">
        {confidenceFigures(evaluation).map((figure) => (
          <FigureView key={figure.name} figure={figure} />
        ))}
      </div>
      {!evaluation.learningCurve && evaluation.split === 'participant' && !evaluation.isCheck && (
        <p className="muted small">
          {t('To see whether more people would help, ask for a learning curve under “How to test”.')}
        </p>
      )}
    </>
  );
}
