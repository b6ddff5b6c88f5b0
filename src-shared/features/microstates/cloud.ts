import type { Random } from '../../random.ts';
import { meanOf } from '../../signal/statistics.ts';

/** Topographies to cluster, each as a direction of length 1 and the sum of its squares. */
export interface Cloud {
  channelCount: number;
  directions: Float64Array;
  energies: Float64Array;
}

/** All peaks, or `maxCount` of them, each with the same chance (Knuth's selection sampling). `peaks` is read twice. */
export function cloudOf(
  peaks: Iterable<Float32Array>,
  channelCount: number,
  maxCount: number,
  random: Random,
): Cloud {
  let unseen = 0;
  for (const { length } of peaks) unseen += length / channelCount;
  const energies = new Float64Array(Math.min(unseen, maxCount));
  const directions = new Float64Array(energies.length * channelCount);
  let count = 0;
  for (const mapsUv of peaks) {
    for (let start = 0; start < mapsUv.length; start += channelCount, unseen--) {
      const wanted = energies.length - count;
      if (wanted < unseen && random() * unseen >= wanted) continue;
      let energy = 0;
      for (let c = 0; c < channelCount; c++) energy += mapsUv[start + c] * mapsUv[start + c];
      const scale = 1 / Math.sqrt(energy);
      for (let c = 0; c < channelCount; c++) directions[count * channelCount + c] = mapsUv[start + c] * scale;
      energies[count++] = energy;
    }
  }
  return { channelCount, directions, energies };
}

/**
 * At most `drawCount` points on which any maps explain about the same share as on the whole cloud. Points are drawn
 * in proportion to their energy, because a few strong ones can decide a map and an even sample would miss them.
 */
export function sketchOf(cloud: Cloud, drawCount: number, random: Random): Cloud {
  const { channelCount, directions, energies } = cloud;
  if (energies.length <= drawCount) return cloud;
  const step = (meanOf(energies) * energies.length) / drawCount;
  const [drawn, weights]: number[][] = [[], []];
  let carried = random() * step;
  for (let i = 0; i < energies.length; i++) {
    carried += energies[i];
    const draws = Math.floor(carried / step);
    if (draws < 1) continue;
    carried -= draws * step;
    drawn.push(i);
    weights.push(draws * step);
  }
  const kept = new Float64Array(drawn.length * channelCount);
  drawn.forEach((i, index) =>
    kept.set(directions.subarray(i * channelCount, (i + 1) * channelCount), index * channelCount),
  );
  return { channelCount, directions: kept, energies: Float64Array.from(weights) };
}
