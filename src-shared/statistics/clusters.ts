// The cluster permutation test of Maris and Oostenveld 2007. A change within people, a difference of two groups and a
// correlation are all one product: with each point's values and the design scaled to length 1, it is an r that gives t.
import { byRows, multiply, transposed } from '../matrix.ts';
import { firstPassing, range } from '../numbers.ts';
import { seededRandom } from '../random.ts';
import { centred, dot } from '../signal/statistics.ts';
import { criticalT } from './distributions.ts';
import type { Samples } from './means.ts';

export interface ClusterRequest {
  /** For each point, a value for each person. */
  points: Samples;
  /** For each person, their group as 0 or 1, or a number to relate to. Null tests the mean against zero. */
  design: readonly number[] | null;
  neighbours: readonly (readonly number[])[];
  permutationCount: number;
  seed: number;
}

export interface Cluster {
  points: number[];
  /** The sum of their t. */
  mass: number;
  pValue: number;
}

export interface Clusters {
  /** The heaviest first. */
  clusters: Cluster[];
  /** The t that a point must exceed, in either direction. */
  threshold: number;
  /** With the observed order. */
  permutationCount: number;
}

const BATCH_COUNT = 64;

function unit(values: readonly number[], isCentred: boolean): Float64Array {
  const own = isCentred ? centred(Float64Array.from(values)) : Float64Array.from(values);
  const length = Math.sqrt(dot(own, own)) || 1;
  return own.map((value) => value / length);
}

/** Gives the heaviest cluster among the r of all points from `offset` on. It overwrites them. */
function clusterFinder(
  neighbours: ClusterRequest['neighbours'],
  df: number,
  threshold: number,
): (rs: Float64Array, offset: number, found?: Omit<Cluster, 'pValue'>[]) => number {
  const count = neighbours.length;
  const leastR = threshold / Math.sqrt(df + threshold ** 2);
  const [links, starts, queue] = [
    Int32Array.from(neighbours.flat()),
    new Int32Array(count + 1),
    new Int32Array(count),
  ];
  neighbours.forEach(({ length }, at) => (starts[at + 1] = starts[at] + length));
  const tOf = (r: number): number => r * Math.sqrt(df / Math.max(1e-14, 1 - r * r));
  return (rs, offset, found) => {
    let heaviest = 0;
    for (let first = 0; first < count; first++) {
      if (Math.abs(rs[offset + first]) <= leastR) continue;
      const sign = rs[offset + first] > 0 ? 1 : -1;
      let mass = tOf(rs[offset + first]);
      let end = 1;
      rs[offset + first] = 0;
      queue[0] = first;
      for (let next = 0; next < end; next++)
        for (let link = starts[queue[next]], last = starts[queue[next] + 1]; link < last; link++) {
          const r = rs[offset + links[link]];
          if (sign * r <= leastR) continue;
          mass += tOf(r);
          rs[offset + links[link]] = 0;
          queue[end++] = links[link];
        }
      heaviest = Math.max(heaviest, sign * mass);
      found?.push({ points: [...queue.slice(0, end).sort()], mass });
    }
    return heaviest;
  };
}

/** Where there are no more ways to turn signs than were asked for, it tries them all. */
export function clusterTest({
  points,
  design,
  neighbours,
  permutationCount: wanted,
  seed,
}: ClusterRequest): Clusters {
  const [pointCount, peopleCount] = [points.length, points[0].length];
  const df = peopleCount - (design ? 2 : 1);
  const threshold = criticalT(df);
  const data = new Float64Array(pointCount * peopleCount);
  points.forEach((values, at) => data.set(unit(values, design !== null), at * peopleCount));
  const observed = unit(design ?? range(peopleCount).fill(1), design !== null);
  const isExhaustive = !design && 2 ** (peopleCount - 1) <= wanted;
  const permutationCount = isExhaustive ? 2 ** (peopleCount - 1) : wanted;
  const random = seededRandom(seed);
  const [weights, rs] = [
    new Float64Array(BATCH_COUNT * peopleCount),
    new Float64Array(BATCH_COUNT * pointCount),
  ];
  const heaviestIn = clusterFinder(neighbours, df, threshold);
  const found: Omit<Cluster, 'pValue'>[] = [];
  const heaviest = new Float64Array(permutationCount);
  for (let done = 0; done < permutationCount; done += BATCH_COUNT) {
    const count = Math.min(BATCH_COUNT, permutationCount - done);
    for (let row = 0; row < count; row++) {
      const [at, number] = [row * peopleCount, done + row];
      weights.set(observed, at);
      for (let person = 0; number > 0 && person < peopleCount; person++)
        if (design) {
          const other = at + Math.floor(random() * (person + 1));
          weights[at + person] = weights[other];
          weights[other] = observed[person];
        } else if (isExhaustive ? (number >> person) & 1 : random() < 0.5) weights[at + person] *= -1;
    }
    multiply(byRows(weights, peopleCount), transposed(data, peopleCount), rs, count, peopleCount, pointCount);
    for (let row = 0; row < count; row++)
      heaviest[done + row] = heaviestIn(rs, row * pointCount, done + row === 0 ? found : undefined);
  }
  heaviest.sort();
  const pOf = (mass: number): number =>
    1 -
    firstPassing(permutationCount, (at) => heaviest[at] >= Math.abs(mass) * (1 - 1e-12)) / permutationCount;
  return {
    threshold,
    permutationCount,
    clusters: found
      .map((one) => ({ ...one, pValue: pOf(one.mass) }))
      .sort((a, b) => Math.abs(b.mass) - Math.abs(a.mass)),
  };
}
