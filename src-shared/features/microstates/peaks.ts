import type { Epoch } from '../epoch.ts';
import { fieldReader, LEAST_ENERGY } from './field.ts';

/** Average-referenced maps in µV at the local maxima of global field power, peak after peak. A plateau gives its middle. */
export function peakTopographies(epoch: Epoch): Float32Array {
  const read = fieldReader(epoch);
  const mapUv = new Float64Array(epoch.channels.length);
  const energies = new Float64Array(epoch.channels[0].length);
  for (let i = 0; i < energies.length; i++) energies[i] = read(i, mapUv);

  const peaks: number[] = [];
  for (let i = 1; i < energies.length - 1; i++) {
    if (energies[i] <= energies[i - 1] || energies[i] < LEAST_ENERGY) continue;
    const first = i;
    while (i < energies.length - 2 && energies[i + 1] === energies[i]) i++;
    if (energies[i + 1] < energies[i]) peaks.push((first + i) >> 1);
  }

  const mapsUv = new Float32Array(peaks.length * mapUv.length);
  peaks.forEach((sample, index) => {
    read(sample, mapUv);
    mapsUv.set(mapUv, index * mapUv.length);
  });
  return mapsUv;
}
