// Second-order blind identification (Belouchrani et al. 1997).
import built from '../../../native/built/separation.js';
import { Kernel } from '../../kernel.ts';
import { congruent, type Matrix, square } from '../../matrix.ts';
import { laggedCovariance, rotated, type Separation, whiten } from './whiten.ts';

const MAX_SWEEPS = 100;
/** In radians: far below the sampling error of any window. */
const LEAST_ANGLE = 1e-5;

const kernel = new Kernel(built);

/** The rotation that makes symmetric matrices, which lie end to end, most nearly diagonal. */
function jointRotation(symmetric: Float64Array, size: number): Matrix {
  const count = symmetric.length / (size * size);
  const out = kernel.clear().reserve(8 * size * size);
  const room = kernel.reserve(8 * size * size * (count + 1));
  kernel.run.rotateJointly(kernel.put(symmetric), count, size, MAX_SWEEPS, LEAST_ANGLE, out, room);
  return square(kernel.view(Float64Array, out, size * size).slice());
}

/** `covariances` are those of the components, at lags 0 to `lagCount`, end to end. */
export function sobi(
  channels: readonly Float64Array[],
  lagCount: number,
): (Separation & { covariances: Float64Array }) | null {
  const cellCount = channels.length ** 2;
  const ofChannels = new Float64Array((lagCount + 1) * cellCount);
  for (let lag = 0; lag <= lagCount; lag++) ofChannels.set(laggedCovariance(channels, lag), lag * cellCount);
  const white = whiten(ofChannels.subarray(0, cellCount));
  if (!white) return null;
  const size = white.unmixing.rows;
  const lagged = congruent(white.unmixing, ofChannels);
  const rotation = jointRotation(lagged.subarray(size * size), size);
  return { ...rotated(white, rotation), covariances: congruent(rotation, lagged) };
}
