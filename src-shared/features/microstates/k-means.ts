// Polarity-blind k-means (Pascual-Marqui, Michel and Lehmann 1995): each map is the first principal axis of its points.
import type { Random } from '../../random.ts';
import { meanOf } from '../../signal/statistics.ts';
import type { Cloud } from './cloud.ts';
import { BLOCK_POINTS, kernel, projection, putMaps } from './field.ts';

export const MAX_ROUNDS = 300;
/** It stops when a round gains less than this share of the unexplained variance. */
export const TOLERANCE = 1e-6;
/** A squared sine below this is the rounding of 32-bit values. */
const SAME_DIRECTION = 1e-10;

export interface Clustering {
  maps: Float64Array[];
  /** Of the cloud's variance, for each map. */
  shares: number[];
  explainedVariance: number;
}

/** As k-means++: a point is drawn by the variance still unexplained in it. Null if there are too few directions. */
export function seedMaps(
  { channelCount, directions, energies }: Cloud,
  mapCount: number,
  random: Random,
): Float64Array[] | null {
  const unexplained = energies.slice();
  const maps: Float64Array[] = [];
  while (maps.length < mapCount) {
    let remaining = (1 - random()) * meanOf(unexplained) * unexplained.length;
    if (!(remaining > 0)) return null;
    let drawn = 0;
    for (let i = 0; i < unexplained.length && remaining > 0; i++) {
      if (unexplained[i] > 0) drawn = i;
      remaining -= unexplained[i];
    }
    const map = directions.slice(drawn * channelCount, (drawn + 1) * channelCount);
    maps.push(map);
    for (let i = 0; i < unexplained.length; i++) {
      const sineSquared = 1 - projection(map, directions, i * channelCount) ** 2;
      unexplained[i] = sineSquared < SAME_DIRECTION ? 0 : Math.min(unexplained[i], energies[i] * sineSquared);
    }
  }
  return maps;
}

/** The address of room that starts as this byte. */
function filled(byteCount: number, byte = 0): number {
  const address = kernel.reserve(byteCount);
  kernel.view(Int8Array, address, byteCount).fill(byte);
  return address;
}

/** Improves the maps until they settle. One that loses all its points stays where it is. */
export function refineMaps(cloud: Cloud, start: Float64Array[]): Clustering {
  const { channelCount } = cloud;
  const [count, mapCount] = [cloud.energies.length, start.length];
  const totalEnergy = meanOf(cloud.energies) * count;
  const { assign, explainedEnergy, turnMap } = kernel.clear().run;
  const [directions, energies, maps] = [
    kernel.put(cloud.directions),
    kernel.put(cloud.energies),
    putMaps(start),
  ];
  const [labels, margins, doubtful] = [filled(4 * count, -1), filled(8 * count), kernel.reserve(4 * count)];
  const scatters = filled((8 * mapCount * channelCount * (channelCount + 1)) / 2);
  const [moves, sizes] = [filled(8 * mapCount), filled(4 * mapCount)];
  const room = filled(8 * (BLOCK_POINTS * channelCount + mapCount));
  const [moveOf, sizeOf] = [
    kernel.view(Float64Array, moves, mapCount),
    kernel.view(Int32Array, sizes, mapCount),
  ];
  const mapOf = (m: number): Float64Array =>
    kernel.view(Float64Array, maps + 8 * m * channelCount, channelCount).slice();
  for (let round = 1, previous = -Infinity; ; round++) {
    assign(
      directions,
      energies,
      count,
      channelCount,
      maps,
      mapCount,
      moves,
      labels,
      margins,
      scatters,
      sizes,
      doubtful,
      room,
    );
    const shares = start.map((_, m) => explainedEnergy(scatters, maps, m, channelCount, room) / totalEnergy);
    const explainedVariance = Math.min(1, meanOf(shares) * shares.length);
    if (round === MAX_ROUNDS || explainedVariance - previous <= TOLERANCE * (1 - explainedVariance))
      return { maps: start.map((_, m) => mapOf(m)), shares, explainedVariance };
    previous = explainedVariance;
    for (let m = 0; m < mapCount; m++)
      moveOf[m] = sizeOf[m] > 0 && shares[m] > 0 ? turnMap(scatters, maps, m, channelCount, room) : 0;
  }
}
