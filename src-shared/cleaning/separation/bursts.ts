import { range } from '../../numbers.ts';
import type { Span } from '../../signal/signal.ts';
import { dot, quantileOf } from '../../signal/statistics.ts';

/** What is usual is taken from at least this much signal, since a burst may fill a short window. */
export const CONTEXT_SEC = 20;
const BLOCK_SEC = 0.25;
/** Blocks overlap, as a blink that fell across two would have half its power in each. */
const HOPS_PER_BLOCK = 4;
/** In multiples of the median block's power: a burst reaches the first and lasts while it is above the second. */
const PEAK_POWER = 9;
const EDGE_POWER = 3;

/** Where a component with a mean of zero stands out from its usual level. */
export function burstsOf(component: Float64Array, sampleRateHz: number): Span[] {
  const hopCount = Math.ceil(component.length / Math.ceil((BLOCK_SEC * sampleRateHz) / HOPS_PER_BLOCK));
  const edge = (hop: number): number => Math.round((hop * component.length) / hopCount);
  const blockCount = hopCount - HOPS_PER_BLOCK + 1;
  const powers = range(blockCount).map((block) => {
    const values = component.subarray(edge(block), edge(block + HOPS_PER_BLOCK));
    return dot(values, values) / values.length;
  });
  const usual = quantileOf(powers, 0.5);
  const bursts: Span[] = [];
  for (let block = 0; block < blockCount; block++) {
    if (powers[block] <= PEAK_POWER * usual) continue;
    let first = block;
    while (first > 0 && powers[first - 1] > EDGE_POWER * usual) first--;
    while (block + 1 < blockCount && powers[block + 1] > EDGE_POWER * usual) block++;
    bursts.push({ startSample: edge(first), sampleCount: edge(block + HOPS_PER_BLOCK) - edge(first) });
  }
  return bursts;
}
