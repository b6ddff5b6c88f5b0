import type { ReactNode } from 'react';
import { range } from '../../src-shared/numbers.ts';
import type { Level } from '../../src-shared/study/session/levels.ts';
import type { Rating } from '../../src-shared/study/session/trials.ts';
import { t } from '../i18n.ts';
import { classText } from '../components/study/format.ts';

const CELL = 27;
const MARGIN = 32;
const SIDE = 9 * CELL;
const POINTS = range(9).map((index) => index + 1);

interface Props {
  ratings: Rating[];
  /** Tints each cell with the label that a rating there gets. */
  levelOf?(rating: Rating): Level;
}

/** How many ratings fell on each point of the valence–arousal plane. */
export function RatingPlane({ ratings, levelOf }: Props): ReactNode {
  const x = (valence: number): number => MARGIN + (valence - 0.5) * CELL;
  const y = (arousal: number): number => (9.5 - arousal) * CELL;
  return (
    <svg
      viewBox={`0 0 ${MARGIN + SIDE} ${SIDE + MARGIN}`}
      role="img"
      aria-label={t('Ratings on the valence–arousal plane')}
      fontSize="10.5"
      textAnchor="middle"
      dominantBaseline="central"
      fill="var(--muted)"
    >
      {POINTS.flatMap((valence) =>
        POINTS.map((arousal) => {
          const count = ratings.filter((one) => one.valence === valence && one.arousal === arousal).length;
          const level = levelOf?.({ valence, arousal });
          const isTinted = level !== undefined && level !== 'normal';
          return (
            <g key={`${valence} ${arousal}`} transform={`translate(${x(valence)} ${y(arousal)})`}>
              <title>
                {level
                  ? t('Valence {valence}, arousal {arousal} ({level}): {count}', {
                      valence,
                      arousal,
                      level: classText(level, 'sam'),
                      count,
                    })
                  : t('Valence {valence}, arousal {arousal}: {count}', { valence, arousal, count })}
              </title>
              <rect
                x={1 - CELL / 2}
                y={1 - CELL / 2}
                width={CELL - 2}
                height={CELL - 2}
                rx="4"
                fill={isTinted ? `var(--level-${level})` : 'var(--page)'}
                fillOpacity={isTinted ? 0.3 : 1}
              />
              {count > 0 && (
                <text fill="var(--text)" fontSize="12" fontWeight="600">
                  {count}
                </text>
              )}
            </g>
          );
        }),
      )}
      {POINTS.map((point) => (
        <g key={point}>
          <text x={x(point)} y={SIDE + 9}>
            {point}
          </text>
          <text x={MARGIN - 8} y={y(point)}>
            {point}
          </text>
        </g>
      ))}
      <text x={x(5)} y={SIDE + 25}>
        {t('Valence: negative to positive')}
      </text>
      <text transform={`translate(7 ${y(5)}) rotate(-90)`}>{t('Arousal: calm to excited')}</text>
    </svg>
  );
}
