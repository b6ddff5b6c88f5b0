import { eigenpairs, product, square, timesTransposed } from '../../matrix.ts';
import { channelProducts } from '../../signal/channel-sums.ts';
import { centred } from '../../signal/statistics.ts';
import { laggedCovariance, rotated, type Separation, whiten } from './whiten.ts';

/** BSS-CCA (De Clercq et al. 2006): the canonical variates of the signal against itself a sample earlier, weakest first. */
export function canonicalSeparation(
  channels: readonly Float64Array[],
): (Separation & { correlations: number[] }) | null {
  const now = channels.map((channel) => centred(channel.subarray(1)));
  const before = channels.map((channel) => centred(channel.subarray(0, -1)));
  const [whiteNow, whiteBefore] = [now, before].map((part) => whiten(laggedCovariance(part, 0)));
  if (!whiteNow || !whiteBefore) return null;
  const covariance = square(channelProducts(now, before).map((total) => total / now[0].length));
  const cross = timesTransposed(product(whiteNow.unmixing, covariance), whiteBefore.unmixing);
  const { values, vectors } = eigenpairs(timesTransposed(cross, cross).values);
  return {
    ...rotated(whiteNow, vectors),
    correlations: values.map((squared) => Math.sqrt(Math.max(0, squared))),
  };
}
