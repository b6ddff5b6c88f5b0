import { meanOf } from '../../signal/statistics.ts';
import type { Epoch } from '../epoch.ts';

/** A field whose squares sum to less than this, in µV², is only rounding. */
export const LEAST_ENERGY = 1e-12;

/** Reads the average-referenced map at one sample into `mapUv`, and returns the sum of its squares. */
export type FieldReader = (sample: number, mapUv: Float64Array) => number;

/** Each channel loses its mean first: electrode offsets would otherwise be the only map. */
export function fieldReader({ channels }: Epoch): FieldReader {
  const offsetsUv = Float64Array.from(channels, meanOf);
  return (sample, mapUv) => {
    let totalUv = 0;
    for (let c = 0; c < mapUv.length; c++) {
      mapUv[c] = channels[c][sample] - offsetsUv[c];
      totalUv += mapUv[c];
    }
    const referenceUv = totalUv / mapUv.length;
    let energy = 0;
    for (let c = 0; c < mapUv.length; c++) {
      mapUv[c] -= referenceUv;
      energy += mapUv[c] * mapUv[c];
    }
    return energy;
  };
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
