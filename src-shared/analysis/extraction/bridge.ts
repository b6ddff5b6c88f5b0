// For recipes with long epochs, which one lost packet would otherwise spoil.
import type { Source } from '../context.ts';

/** A gap of no length joins signal that is not continuous, and stays. */
export function withoutShortGaps<T extends Source>(source: T, bridgeSec = 0): T {
  const gaps = source.gaps.filter(
    ({ sampleCount }) => sampleCount === 0 || sampleCount > bridgeSec * source.sampleRateHz,
  );
  return gaps.length === source.gaps.length ? source : { ...source, gaps };
}

/** With a straight line through each run of at most `mostCount` lost samples. At an edge the line is level. */
export function bridged(given: Float32Array, mostCount: number): Float32Array {
  let values = given;
  for (let from = 0; from < given.length; from++) {
    if (!Number.isNaN(given[from])) continue;
    let to = from;
    while (Number.isNaN(given[to])) to++;
    if (to - from <= mostCount && to - from < given.length) {
      if (values === given) values = given.slice();
      const [before, after] = [given[from - 1] ?? given[to], given[to] ?? given[from - 1]];
      for (let at = from; at < to; at++)
        values[at] = before + ((after - before) * (at - from + 1)) / (to - from + 1);
    }
    from = to;
  }
  return values;
}
