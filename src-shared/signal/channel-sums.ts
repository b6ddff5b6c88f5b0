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

/** For each row of weights, the sum of the channels times them. */
export function combinations(
  rows: readonly ArrayLike<number>[],
  channels: readonly Float64Array[],
): Float64Array[] {
  if (rows.length === 0) return [];
  const { length } = channels[0];
  kernel.clear();
  const [input, weights, out] = [
    put(channels),
    kernel.reserve(8 * channels.length),
    kernel.reserve(8 * (length + 7)),
  ];
  return rows.map((row) => {
    kernel.view(Float64Array, weights, channels.length).set(row);
    kernel.run.combine(weights, input, channels.length, length, out);
    return kernel.view(Float64Array, out, length).slice();
  });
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
