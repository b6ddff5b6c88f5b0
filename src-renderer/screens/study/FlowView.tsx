import type { ReactNode } from 'react';
import { flowFigure } from '../../../src-shared/figures/flow-figure.ts';
import { svgOf } from '../../../src-shared/figures/svg.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { flowOf } from '../../../src-shared/study/progress/flow.ts';
import { t } from '../../i18n.ts';
import { DrawingView } from '../../plots/DrawingView.tsx';
import { SaveFigure } from '../../plots/SaveFigure.tsx';
import { useProgress } from '../../state/progress.ts';
import { useWorkspace } from '../../state/workspace.ts';

export function FlowView(): ReactNode {
  const { roster } = useWorkspace();
  const { title } = roster.plan!;
  const figure = wordAll(flowFigure(flowOf(roster, useProgress().people)), t);
  return (
    <section className="card stack grow flow">
      <div className="row">
        <p className="muted small grow">
          {t(
            'Completed: the last visit took place. Analysed: at least one planned visit took place and is not excluded in Review.',
          )}
        </p>
        <SaveFigure name={`${title}-flow`} title={t('Flow')} svgOf={() => svgOf(title, figure)} />
      </div>
      <DrawingView
        label={figure.shapes.flatMap((shape) => (shape.kind === 'label' ? shape.text.trim() : [])).join('; ')}
        drawing={figure}
      />
    </section>
  );
}
