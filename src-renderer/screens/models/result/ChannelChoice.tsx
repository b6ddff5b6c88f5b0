import type { ReactNode } from 'react';
import type { Evaluation, Findings } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { channelsFigure } from '../../../../src-shared/figures/model-figures.ts';
import type { SelectionNote } from '../../../../src-shared/learning/selection/notes.ts';
import { percent } from '../../../../src-shared/text.ts';
import { t } from '../../../i18n.ts';
import { FigureView } from '../../../plots/FigureView.tsx';
import { HeadMap } from '../../../plots/HeadMap.tsx';

interface Props {
  note: Extract<SelectionNote, { kind: 'channels' }>;
  shares: Findings['channelShares'];
  classes: string[];
  evaluation: Evaluation;
}

export function ChannelChoice({ note, shares, classes, evaluation }: Props): ReactNode {
  const dots = shares.map(({ name, share }) => ({
    name,
    tone: share >= 0.5 ? 'good' : share > 0 ? 'fair' : 'unknown',
    text: t('chosen in {share} of folds', { share: percent(share, 0) }),
  }));
  return (
    <section className="stack tight">
      <h3>{note.test === 'anova' ? t('Channels, by ANOVA') : t('Channels, by t-test')}</h3>
      <div className="row">
        <div className="chosen-head">
          <HeadMap label={t('Chosen channels')} dots={dots} hasNames />
        </div>
        <div className="stack tight grow">
          <FigureView figure={channelsFigure(evaluation, note, classes)} />
        </div>
      </div>
      <p className="muted small">
        {t(
          'Filled: chosen in most folds; ringed: in some. The test takes epochs as independent, so its p-values are far too small.',
        )}
      </p>
    </section>
  );
}
