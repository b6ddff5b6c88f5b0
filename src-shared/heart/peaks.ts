// Which peaks are beats. Every level is local, so a change of gain or a burst of noise spoils only its own seconds.
import { argMax, clamp, firstPassing } from '../numbers.ts';
import { BLOCK_SEC, blockPeaks, type Waves } from './waves.ts';

const REFRACTORY_SEC = 0.2;
const T_WAVE_SEC = 0.36;
/** Blocks on each side that give the usual height of a beat. */
const NEAR_BLOCKS = 4;
/** Shares of that height: enough by itself, enough where a beat is due, and too little for a beat out of turn. */
const HEIGHT = { enough: 0.35, whenDue: 0.15, outOfTurn: 0.65 };
const TIMING_REACH_SEC = 0.06;

function localPeaks(values: Float64Array, reach: number): number[] {
  const peaks: number[] = [];
  for (let i = 1; i < values.length - 1; i++) {
    if (!(values[i] > 0 && values[i] > values[i - 1] && values[i] >= values[i + 1])) continue;
    let isHighest = true;
    for (let step = 2; step <= reach && isHighest; step++)
      isHighest = !(
        (i >= step && values[i - step] >= values[i]) ||
        (i + step < values.length && values[i + step] > values[i])
      );
    if (isHighest) peaks.push(i);
  }
  return peaks;
}

export function medianAround(values: readonly number[], at: number, reach: number): number {
  const near = values.slice(Math.max(0, at - reach), at + reach + 1).sort((a, b) => a - b);
  return (near[(near.length - 1) >> 1] + near[near.length >> 1]) / 2;
}

export const intervalsOf = (beats: readonly number[]): number[] =>
  beats.slice(1).map((beat, at) => beat - beats[at]);

/** The top of `shape` near a peak, between its samples. */
function timed({ shape, rateHz }: Waves, peak: number): number {
  const reach = Math.round(TIMING_REACH_SEC * rateHz);
  let top = peak;
  for (let i = Math.max(1, peak - reach); i <= Math.min(shape.length - 2, peak + reach); i++)
    if (shape[i] > shape[top]) top = i;
  const bend = shape[top - 1] - 2 * shape[top] + shape[top + 1];
  return bend < 0 ? top + clamp((shape[top - 1] - shape[top + 1]) / (2 * bend), -0.5, 0.5) : top;
}

/** In samples of `waves`, with their fractions. Noise has peaks too: see `heartbeatStretches`. */
export function beatPeaks(waves: Waves): number[] {
  const { strength, rateHz } = waves;
  const usual = blockPeaks(strength, rateHz).map((_, block, all) => medianAround(all, block, NEAR_BLOCKS));
  const heightOf = (peak: number): number =>
    strength[peak] / usual[Math.floor(peak / Math.round(BLOCK_SEC * rateHz))];
  const candidates = localPeaks(strength, Math.round(REFRACTORY_SEC * rateHz)).filter(
    (peak) => heightOf(peak) >= HEIGHT.whenDue,
  );
  const tall: number[] = [];
  for (const peak of candidates) {
    const last = tall.at(-1) ?? -Infinity;
    const isEcho = peak - last < T_WAVE_SEC * rateHz && strength[peak] < strength[last] / 2;
    if (heightOf(peak) >= HEIGHT.enough && !isEcho) tall.push(peak);
  }

  // The rhythm is taken from the beats that are not in doubt.
  const sure = tall.filter((peak) => heightOf(peak) >= HEIGHT.outOfTurn);
  const intervals = intervalsOf(sure);
  const beats: number[] = [];
  tall.forEach((peak, at) => {
    const last = beats.at(-1);
    if (last === undefined || intervals.length === 0) return void beats.push(peak);
    const expected = medianAround(
      intervals,
      firstPassing(intervals.length - 1, (one) => sure[one + 1] >= peak),
      5,
    );
    if (heightOf(peak) < HEIGHT.outOfTurn && tall[at + 1] - last < 1.3 * expected) return;
    if (peak - last > 1.6 * expected) {
      const [from, to] = [last + 0.6 * expected, peak - 0.6 * expected].map((edge) =>
        firstPassing(candidates.length, (one) => candidates[one] > edge),
      );
      const due = candidates.slice(from, to);
      if (due.length > 0) beats.push(due[argMax(due.map(heightOf))]);
    }
    beats.push(peak);
  });
  return beats.map((peak) => timed(waves, peak));
}
