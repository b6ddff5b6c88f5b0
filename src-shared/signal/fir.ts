// Zero-phase FIR filters, equal to the defaults of `mne.filter.filter_data` and `notch_filter`.
import { convolve, fftOfReal, nextQuickLength, remembered, type ComplexArray } from './fft.ts';

/** A Hamming window needs this many cycles of its transition band's width. */
const HAMMING_LENGTH_FACTOR = 3.3;

/** The gain rises (+1) or falls (−1) between two frequencies. */
type Transition = [fromHz: number, toHz: number, change: 1 | -1];

/** A windowed sinc with a gain of 1 at 0 Hz. `cutoff` is a share of half the sample rate; `length` is odd. */
export function lowPassTaps(
  length: number,
  cutoff: number,
  windowAt: (fromCentre: number) => number,
): Float64Array {
  const half = length >> 1;
  const taps = new Float64Array(length).map((_, i) => {
    const angle = Math.PI * cutoff * (i - half);
    return i === half ? windowAt(0) : (Math.sin(angle) / angle) * windowAt((i - half) / half);
  });
  const total = taps.reduce((sum, tap) => sum + tap, 0);
  return taps.map((tap) => tap / total);
}

function hamming(fromCentre: number): number {
  return 0.54 + 0.46 * Math.cos(Math.PI * fromCentre);
}

interface Design {
  transitions: Transition[];
  narrowestHz: number;
  sampleRateHz: number;
}

/** One low-pass per transition, each only as long as its own width needs. */
function design({ transitions, narrowestHz, sampleRateHz }: Design): Float64Array {
  const nyquistHz = sampleRateHz / 2;
  const taps = new Float64Array(Math.ceil((HAMMING_LENGTH_FACTOR / narrowestHz) * sampleRateHz) | 1);
  if (transitions.at(-1)?.[2] !== -1) taps[taps.length >> 1] = 1;
  for (const [fromHz, toHz, change] of transitions) {
    const [from, to] = [fromHz / nyquistHz, toHz / nyquistHz];
    const length = Math.min(taps.length, Math.round(HAMMING_LENGTH_FACTOR / ((to - from) / 2)) | 1);
    const offset = (taps.length - length) / 2;
    lowPassTaps(length, (from + to) / 2, hamming).forEach((tap, i) => (taps[offset + i] -= change * tap));
  }
  return taps;
}

/** Each chunk of a recording asks for the same few. They are never changed. */
const tapsOf = remembered(design, JSON.stringify);

/**
 * Passes `lowHz` to `highHz`, with the transition bands outside. Null, or a `lowHz` of 0, leaves that side open.
 * The caller sees to it that the edges are in order and below half the sample rate.
 */
export function mneFirTaps(lowHz: number | null, highHz: number | null, sampleRateHz: number): Float64Array {
  const topHz = highHz ?? sampleRateHz / 2;
  if (!((lowHz ?? 0) >= 0 && (lowHz ?? 0) < topHz && (highHz ?? 0) < sampleRateHz / 2))
    throw new RangeError(`No filter passes ${lowHz} to ${highHz} Hz at a sample rate of ${sampleRateHz} Hz.`);
  const transitions: Transition[] = [];
  let narrowestHz = Infinity;
  if (lowHz) {
    narrowestHz = Math.min(Math.max(lowHz / 4, 2), lowHz);
    transitions.push([lowHz - narrowestHz, lowHz, 1]);
  }
  if (highHz !== null) {
    const widthHz = Math.min(Math.max(highHz / 4, 2), sampleRateHz / 2 - highHz);
    narrowestHz = Math.min(narrowestHz, widthHz);
    transitions.push([highHz, highHz + widthHz, -1]);
  }
  return tapsOf({ transitions, narrowestHz, sampleRateHz });
}

/** Stops a two-hundredth of each frequency around it. A notch that reaches half the sample rate stays shut. */
export function mneNotchTaps(ascendingHz: readonly number[], sampleRateHz: number): Float64Array {
  const widthHz = 0.5;
  const transitions = ascendingHz.flatMap((centreHz): Transition[] => {
    const [fromHz, toHz] = [centreHz - centreHz / 400, centreHz + centreHz / 400];
    const fall: Transition = [fromHz - widthHz, fromHz, -1];
    return toHz + widthHz > sampleRateHz / 2 ? [fall] : [fall, [toHz, toHz + widthHz, 1]];
  });
  return tapsOf({ transitions, narrowestHz: widthHz, sampleRateHz });
}

/** One filter serves every channel and epoch, so its spectrum is kept. */
const responses = new WeakMap<Float64Array, ComplexArray>();

/**
 * Convolves with an odd number of symmetric taps, without delay. Each end is continued by its reflection through the
 * end point, and by zeros if the signal is too short for that. `out` may be `samples`.
 */
export function filterFir(
  samples: Float64Array,
  taps: Float64Array,
  out: Float64Array = new Float64Array(samples.length),
): Float64Array {
  const count = samples.length;
  const half = taps.length >> 1;
  const size = nextQuickLength(Math.min(4 * taps.length, Math.ceil(count / 2) + taps.length));
  let response = responses.get(taps);
  if (response?.real.length !== size) responses.set(taps, (response = fftOfReal(taps, size)));
  const filtered = convolve(count, taps.length, response, (padded) => {
    padded.set(samples, half);
    for (let i = 1; i <= Math.min(half, count - 1); i++) {
      padded[half - i] = 2 * samples[0] - samples[i];
      padded[half + count - 1 + i] = 2 * samples[count - 1] - samples[count - 1 - i];
    }
  });
  out.set(filtered);
  return out;
}
