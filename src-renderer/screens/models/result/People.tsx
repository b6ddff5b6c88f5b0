import { useState, type ReactNode } from 'react';
import type { Classification } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { hasOrder } from '../../../../src-shared/study/variables/targets.ts';
import { percent } from '../../../../src-shared/text.ts';
import { Select } from '../../../components/controls/fields.tsx';
import { Bars } from '../../../components/layout/Bars.tsx';
import { t } from '../../../i18n.ts';
import { classColour, indexColour } from '../../../plots/class-colours.ts';
import { Legend, shapeOf } from './Legend.tsx';

const SIDE = 380;

function Embedding({ embedding, classes, participants, selection }: Classification): ReactNode {
  const isOrdered = hasOrder(selection);
  const [isByPerson, setByPerson] = useState(false);
  const [x, y] = (['x', 'y'] as const).map((axis) => {
    const values = embedding.map((point) => point[axis]);
    const [least, span] = [Math.min(...values), Math.max(...values) - Math.min(...values) || 1];
    return (value: number): number => 12 + ((SIDE - 24) * (value - least)) / span;
  });
  return (
    <section className="stack tight grow">
      <div className="row">
        <h3 className="grow">{t('t-SNE of {count} epochs', { count: embedding.length })}</h3>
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
      <svg
        className="chart embedding"
        viewBox={`0 0 ${SIDE} ${SIDE}`}
        role="img"
        aria-label={t('t-SNE of the features')}
      >
        <rect width={SIDE} height={SIDE} rx="6" className="frame" />
        {embedding.map((point, index) => (
          <path
            key={index}
            d={shapeOf(isByPerson ? point.participant : point.label)}
            transform={`translate(${x(point.x)} ${y(point.y)}) scale(0.85)`}
            fill={
              isByPerson
                ? indexColour(point.participant)
                : classColour(point.label, classes.length, isOrdered)
            }
            fillOpacity="0.85"
          >
            <title>{`${participants[point.participant]?.participant}: ${classes[point.label]}`}</title>
          </path>
        ))}
      </svg>
      {isByPerson ? (
        <p className="muted small">{t('Clusters of one colour mean that the features tell people apart.')}</p>
      ) : (
        <Legend classes={classes} isOrdered={isOrdered} />
      )}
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
