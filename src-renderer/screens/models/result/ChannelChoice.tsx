import type { ReactNode } from 'react';
import type { SelectionNote } from '../../../../src-shared/learning/selection/notes.ts';
import type { Findings } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { pValueText } from '../../../../src-shared/analysis/evaluation/verdict.ts';
import { percent } from '../../../../src-shared/text.ts';
import { t } from '../../../i18n.ts';
import { classColour } from '../../../plots/class-colours.ts';
import { HeadMap } from '../../../plots/HeadMap.tsx';
import { Legend } from './Legend.tsx';

const [WIDTH, HEIGHT] = [520, 150];

interface Props {
  note: Extract<SelectionNote, { kind: 'channels' }>;
  shares: Findings['channelShares'];
  classes: string[];
  isOrdered: boolean;
}

function BoxPlots({ note, classes, isOrdered }: Omit<Props, 'shares'>): ReactNode {
  const values = note.channels.flatMap(({ boxes }) => boxes.flatMap((box) => box ?? []));
  // Power is skewed, so it is drawn on a log axis wherever it can be.
  const isLog = values.every((value) => value > 0);
  const scaled = (value: number): number => (isLog ? Math.log10(value) : value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const y = (value: number): number =>
    HEIGHT * (1 - (scaled(value) - scaled(least)) / (scaled(most) - scaled(least) || 1));
  const slot = WIDTH / note.channels.length;
  const width = (0.8 * slot) / classes.length;
  return (
    <svg
      className="chart"
      viewBox={`-44 -8 ${WIDTH + 46} ${HEIGHT + 28}`}
      role="img"
      aria-label={t('Power of each channel, by class')}
    >
      {[least, most].map((value) => (
        <text key={value} x="-22" y={y(value) + 3}>
          {Number(value.toPrecision(2))}
        </text>
      ))}
      <text transform={`translate(-22 ${HEIGHT / 2}) rotate(-90)`}>
        {isLog ? t('{unit}, log', { unit: note.unit }) : note.unit}
      </text>
      {note.channels.map(({ name, pValue, isChosen, boxes }, channel) => (
        <g key={name} transform={`translate(${channel * slot} 0)`} opacity={isChosen ? 1 : 0.45}>
          <title>{`${name}: ${pValue === null ? t('no test') : pValueText(pValue)}`}</title>
          {boxes.map(
            (box, label) =>
              box && (
                <g
                  key={label}
                  transform={`translate(${0.1 * slot + (label + 0.5) * width} 0)`}
                  stroke={classColour(label, classes.length, isOrdered)}
                >
                  <path d={`M0 ${y(box[0])}V${y(box[4])}`} />
                  <rect
                    x={1 - width / 2}
                    width={width - 2}
                    y={y(box[3])}
                    height={y(box[1]) - y(box[3])}
                    fill="var(--surface)"
                  />
                  <path d={`M${1 - width / 2} ${y(box[2])}h${width - 2}`} strokeWidth="2" />
                </g>
              ),
          )}
          <text x={slot / 2} y={HEIGHT + 15}>
            {isChosen ? `${name}*` : name}
          </text>
        </g>
      ))}
    </svg>
  );
}

export function ChannelChoice({ note, shares, classes, isOrdered }: Props): ReactNode {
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
          <BoxPlots note={note} classes={classes} isOrdered={isOrdered} />
          <Legend classes={classes} isOrdered={isOrdered} />
        </div>
      </div>
      <p className="muted small">
        {t(
          'Filled: chosen in most folds; ringed: in some. The boxes are of the first fold’s training epochs, with whiskers from 5% to 95% and * where chosen. The test takes epochs as independent, so its p-values are far too small.',
        )}
      </p>
    </section>
  );
}
