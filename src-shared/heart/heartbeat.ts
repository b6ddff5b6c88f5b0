// Where peaks are a heartbeat. A heart repeats one shape, which stands out from what lies between, in a rhythm
// (after Orphanidou et al. 2015). Noise fails the first, hum and brain rhythms the second, and stray clicks the third.
import { intervalsOf, medianAround } from './peaks.ts';
import type { Waves } from './waves.ts';

const RULES = {
  ecg: { reachSec: 0.2, likeness: 0.75, prominence: 3, unevenness: 0.25 },
  // A pulse has no quiet between its beats, so its shape and rhythm must be better.
  ppg: { reachSec: 0.6, likeness: 0.85, prominence: 0, unevenness: 0.12 },
};
/** Slower than 24 a minute, signal was lost or a beat was missed. */
export const MAX_INTERVAL_SEC = 2.5;
const LEAST_INTERVAL_SEC = 0.27;
const LEAST_BEATS = 6;
const NEAR_BEATS = 3;
const QUIET_STEP_SEC = 0.04;

function likeness(shape: Float64Array, a: number, b: number, reach: number): number {
  let [product, first, second] = [0, 0, 0];
  for (let i = -Math.min(reach, a), end = Math.min(reach, shape.length - 1 - b); i <= end; i++) {
    product += shape[a + i] * shape[b + i];
    first += shape[a + i] * shape[a + i];
    second += shape[b + i] * shape[b + i];
  }
  return product / Math.sqrt(first * second);
}

/** Whether a peak is `factor` times as strong as the quietest quarter of the second around it. */
function standsOut({ strength, rateHz }: Waves, peak: number, factor: number): boolean {
  let [count, quietCount] = [0, 0];
  const [reach, step] = [Math.round(rateHz / 2), Math.ceil(QUIET_STEP_SEC * rateHz)];
  for (let i = Math.max(0, peak - reach); i < Math.min(strength.length, peak + reach); i += step, count++)
    if (factor * strength[i] < strength[peak]) quietCount++;
  return quietCount >= count / 4;
}

/** The peaks that are beats, in unbroken stretches. */
export function heartbeatStretches(kind: 'ecg' | 'ppg', waves: Waves, peaks: readonly number[]): number[][] {
  const rule = RULES[kind];
  const places = peaks.map(Math.round);
  const reach = Math.round(rule.reachSec * waves.rateHz);
  // The next but one counts too, since every other beat may be ectopic.
  const isLike = (a: number, b: number): boolean =>
    a >= 0 && b < places.length && likeness(waves.shape, places[a], places[b], reach) >= rule.likeness;
  const isSound = places.map(
    (place, at) =>
      standsOut(waves, place, rule.prominence) &&
      (isLike(at, at + 1) || isLike(at - 1, at) || isLike(at, at + 2) || isLike(at - 2, at)),
  );
  const intervalsSec = intervalsOf(peaks).map((interval) => interval / waves.rateHz);
  const unevenness = intervalsSec.map((sec, at) =>
    Math.min(
      ...[at < 2 ? at + 1 : at - 1, at < 2 ? at + 2 : at - 2].map((other) =>
        Math.abs(Math.log(sec / intervalsSec[other])),
      ),
    ),
  );
  const isTrusted = (at: number): boolean => {
    const near = isSound.slice(Math.max(0, at - NEAR_BEATS), at + NEAR_BEATS + 1);
    return (
      // One or two of another shape are ectopic beats.
      near.filter(Boolean).length >= 0.7 * near.length &&
      medianAround(unevenness, at, 2 * NEAR_BEATS) <= rule.unevenness &&
      medianAround(intervalsSec, at, NEAR_BEATS) >= LEAST_INTERVAL_SEC
    );
  };
  const groups: number[][] = [[]];
  for (const at of peaks.keys()) {
    const isKept = isTrusted(at);
    if (!isKept || intervalsSec[at - 1] > MAX_INTERVAL_SEC) groups.push([]);
    if (isKept) groups.at(-1)!.push(at);
  }
  return groups
    .map((group) =>
      group.slice(
        group.findIndex((at) => isSound[at]),
        group.findLastIndex((at) => isSound[at]) + 1,
      ),
    )
    .filter((group) => group.length >= LEAST_BEATS)
    .map((group) => group.map((at) => peaks[at]));
}
