// Polarity-blind k-means (Pascual-Marqui, Michel and Lehmann 1995): each map is the first principal axis of its points.
import type { Random } from '../../random.ts';
import { dot, meanOf } from '../../signal/statistics.ts';
import type { Cloud } from './cloud.ts';
import { projection, toUnitLength } from './field.ts';

export const MAX_ROUNDS = 300;
/** It stops when a round gains less than this share of the unexplained variance. */
export const TOLERANCE = 1e-6;
const POWER_STEPS = 4;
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

/** Between two unit vectors, or one and the other's opposite if that is nearer. It obeys the triangle inequality. */
function distanceAt(cosine: number): number {
  return Math.sqrt(Math.max(0, 2 - 2 * Math.abs(cosine)));
}

/** Adds a point's outer product to the lower triangle. */
function addToScatter(
  scatter: Float64Array,
  { channelCount, directions }: Cloud,
  point: number,
  weight: number,
): void {
  const start = point * channelCount;
  for (let row = 0, at = 0; row < channelCount; row++) {
    const scaled = weight * directions[start + row];
    for (let column = 0; column <= row; column++) scatter[at++] += scaled * directions[start + column];
  }
}

function timesScatter(scatter: Float64Array, map: Float64Array): Float64Array {
  const product = new Float64Array(map.length);
  for (let row = 0, at = 0; row < map.length; row++, at++) {
    for (let column = 0; column < row; column++, at++) {
      product[row] += scatter[at] * map[column];
      product[column] += scatter[at] * map[row];
    }
    product[row] += scatter[at] * map[row];
  }
  return product;
}

/** Who belongs to which map. Only points that may have changed sides are looked at again (Hamerly 2010). */
class Membership {
  readonly scatters: Float64Array[];
  readonly sizes: Int32Array;
  readonly #cloud: Cloud;
  readonly #labels: Int8Array;
  /** A lower bound on how much farther each point's second map is than its own. */
  readonly #margins: Float64Array;

  constructor(cloud: Cloud, mapCount: number) {
    const { channelCount, energies } = cloud;
    this.scatters = Array.from(
      { length: mapCount },
      () => new Float64Array((channelCount * (channelCount + 1)) / 2),
    );
    this.sizes = new Int32Array(mapCount);
    this.#cloud = cloud;
    this.#labels = new Int8Array(energies.length).fill(-1);
    this.#margins = new Float64Array(energies.length);
  }

  /** `moves` is how far each map has gone since the last call. */
  assign(maps: Float64Array[], moves: number[]): void {
    const { channelCount, directions } = this.#cloud;
    const [labels, margins] = [this.#labels, this.#margins];
    const losses = Float64Array.from(moves, (move, own) => move + Math.max(...moves.with(own, 0)));
    for (let point = 0; point < labels.length; point++) {
      if (labels[point] >= 0) margins[point] -= losses[labels[point]];
      if (margins[point] > 0) continue;
      let label = 0;
      let best = 0;
      let second = 0;
      for (let m = 0; m < maps.length; m++) {
        const cosine = Math.abs(projection(maps[m], directions, point * channelCount));
        if (cosine > best) {
          second = best;
          best = cosine;
          label = m;
        } else if (cosine > second) second = cosine;
      }
      margins[point] = distanceAt(second) - distanceAt(best);
      if (label !== labels[point]) this.#relabel(point, label);
    }
  }

  #relabel(point: number, label: number): void {
    const former = this.#labels[point];
    const energy = this.#cloud.energies[point];
    if (former >= 0) {
      addToScatter(this.scatters[former], this.#cloud, point, -energy);
      this.sizes[former]--;
    }
    addToScatter(this.scatters[label], this.#cloud, point, energy);
    this.sizes[label]++;
    this.#labels[point] = label;
  }
}

/** Improves the maps until they settle. One that loses all its points stays where it is. */
export function refineMaps(cloud: Cloud, start: Float64Array[]): Clustering {
  const totalEnergy = meanOf(cloud.energies) * cloud.energies.length;
  const membership = new Membership(cloud, start.length);
  const { scatters, sizes } = membership;
  const maps = [...start];
  const moves = maps.map(() => 0);
  for (let round = 1, previous = -Infinity; ; round++) {
    membership.assign(maps, moves);
    const shares = maps.map((map, m) => dot(map, timesScatter(scatters[m], map)) / totalEnergy);
    const explainedVariance = Math.min(1, meanOf(shares) * shares.length);
    if (round === MAX_ROUNDS || explainedVariance - previous <= TOLERANCE * (1 - explainedVariance))
      return { maps, shares, explainedVariance };
    previous = explainedVariance;
    maps.forEach((map, m) => {
      for (let step = 0; step < POWER_STEPS && sizes[m] > 0 && shares[m] > 0; step++)
        maps[m] = toUnitLength(timesScatter(scatters[m], maps[m]));
      moves[m] = distanceAt(dot(map, maps[m]));
    });
  }
}
