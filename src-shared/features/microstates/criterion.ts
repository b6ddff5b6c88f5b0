import { dot, meanOf } from '../../signal/statistics.ts';
import type { Cloud } from './cloud.ts';
import { projection } from './field.ts';

/** The variance between clusters over that within them, each point turned to its map's polarity, as in pycrostates. */
export function calinskiHarabasz(
  { channelCount, directions, energies }: Cloud,
  maps: Float64Array[],
): number {
  const sums = maps.map(() => new Float64Array(channelCount));
  const sizes = new Int32Array(maps.length);
  const grandSum = new Float64Array(channelCount);
  for (let point = 0; point < energies.length; point++) {
    const start = point * channelCount;
    let label = 0;
    let best = 0;
    for (let m = 0; m < maps.length; m++) {
      const cosine = projection(maps[m], directions, start);
      if (Math.abs(cosine) <= Math.abs(best)) continue;
      best = cosine;
      label = m;
    }
    const lengthUv = (best < 0 ? -1 : 1) * Math.sqrt(energies[point]);
    for (let c = 0; c < channelCount; c++) {
      sums[label][c] += lengthUv * directions[start + c];
      grandSum[c] += lengthUv * directions[start + c];
    }
    sizes[label]++;
  }
  const count = energies.length;
  const totalEnergy = meanOf(energies) * count;
  const centreEnergy = sums.reduce((total, sum, m) => total + dot(sum, sum) / Math.max(1, sizes[m]), 0);
  const between = centreEnergy - dot(grandSum, grandSum) / count;
  // A perfect fit must still have a finite score.
  const within = Math.max(totalEnergy - centreEnergy, Number.EPSILON * totalEnergy);
  return between / (maps.length - 1) / (within / (count - maps.length));
}
