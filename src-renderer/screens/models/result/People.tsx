import { useState, type ReactNode } from 'react';
import type { Classification } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { embeddingFigure } from '../../../../src-shared/figures/model-figures.ts';
import { percent } from '../../../../src-shared/text.ts';
import { Select } from '../../../components/controls/fields.tsx';
import { Bars } from '../../../components/layout/Bars.tsx';
import { Explained } from '../../../components/layout/Explained.tsx';
import { t } from '../../../i18n.ts';
import { FigureView } from '../../../plots/FigureView.tsx';

function Embedding(evaluation: Classification): ReactNode {
  const { embedding } = evaluation;
  const [isByPerson, setByPerson] = useState(false);
  return (
    <section className="stack tight grow">
      <div className="row">
        <h3 className="grow">
          <Explained text={t('t-SNE of {count} epochs', { count: embedding.length })} />
        </h3>
        <Select
          inline
          label={t('Colour by')}
          value={isByPerson}
          options={[
            [false, t('Class')],
            [true, t('Person')],
          ]}
          onChange={setByPerson}
        />
      </div>
      <FigureView figure={embeddingFigure(evaluation, isByPerson)} />
    </section>
  );
}

export function People({ evaluation }: { evaluation: Classification }): ReactNode {
  return (
    <div className="row top">
      <section className="stack tight grow">
        <h3>{t('Accuracy for each participant')}</h3>
        <div className="dense">
          <Bars
            label={t('Accuracy for each participant')}
            bars={evaluation.participants.map(({ participant, accuracy }) => ({
              key: participant,
              label: participant,
              share: accuracy,
              text: percent(accuracy, 0),
            }))}
          />
        </div>
      </section>
      <Embedding {...evaluation} />
    </div>
  );
}
