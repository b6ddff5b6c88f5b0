import built from '../../../native/built/repair.js';
import { Kernel } from '../../kernel.ts';
import { range } from '../../numbers.ts';

/** The kernel takes this many samples at once. Series are filled up with zeros, which add no error. */
const BLOCK_SAMPLES = 8;

const kernel = new Kernel(built);

interface Held {
  address: number;
  stride: number;
}

function hold(series: readonly Float64Array[]): Held {
  const { length } = series[0];
  const stride = Math.ceil(length / BLOCK_SAMPLES) * BLOCK_SAMPLES;
  const address = kernel.clear().reserve(8 * stride * series.length);
  const values = kernel.view(Float64Array, address, stride * series.length);
  series.forEach((one, k) => values.fill(0, k * stride + length, (k + 1) * stride).set(one, k * stride));
  return { address, stride };
}

function medianAddress({ address, stride }: Held, chosen: readonly number[]): number {
  const [block, medians] = [kernel.reserve(8 * BLOCK_SAMPLES * chosen.length), kernel.reserve(8 * stride)];
  kernel.run.findMedians(address, stride, kernel.put(Int32Array.from(chosen)), chosen.length, block, medians);
  return medians;
}

/** Sample by sample, across series of one length. */
export function medianSeries(series: readonly Float64Array[]): Float64Array {
  return kernel
    .view(Float64Array, medianAddress(hold(series), range(series.length)), series[0].length)
    .slice();
}

/** For each split, the RMS distance from the median of its held-out series to the mean of its first 1, 2, … training series. */
export function distancesFromMedian(
  series: readonly Float64Array[],
  splits: readonly { training: readonly number[]; heldOut: readonly number[] }[],
): Float64Array[] {
  const held = hold(series);
  const { mark } = kernel;
  return splits.map(({ training, heldOut }) => {
    const count = training.length;
    const chosen = kernel.clear(mark).put(Int32Array.from(training));
    const [total, errors] = [kernel.reserve(8 * held.stride), kernel.reserve(8 * count)];
    kernel.run.runningErrors(
      held.address,
      held.stride,
      chosen,
      count,
      medianAddress(held, heldOut),
      total,
      errors,
    );
    return kernel.view(Float64Array, errors, count).map((squares) => Math.sqrt(squares / series[0].length));
  });
}
