import type { ReactNode } from 'react';
import { range, roundStep } from '../../../../src-shared/numbers.ts';
import { endOf } from '../../../../src-shared/signal/signal.ts';
import { samplesBefore, type Exposure } from '../../../../src-shared/study/session/exposures.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { t } from '../../../i18n.ts';
import { pathThrough } from '../../../plots/polyline.ts';
import { useHeartRates } from '../LiveHeart.tsx';

const [WIDTH, HEIGHT] = [420, 250];
const [LEFT, RIGHT, TOP, BOTTOM] = [28, WIDTH - 30, 8, HEIGHT - 20];
/** So that an even heart draws an even line. */
const LEAST_SPAN_BPM = 40;

/** Distress over the exposure's own time, beside the heart and the attempt before. */
export function DistressCurve({
  now,
  earlier,
  endSec,
  sampleRateHz,
}: {
  now: Exposure;
  earlier?: Exposure;
  endSec: number;
  sampleRateHz: number;
}): ReactNode {
  const rates = useHeartRates().flatMap(([sec, bpm]) => {
    const sample = sec * sampleRateHz;
    const isWithin = now.phases.some((phase) => sample >= phase.startSample && sample <= endOf(phase));
    return isWithin ? { sec: samplesBefore(now.phases, sample) / sampleRateHz, bpm } : [];
  });
  const known = rates.flatMap(({ bpm }) => bpm ?? []);
  const lowBpm = 20 * Math.floor(Math.min(...known) / 20);
  const spanBpm = Math.max(LEAST_SPAN_BPM, 20 * Math.ceil((Math.max(...known) - lowBpm) / 20));
  const endMin = Math.max(1, Math.ceil(Math.max(endSec, now.durationSec, earlier?.durationSec ?? 0) / 60));
  const stepMin = Math.max(1, roundStep(endMin / 6));
  const x = (sec: number): number => LEFT + ((RIGHT - LEFT) * sec) / 60 / endMin;
  const y = (share: number): number => BOTTOM - (BOTTOM - TOP) * share;
  const pointsOf = ({ ratings }: Exposure): [number, number][] =>
    ratings.map(({ onsetSec, value }) => [x(onsetSec), y(value / 100)]);
  return (
    <figure className="distress-curve">
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        direction="ltr"
        role="img"
        aria-label={t('Ratings so far: {ratings}', {
          ratings: now.ratings.map(({ value }) => value).join(', '),
        })}
      >
        {range(5).map((at) => (
          <g key={at} transform={`translate(0 ${y(at / 4)})`}>
            <path className="grid" d={`M${LEFT} 0H${RIGHT}`} />
            <text x={LEFT - 5} y={4} textAnchor="end">
              {25 * at}
            </text>
            {known.length > 0 && (
              <text x={RIGHT + 5} y={4}>
                {lowBpm + (spanBpm * at) / 4}
              </text>
            )}
          </g>
        ))}
        {range(Math.floor(endMin / stepMin) + 1).map((at) => (
          <text key={at} x={x(60 * at * stepMin)} y={HEIGHT - 4} textAnchor="middle">
            {clockTime(60 * at * stepMin)}
          </text>
        ))}
        <path
          className="heart"
          d={pathThrough(rates.map(({ sec, bpm }) => [x(sec), bpm && y((bpm - lowBpm) / spanBpm)]))}
        />
        {earlier && <path className="earlier" d={pathThrough(pointsOf(earlier))} />}
        <path className="grid" d={`M${x(now.durationSec)} ${TOP}V${BOTTOM}`} />
        <path className="now" d={pathThrough(pointsOf(now))} />
        {pointsOf(now).map(([cx, cy], at) => (
          <circle key={at} cx={cx} cy={cy} r={3.5} />
        ))}
      </svg>
      <figcaption className="row wrap muted small">
        <span className="key now">{t('Distress')}</span>
        {earlier && <span className="key earlier">{t('Last attempt')}</span>}
        {known.length > 0 && <span className="key heart">{t('Heart rate, on the right')}</span>}
      </figcaption>
    </figure>
  );
}
