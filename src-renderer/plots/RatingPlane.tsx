import type { ReactNode } from 'react';
import { term } from '../../src-shared/messages/message.ts';
import { range } from '../../src-shared/numbers.ts';
import { axisTitle } from '../../src-shared/reports/drawing.ts';
import { RATING } from '../../src-shared/study/questionnaires/built-in.ts';
import type { Level } from '../../src-shared/study/session/levels.ts';
import type { Rating } from '../../src-shared/study/session/trials.ts';
import { t } from '../i18n.ts';

const [ACROSS, UP] = RATING.scale.items;
const CELL = 27;
const MARGIN = 32;
const SIDE = 9 * CELL;
const POINTS = range(9).map((index) => index + 1);

interface Props {
  ratings: Rating[];
  /** Tints each cell with the label that a rating there gets. */
  levelOf?(rating: Rating): Level;
}

/** How many ratings fell on each point of the plane of the two items. */
export function RatingPlane({ ratings, levelOf }: Props): ReactNode {
  const x = (across: number): number => MARGIN + (across - 0.5) * CELL;
  const y = (up: number): number => (9.5 - up) * CELL;
  const counts = Map.groupBy(ratings, (one) => `${one[ACROSS.id]} ${one[UP.id]}`);
  return (
    <svg
      viewBox={`0 0 ${MARGIN + SIDE} ${SIDE + MARGIN}`}
      role="img"
      aria-label={t('Ratings on their plane')}
      fontSize="10.5"
      textAnchor="middle"
      dominantBaseline="central"
      fill="var(--muted)"
    >
      {POINTS.flatMap((across) =>
        POINTS.map((up) => {
          const count = counts.get(`${across} ${up}`)?.length ?? 0;
          const level = levelOf?.({ [ACROSS.id]: across, [UP.id]: up });
          const isTinted = level !== undefined && level !== 'normal';
          return (
            <g key={`${across} ${up}`} transform={`translate(${x(across)} ${y(up)})`}>
              <title>
                {`${t(term(ACROSS.title))} ${across}, ${t(term(UP.title)).toLowerCase()} ${up}${level ? ` (${t(term(level))})` : ''}: ${count}`}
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
        {t(axisTitle(ACROSS))}
      </text>
      <text transform={`translate(7 ${y(5)}) rotate(-90)`}>{t(axisTitle(UP))}</text>
    </svg>
  );
}
