import { useState, type ReactNode } from 'react';
import type { Evaluation } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { confidenceFigures } from '../../../../src-shared/figures/confidence-figures.ts';
import { modelFigures } from '../../../../src-shared/figures/model-figures.ts';
import { Select } from '../../../components/controls/fields.tsx';
import { CloseFooter, Dialog } from '../../../components/dialogs/Dialog.tsx';
import { t } from '../../../i18n.ts';
import { FigureView } from '../../../plots/FigureView.tsx';

export function FiguresDialog({
  evaluation,
  onClose,
}: {
  evaluation: Evaluation;
  onClose(): void;
}): ReactNode {
  const [figures] = useState(() => [...modelFigures(evaluation), ...confidenceFigures(evaluation)]);
  const [figure, setFigure] = useState(figures[0]);
  return (
    <Dialog title={t('Figures for a paper')} isWide={figure.isWide} onClose={onClose}>
      <Select
        label={t('Figure')}
        value={figure}
        options={figures.map((one) => [one, t(one.title)])}
        onChange={setFigure}
      />
      <div className="scroll dialog-body">
        <FigureView figure={figure} />
      </div>
      <CloseFooter onClose={onClose} />
    </Dialog>
  );
}
