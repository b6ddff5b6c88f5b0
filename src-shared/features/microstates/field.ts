import built from '../../../native/built/microstates.js';
import { Kernel } from '../../kernel.ts';
import type { Epoch } from '../epoch.ts';

/** A field whose squares sum to less than this, in µV², is only rounding. */
export const LEAST_ENERGY = 1e-12;

/** The kernel takes this many points at once. */
export const BLOCK_POINTS = 8;

export const kernel = new Kernel(built);

/** Addresses in the kernel, good until it is next cleared. */
interface Field {
  /** Average-referenced, in µV, with a channel every `stride` values. */
  values: number;
  stride: number;
  /** Each sample's sum of squares. */
  energies: number;
}

/** Each channel loses its mean first: electrode offsets would otherwise be the only map. */
export function fieldOf({ channels }: Epoch): Field {
  const { length } = channels[0];
  const stride = Math.ceil(length / BLOCK_POINTS) * BLOCK_POINTS;
  const values = kernel.clear().reserve(8 * stride * channels.length);
  const [offsets, energies] = [kernel.reserve(8 * channels.length), kernel.reserve(8 * stride)];
  const samplesUv = kernel.view(Float64Array, values, stride * channels.length);
  channels.forEach((channel, c) => samplesUv.set(channel, c * stride));
  kernel.run.toField(values, stride, channels.length, length, offsets, energies);
  return { values, stride, energies };
}

/** The address of a copy, one map after another. */
export function putMaps(maps: readonly Float64Array[]): number {
  const { length } = maps[0];
  const address = kernel.reserve(8 * length * maps.length);
  maps.forEach((map, m) => kernel.view(Float64Array, address + 8 * m * length, length).set(map));
  return address;
}

/** The dot product of a map with the one that starts at `start` in a row of maps. */
export function projection(map: Float64Array, maps: Float64Array, start: number): number {
  let total = 0;
  for (let c = 0; c < map.length; c++) total += map[c] * maps[start + c];
  return total;
}

/** In place. */
export function toUnitLength(map: Float64Array): Float64Array {
  const length = Math.sqrt(projection(map, map, 0));
  for (let c = 0; c < map.length; c++) map[c] /= length;
  return map;
}
