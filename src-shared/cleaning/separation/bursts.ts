import type { Span } from '../../signal/signal.ts';
import { meanOf, quantileOf } from '../../signal/statistics.ts';

/** What is usual is taken from at least this much signal, since a burst may fill a short window. */
export const CONTEXT_SEC = 20;
const BLOCK_SEC = 0.25;
/** Blocks overlap, as a blink that fell across two would have half its power in each. */
const HOPS_PER_BLOCK = 4;
/** In multiples of the median block's power: a burst reaches the first and lasts while it is above the second. */
const PEAK_POWER = 9;
const EDGE_POWER = 3;

/** Where a component, less its mean, stands out from its usual level. */
export function burstsOf(component: Float64Array, sampleRateHz: number): Span[] {
  const hopCount = Math.ceil(component.length / Math.ceil((BLOCK_SEC * sampleRateHz) / HOPS_PER_BLOCK));
  const edge = (hop: number): number => Math.round((hop * component.length) / hopCount);
  const blockCount = hopCount - HOPS_PER_BLOCK + 1;
  const mean = meanOf(component);
  const energies = new Float64Array(hopCount);
  for (let hop = 0, i = 0; hop < hopCount; hop++) {
    let energy = 0;
    for (const end = edge(hop + 1); i < end; i++) energy += (component[i] - mean) * (component[i] - mean);
    energies[hop] = energy;
  }
  const powers = new Float64Array(blockCount);
  for (let block = 0; block < blockCount; block++) {
    for (let hop = block; hop < block + HOPS_PER_BLOCK; hop++) powers[block] += energies[hop];
    powers[block] /= edge(block + HOPS_PER_BLOCK) - edge(block);
  }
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
