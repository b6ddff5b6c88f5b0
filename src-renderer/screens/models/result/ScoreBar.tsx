import type { ReactNode } from 'react';
import { percent } from '../../../../src-shared/text.ts';
import { t } from '../../../i18n.ts';

interface Props {
  value: number;
  chanceRate: number;
  interval?: [number, number] | null;
  isOptimistic?: boolean;
}

/** From 0 to 100%: a dot for the score, a band for its interval, and a tick for chance. */
export function ScoreBar({ value, chanceRate, interval, isOptimistic }: Props): ReactNode {
  return (
    <div
      className={isOptimistic ? 'score-bar optimistic' : 'score-bar'}
      role="img"
      aria-label={t('{score}, where chance is {chanceRate}', {
        score: percent(value),
        chanceRate: percent(chanceRate),
      })}
    >
      {interval && (
        <div
          className="interval"
          style={{ left: percent(interval[0]), width: percent(interval[1] - interval[0]) }}
        />
      )}
      <div className="chance" style={{ left: percent(chanceRate) }} />
      <div className="point" style={{ left: percent(value) }} />
    </div>
  );
}
