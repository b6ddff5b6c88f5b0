// Which components are artefacts: the criteria `emg_psd` and `eog_fd` of Gómez-Herrero's AAR toolbox.
import { clamp, range } from '../../numbers.ts';
import { nextPowerOfTwo } from '../../signal/fft.ts';
import { meanOf, peakToPeak } from '../../signal/statistics.ts';
import { welchSpectrum } from '../../signal/welch.ts';

const MUSCLE_FROM_HZ = 15;
const FRACTAL_PARTS = 10;

function ascendingOrder(values: readonly number[]): number[] {
  return range(values.length).sort((a, b) => values[a] - values[b]);
}

/** Those whose mean density below 15 Hz is under `ratio` times that above; at most half, the lowest ratios first. */
export function muscleComponents(
  components: readonly Float64Array[],
  sampleRateHz: number,
  ratio: number,
): number[] {
  const windowSamples = Math.floor(sampleRateHz / 2);
  const ratios = components.map((component) => {
    const { binHz, density } = welchSpectrum(component, sampleRateHz, {
      window: 'hamming',
      windowSamples,
      overlapSamples: windowSamples >> 1,
      fftSamples: nextPowerOfTwo(windowSamples),
    })!;
    const split = Math.ceil(MUSCLE_FROM_HZ / binHz);
    return meanOf(density.subarray(0, split)) / meanOf(density.subarray(split));
  });
  return ascendingOrder(ratios)
    .filter((k) => ratios[k] < ratio)
    .slice(0, components.length >> 1);
}

/** Sevcik 1998: from the length of the curve once it is scaled into the unit square. */
export function sevcikDimension(samples: Float64Array): number {
  const [height, steps] = [peakToPeak(samples), samples.length - 1];
  if (height < 1e-6) return 1;
  let length = 0;
  for (let i = 0; i < steps; i++) {
    const rise = (samples[i + 1] - samples[i]) / height;
    length += Math.sqrt(rise * rise + 1 / (steps * steps));
  }
  return 1 + Math.log(length) / Math.log(2 * steps);
}

/**
 * How many of the lowest dimensions are eyes. The cut is before the first value for which the values above it lie
 * closer to it, on average, than the values up to it lie to the lowest. Then at least a ninth (but no more than two
 * for that reason) and at most a third.
 */
export function eyeCount(ascending: readonly number[]): number {
  const total = ascending.length;
  const cut = ascending.findIndex(
    (value, k) => meanOf(ascending.slice(k + 1)) - value < meanOf(ascending.slice(1, k + 1)) - ascending[0],
  );
  return clamp(Math.max(1, cut), Math.min(2, Math.floor(total / 9)), Math.floor(total / 3));
}

export function eyeComponents(components: readonly Float64Array[]): number[] {
  const dimensions = components.map((component) => {
    const edge = (part: number): number => Math.floor((part * component.length) / FRACTAL_PARTS);
    return meanOf(range(FRACTAL_PARTS).map((k) => sevcikDimension(component.subarray(edge(k), edge(k + 1)))));
  });
  const order = ascendingOrder(dimensions);
  return order.slice(0, eyeCount(order.map((k) => dimensions[k])));
}
