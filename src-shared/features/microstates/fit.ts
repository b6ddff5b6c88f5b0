import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import type { Random } from '../../random.ts';
import { extremesOf } from '../../signal/statistics.ts';
import type { Layout } from '../feature.ts';
import { cloudOf, sketchOf, type Cloud } from './cloud.ts';
import { calinskiHarabasz } from './criterion.ts';
import { refineMaps, seedMaps, type Clustering } from './k-means.ts';
import { checkMicrostates, type MicrostateMaps, type MicrostateSettings } from './settings.ts';

const AUTO_COUNTS = [2, 3, 4, 5, 6, 7, 8, 9, 10];
const LEAST_PEAKS_PER_MAP = 2;
/** The restarts run on this many points, and only the best goes on to all of them. */
const SKETCH_POINTS = 6000;

type Fit = Pick<Clustering, 'maps' | 'explainedVariance'>;

function withLargestPositive(map: Float64Array): Float64Array {
  const { min, max } = extremesOf(map);
  // Subtracting from zero never gives −0, which JSON would not keep.
  return -min > max ? map.map((value) => 0 - value) : map;
}

/** Null if the peaks cannot give that many maps. */
function fitCount(
  cloud: Cloud,
  sketch: Cloud,
  mapCount: number,
  restarts: number,
  random: Random,
): Fit | null {
  if (cloud.energies.length < LEAST_PEAKS_PER_MAP * mapCount) return null;
  let best: Clustering | null = null;
  for (let restart = 0; restart < restarts; restart++) {
    // A few huge artefacts can fill the sketch on their own.
    const seeds = seedMaps(sketch, mapCount, random) ?? seedMaps(cloud, mapCount, random);
    if (!seeds) return null;
    const found = refineMaps(sketch, seeds);
    if (!best || found.explainedVariance > best.explainedVariance) best = found;
  }
  const { maps, shares, explainedVariance } = refineMaps(cloud, best!.maps);
  const order = [...maps.keys()].sort((a, b) => shares[b] - shares[a]);
  return { maps: order.map((m) => withLargestPositive(maps[m])), explainedVariance };
}

/** `peaks` gives the `peakTopographies` of each training epoch, and is read twice. */
export function fitMicrostates(
  settings: MicrostateSettings,
  layout: Layout,
  peaks: Iterable<Float32Array>,
  random: Random,
): MicrostateMaps {
  checkMicrostates(settings, layout);
  const { id, mapCount, restarts, maxPeaks } = settings;
  const cloud = cloudOf(peaks, layout.channels.length, maxPeaks, random);
  const peakCount = cloud.energies.length;
  const sketch = sketchOf(cloud, SKETCH_POINTS, random);
  const counts = mapCount === 'auto' ? AUTO_COUNTS : [mapCount];
  const fits = counts.flatMap((count) => fitCount(cloud, sketch, count, restarts, random) ?? []);
  if (fits.length === 0) {
    throw new UserError(
      say`${id}: the ${peakCount} peaks of field power in the training epochs are too few or too alike for ${counts[0]} maps. Use more signal or fewer maps.`,
    );
  }
  const asData = ({ maps, explainedVariance }: Fit): MicrostateMaps => ({
    channels: [...layout.channels],
    maps: maps.map((map) => [...map]),
    explainedVariance,
    peakCount,
  });
  if (mapCount !== 'auto') return asData(fits[0]);
  const scores = fits.map(({ maps }) => calinskiHarabasz(cloud, maps));
  return {
    ...asData(fits[scores.indexOf(Math.max(...scores))]),
    criterion: fits.map(({ maps }, index) => ({ mapCount: maps.length, score: scores[index] })),
  };
}
