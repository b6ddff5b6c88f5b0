// MNE-Features' delay embedding: the state at sample i is x[i], x[i + 2], … x[i + 18].
import built from '../../../native/built/embedding.js';
import { Kernel } from '../../kernel.ts';

export const DIMENSIONS = 10;
const DELAY_SAMPLES = 2;
/** From a state's first sample to its last. */
export const STATE_SPAN = (DIMENSIONS - 1) * DELAY_SAMPLES;

const kernel = new Kernel(built);

/** The `count` nearest other states of each state in turn, nearest first. */
export function nearestStates(samples: Float64Array, count: number): Int32Array {
  const { length } = samples;
  const total = (length - STATE_SPAN) * count;
  const [input, found] = [kernel.clear().put(samples), kernel.reserve(4 * total)];
  kernel.run.findNearestStates(input, length, count, found, kernel.reserve(32 * (length + 16) + 8 * count));
  return kernel.view(Int32Array, found, total).slice();
}

/** The squared distances from each state to the states named as its neighbours, summed. */
export function spreadOf(samples: Float64Array, neighbours: Int32Array): number {
  const { length } = samples;
  const [input, found] = [kernel.clear().put(samples), kernel.put(neighbours)];
  const count = neighbours.length / (length - STATE_SPAN);
  return kernel.run.spreadOf(input, length, count, found, kernel.reserve(8 * length));
}

/** What Gram-Schmidt leaves of the states, row by row. It has their singular values. */
export function stateTriangle(samples: Float64Array): Float64Array {
  const [input, triangle] = [kernel.clear().put(samples), kernel.reserve(8 * DIMENSIONS ** 2)];
  kernel.run.triangulate(input, samples.length, triangle, kernel.reserve(DIMENSIONS * samples.byteLength));
  return kernel.view(Float64Array, triangle, DIMENSIONS ** 2).slice();
}
