import type { Epoch } from '../epoch.ts';
import { fieldOf, kernel, LEAST_ENERGY } from './field.ts';

/** Average-referenced maps in µV at the local maxima of global field power, peak after peak. A plateau gives its middle. */
export function peakTopographies(epoch: Epoch): Float32Array {
  const field = fieldOf(epoch);
  const channelCount = epoch.channels.length;
  const fieldUv = kernel.view(Float64Array, field.values, field.stride * channelCount);
  const energies = kernel.view(Float64Array, field.energies, epoch.channels[0].length);

  const peaks: number[] = [];
  for (let i = 1; i < energies.length - 1; i++) {
    if (energies[i] <= energies[i - 1] || energies[i] < LEAST_ENERGY) continue;
    const first = i;
    while (i < energies.length - 2 && energies[i + 1] === energies[i]) i++;
    if (energies[i + 1] < energies[i]) peaks.push((first + i) >> 1);
  }

  const mapsUv = new Float32Array(peaks.length * channelCount);
  for (let peak = 0, at = 0; peak < peaks.length; peak++)
    for (let c = 0; c < channelCount; c++) mapsUv[at++] = fieldUv[c * field.stride + peaks[peak]];
  return mapsUv;
}
