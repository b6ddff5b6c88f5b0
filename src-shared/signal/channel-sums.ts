// Weighted sums and products of channels of one length.
import built from '../../native/built/channels.js';
import { Kernel } from '../kernel.ts';

const kernel = new Kernel(built);

function put(channels: readonly Float64Array[]): number {
  const { length } = channels[0];
  const address = kernel.reserve(8 * channels.length * length);
  const all = kernel.view(Float64Array, address, channels.length * length);
  channels.forEach((channel, index) => all.set(channel, index * length));
  return address;
}

/** For each row of weights, the sum of the channels times them, in memory that the next call here overwrites. */
export function viewCombinations(
  rows: readonly ArrayLike<number>[],
  channels: readonly Float64Array[],
): Float64Array[] {
  if (rows.length === 0) return [];
  const { length } = channels[0];
  const [count, stride] = [channels.length, 8 * Math.ceil(length / 8)];
  kernel.clear();
  const input = put(channels);
  const [weights, out] = [count, stride].map((width) => kernel.reserve(8 * (rows.length + 1) * width));
  const allWeights = kernel.view(Float64Array, weights, (rows.length + 1) * count).fill(0);
  rows.forEach((row, index) => allWeights.set(row, index * count));
  kernel.run.combine(weights, rows.length, input, count, length, out, stride);
  return rows.map((_, index) => kernel.view(Float64Array, out + 8 * index * stride, length));
}

/** Σ left[a][i + lag] · right[b][i], at `a * channels + b`. Both have as many channels. */
export function channelProducts(left: readonly Float64Array[], right = left, lag = 0): Float64Array {
  const count = left.length;
  kernel.clear();
  const first = put(left);
  const [second, out] = [right === left ? first : put(right), kernel.reserve(8 * count * count)];
  kernel.run.multiply(first, second, count, left[0].length, Math.min(lag, left[0].length), out);
  return kernel.view(Float64Array, out, count * count).slice();
}
