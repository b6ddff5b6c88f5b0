// Empirical mode decomposition (Huang et al. 1998), with the thresholds that PyEMD has by default.
import built from '../../native/built/sifting.js';
import { Kernel } from '../kernel.ts';
import { staysWithin } from './statistics.ts';

/** Each mode is about an octave below the last, so no signal gets near this. It only makes sure of an end. */
const MAX_MODES = 40;
const LEAST_SPAN_UV = 1e-3;
const LEAST_TOTAL_UV = 5e-3;

const kernel = new Kernel(built);

/** The intrinsic mode functions, fastest first, up to `mostModes`. What all of them leave of the signal is its trend. */
export function intrinsicModes(samplesUv: Float64Array, mostModes = MAX_MODES): Float64Array[] {
  const { length } = samplesUv;
  const [restAt, modeAt] = [kernel.clear().put(samplesUv), kernel.reserve(8 * length)];
  const work = kernel.reserve(56 * (length + 8));
  const [rest, mode] = [kernel.view(Float64Array, restAt, length), kernel.view(Float64Array, modeAt, length)];
  const modes: Float64Array[] = [];
  while (modes.length < mostModes) {
    mode.set(rest);
    const extremaCount = kernel.run.sift(modeAt, length, work);
    if (extremaCount < 0) break;
    let totalUv = 0;
    for (let i = 0; i < length; i++) {
      rest[i] -= mode[i];
      totalUv += Math.abs(rest[i]);
    }
    const isLast = totalUv < LEAST_TOTAL_UV || staysWithin(rest, LEAST_SPAN_UV);
    if (!isLast || extremaCount > 2) modes.push(mode.slice());
    if (isLast) break;
  }
  return modes;
}
