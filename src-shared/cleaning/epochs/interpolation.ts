import { UserError } from '../../errors.ts';
import { joined, say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { electrodeName } from '../../signal/electrodes.ts';
import { positionOf } from '../../signal/positions.ts';
import { splineAmong } from '../../signal/spherical-spline.ts';

/** The epoch with the `targets` channels estimated from all the others, whose arrays it shares. */
export type Interpolator = (epoch: readonly Float64Array[], targets: readonly number[]) => Float64Array[];

/** A dense cap has more sets of bad channels than are worth keeping. */
const MAX_KEPT_SETS = 4096;

function weightedSum(sources: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const total = new Float64Array(sources[0].length);
  let k = 0;
  // Four sources at a time, as the loop is bound by its writes.
  for (; k + 4 <= sources.length; k += 4) {
    const [a, b, c, d] = [sources[k], sources[k + 1], sources[k + 2], sources[k + 3]];
    const [wa, wb, wc, wd] = [weights[k], weights[k + 1], weights[k + 2], weights[k + 3]];
    for (let i = 0; i < total.length; i++) total[i] += wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i];
  }
  for (; k < sources.length; k++) {
    const source = sources[k];
    const weight = weights[k];
    for (let i = 0; i < total.length; i++) total[i] += weight * source[i];
  }
  return total;
}

export function interpolatorFor(channels: readonly string[]): Interpolator {
  const positions = channels.map((label) => positionOf(electrodeName(label) ?? ''));
  const unknown = channels.filter((_, channel) => !positions[channel]);
  if (unknown.length > 0) {
    throw new UserError(
      say`repair needs to know where each electrode is, and has no 10-10 position for ${joined(unknown, ', ')}. Rename such channels or leave them out.`,
    );
  }
  const weightsOf = splineAmong(positions.filter((position) => position !== null));
  const known = new Map<string, { sources: number[]; weights: number[][] }>();
  return (epoch, targets) => {
    const key = targets.join();
    let spline = known.get(key);
    if (!spline) {
      const sources = range(channels.length).filter((channel) => !targets.includes(channel));
      spline = { sources, weights: weightsOf(sources, targets) };
      if (known.size < MAX_KEPT_SETS) known.set(key, spline);
    }
    const sources = spline.sources.map((channel) => epoch[channel]);
    const result = [...epoch];
    spline.weights.forEach((weights, row) => (result[targets[row]] = weightedSum(sources, weights)));
    return result;
  };
}
