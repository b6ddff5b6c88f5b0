import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { channelProducts } from '../../signal/channel-sums.ts';
import { centred } from '../../signal/statistics.ts';
import { rotated, type Separation, whiten } from './whiten.ts';

/** BSS-CCA (De Clercq et al. 2006): the canonical variates of the signal against itself a sample earlier, weakest first. */
export function canonicalSeparation(
  channels: readonly Float64Array[],
): (Separation & { correlations: number[] }) | null {
  const now = channels.map((channel) => centred(channel.subarray(1)));
  const before = channels.map((channel) => centred(channel.subarray(0, -1)));
  const [whiteNow, whiteBefore] = [whiten(now), whiten(before)];
  if (!whiteNow || !whiteBefore) return null;
  const covariance = Matrix.from1DArray(now.length, now.length, channelProducts(now, before)).div(
    now[0].length,
  );
  const cross = whiteNow.unmixing.mmul(covariance).mmul(whiteBefore.unmixing.transpose());
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(cross.mmul(cross.transpose()), {
    assumeSymmetric: true,
  });
  return {
    ...rotated(whiteNow, eigenvectorMatrix.transpose()),
    correlations: realEigenvalues.map((square) => Math.sqrt(Math.max(0, square))),
  };
}
