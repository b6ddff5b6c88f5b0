// Empirical mode decomposition (Huang et al. 1998), with the thresholds that PyEMD has by default.
import { Spline } from './spline.ts';
import { peakToPeak } from './statistics.ts';

const MAX_SIFTS = 999;
/** Each mode is about an octave below the last, so no signal gets near this. It only makes sure of an end. */
const MAX_MODES = 40;
/** Of each kind, beyond each end. */
const MIRRORED_EXTREMA = 2;
const LEAST_SPAN_UV = 1e-3;
const LEAST_TOTAL_UV = 5e-3;
const LEAST_ENERGY_UV2 = 1e-10;
/** A sift has settled if what it removed is below any of these. */
const SETTLED = { energyPerSpanUv: 1e-3, pointwise: 0.2, energyShare: 0.2 };

/** Maxima and minima alternate, so one list holds both. A plateau counts once, at its middle. */
function findExtrema(values: Float64Array, positions: Int32Array): number {
  let count = 0;
  for (let i = 1, direction = 0, reachedAt = 0; i < values.length; i++) {
    const step = values[i] - values[i - 1];
    if (step === 0) continue;
    if (step * direction < 0) {
      const twice = reachedAt + i - 1;
      // Halves round to the even sample.
      positions[count++] = (twice >> 1) + (twice & (twice >> 1) & 1);
    }
    direction = step;
    reachedAt = i;
  }
  return count;
}

/** A run of zeros counts once. */
function countZeroCrossings(values: Float64Array): number {
  let count = values[0] === 0 ? 1 : 0;
  for (let i = 1; i < values.length; i++)
    if (values[i] === 0 ? values[i - 1] !== 0 : values[i] * values[i - 1] < 0) count++;
  return count;
}

/**
 * How the envelopes go on beyond one end (Rilling, Flandrin and Gonçalvès 2003): the samples to mirror, from the end
 * inward, and the sample to mirror them about. `nearest` are the extrema from that end inward.
 */
function mirrorAt(values: Float64Array, end: number, nearest: number[]): { axis: number; sources: number[] } {
  const [first, second] = nearest;
  const count = 2 * MIRRORED_EXTREMA;
  // An end that lies beyond the second extremum acts as an extremum of that kind.
  if ((values[end] - values[second]) * (values[first] - values[second]) <= 0)
    return { axis: end, sources: [end, ...nearest.slice(0, count - 1)] };
  const sources = nearest.slice(1, count + 1);
  const reachesEnd = Math.abs(sources[sources.length - 2] - first) >= Math.abs(first - end);
  return reachesEnd ? { axis: first, sources } : { axis: end, sources: nearest.slice(0, count) };
}

class Sifter {
  readonly #extrema: Int32Array;
  /** Through the first extremum and every other one, and through the rest. */
  readonly #envelopes: Spline[];
  readonly #curves: Float64Array[];
  extremaCount = 0;

  constructor(length: number) {
    this.#extrema = new Int32Array(length);
    this.#envelopes = [0, 1].map(() => new Spline(length + 2 * MIRRORED_EXTREMA));
    this.#curves = [0, 1].map(() => new Float64Array(length));
  }

  /** The fastest oscillation in a signal, or null if it is only a trend. */
  modeOf(signal: Float64Array): Float64Array | null {
    const mode = signal.slice();
    this.extremaCount = findExtrema(mode, this.#extrema);
    for (let sift = 0; sift < MAX_SIFTS; sift++) {
      if (this.extremaCount < 3) return null;
      const straddlesZero = this.#drawEnvelopes(mode);
      const hasSettled = straddlesZero && this.#isMeanSmall(mode);
      const [one, other] = this.#curves;
      for (let i = 0; i < mode.length; i++) mode[i] -= 0.5 * (one[i] + other[i]);
      this.extremaCount = findExtrema(mode, this.#extrema);
      if (hasSettled && Math.abs(this.extremaCount - countZeroCrossings(mode)) < 2) break;
    }
    return mode;
  }

  /** Returns whether no maximum is below zero and no minimum above it. */
  #drawEnvelopes(values: Float64Array): boolean {
    const extrema = this.#extrema;
    const count = this.extremaCount;
    const near = Math.min(count, 2 * MIRRORED_EXTREMA + 1);
    const left = mirrorAt(values, 0, Array.from(extrema.subarray(0, near)));
    const right = mirrorAt(
      values,
      values.length - 1,
      Array.from(extrema.subarray(count - near, count)).reverse(),
    );
    // Kinds alternate outward from each end too, unless the outermost extremum is itself mirrored.
    const leftKind = left.sources[0] === extrema[0] ? 0 : 1;
    const rightKind = right.sources[0] === extrema[count - 1] ? count - 1 : count;
    const envelopes = this.#envelopes;
    for (const envelope of envelopes) envelope.clear();
    for (let k = left.sources.length - 1; k >= 0; k--)
      envelopes[(leftKind + k) & 1].addKnot(2 * left.axis - left.sources[k], values[left.sources[k]]);
    for (let k = 0; k < count; k++) envelopes[k & 1].addKnot(extrema[k], values[extrema[k]]);
    for (let k = 0; k < right.sources.length; k++)
      envelopes[(rightKind + k) & 1].addKnot(2 * right.axis - right.sources[k], values[right.sources[k]]);
    envelopes[0].sampleInto(this.#curves[0]);
    envelopes[1].sampleInto(this.#curves[1]);
    const upper = values[extrema[0]] > values[extrema[1]] ? 0 : 1;
    return envelopes[upper].keepsSign(1) && envelopes[1 - upper].keepsSign(-1);
  }

  #isMeanSmall(values: Float64Array): boolean {
    const [one, other] = this.#curves;
    let removed = 0;
    let before = 0;
    let after = 0;
    let pointwise = 0;
    for (let i = 0; i < values.length; i++) {
      const mean = 0.5 * (one[i] + other[i]);
      const left = values[i] - mean;
      removed += mean * mean;
      before += values[i] * values[i];
      after += left * left;
      pointwise += (mean * mean) / (left * left);
    }
    return (
      after >= LEAST_ENERGY_UV2 &&
      (removed < SETTLED.energyShare * before ||
        pointwise < SETTLED.pointwise ||
        removed < SETTLED.energyPerSpanUv * peakToPeak(values))
    );
  }
}

/** The intrinsic mode functions, fastest first. What they leave of the signal is its trend. */
export function intrinsicModes(samplesUv: Float64Array): Float64Array[] {
  const sifter = new Sifter(samplesUv.length);
  const rest = samplesUv.slice();
  const modes: Float64Array[] = [];
  while (modes.length < MAX_MODES) {
    const mode = sifter.modeOf(rest);
    if (!mode) break;
    let totalUv = 0;
    for (let i = 0; i < rest.length; i++) {
      rest[i] -= mode[i];
      totalUv += Math.abs(rest[i]);
    }
    const isLast = totalUv < LEAST_TOTAL_UV || peakToPeak(rest) < LEAST_SPAN_UV;
    if (!isLast || sifter.extremaCount > 2) modes.push(mode);
    if (isLast) break;
  }
  return modes;
}
