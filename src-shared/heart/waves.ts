// A heart's signal, filtered so that each beat is one peak, whichever way it points.
import { range } from '../numbers.ts';
import { butterworth, filterMirrored } from '../signal/butterworth.ts';
import { quantileOf } from '../signal/statistics.ts';

export interface Waves {
  rateHz: number;
  /** Samples of the stream for each one here. */
  factor: number;
  /** High at each beat. */
  strength: Float64Array;
  /** What beats are compared by, and timed on. */
  shape: Float64Array;
}

const LEAST_RATE_HZ = { ecg: 200, ppg: 50 };
const QRS_SEC = 0.1;
/** Holds a beat at any rate above 30 a minute. */
export const BLOCK_SEC = 2;

/** Means of `factor` samples, with a straight line through those that were lost. */
function thinned(values: Float32Array, factor: number): Float64Array {
  const result = new Float64Array(Math.floor(values.length / factor));
  let known = -1;
  for (let at = 0; at < result.length; at++) {
    let total = 0;
    for (let i = at * factor; i < (at + 1) * factor; i++) total += values[i];
    if (Number.isNaN(total)) continue;
    result[at] = total / factor;
    for (let i = known + 1; i < at; i++)
      result[i] =
        known < 0 ? result[at] : result[known] + ((result[at] - result[known]) * (i - known)) / (at - known);
    known = at;
  }
  return result.fill(known < 0 ? 0 : result[known], known + 1);
}

function filtered(
  values: Float64Array,
  rateHz: number,
  highPassHz: number,
  lowPassHz = Infinity,
): Float64Array {
  const sections = [
    ...butterworth('high', 2, highPassHz, rateHz),
    ...(lowPassHz < 0.45 * rateHz ? butterworth('low', 4, lowPassHz, rateHz) : []),
  ];
  return filterMirrored(values, sections, Math.min(values.length - 1, Math.round(rateHz)));
}

function slopeOf(values: Float64Array): Float64Array {
  const slope = new Float64Array(values.length);
  for (let i = 1; i < values.length - 1; i++) slope[i] = values[i + 1] - values[i - 1];
  return slope;
}

function movingRms(values: Float64Array, reach: number): Float64Array {
  const rms = new Float64Array(values.length);
  for (let i = -reach, total = 0; i < values.length; i++) {
    if (i + reach < values.length) total += values[i + reach] * values[i + reach];
    if (i > reach) total -= values[i - reach - 1] * values[i - reach - 1];
    if (i >= 0) rms[i] = total > 0 ? Math.sqrt(total) : 0;
  }
  return rms;
}

export function blockPeaks(values: Float64Array, rateHz: number, sign = 1): number[] {
  const size = Math.round(BLOCK_SEC * rateHz);
  return range(Math.ceil(values.length / size)).map((block) => {
    let peak = 0;
    for (let i = block * size, end = Math.min(values.length, i + size); i < end; i++)
      if (sign * values[i] > peak) peak = sign * values[i];
    return peak;
  });
}

/** Turned over, in place, if its larger swings go down. */
function upright(values: Float64Array, judged: Float64Array, rateHz: number): Float64Array {
  const [up, down] = [1, -1].map((sign) => quantileOf(blockPeaks(judged, rateHz, sign), 0.5));
  if (down > up) for (let i = 0; i < values.length; i++) values[i] = -values[i];
  return values;
}

/**
 * A QRS complex is told by its slope above 10 Hz, where a T wave of any height has next to nothing (Pan and Tompkins
 * 1985). A pulse is told by its upstroke, which is steeper than its fall (Zong et al. 2003).
 */
export function wavesOf(kind: 'ecg' | 'ppg', values: Float32Array, sampleRateHz: number): Waves {
  const factor = Math.max(1, Math.floor(sampleRateHz / LEAST_RATE_HZ[kind]));
  const rateHz = sampleRateHz / factor;
  if (kind === 'ppg') {
    const slope = slopeOf(filtered(thinned(values, factor), rateHz, 0.5, 6));
    return { rateHz, factor, strength: upright(slope, slope, rateHz), shape: slope };
  }
  const shape = filtered(thinned(values, factor), rateHz, 3, 30);
  const fast = filtered(shape, rateHz, 10);
  return {
    rateHz,
    factor,
    strength: movingRms(slopeOf(fast), Math.round((QRS_SEC * rateHz) / 2)),
    shape: upright(shape, fast, rateHz),
  };
}
