import type { Layout } from '../features/feature.ts';
import { range } from '../numbers.ts';
import type { Span } from '../signal/signal.ts';
import type { Chunk } from './chunks.ts';

/** An epoch that has all its samples. Its span is on the recording's own clock. */
export interface CutEpoch extends Span {
  /** Stands for its content. */
  key: string;
  /** Cleaned, and computed when first asked for. */
  samples(): Float64Array[];
}

/** Whole epochs from the start of a chunk, without overlap. `sourceSamples` is their length before any resampling. */
export function cutEpochs(
  chunk: Chunk,
  sourceSamples: number,
  { epochSamples }: Layout,
  rateRatio: number,
): { epochs: CutEpoch[]; lostCount: number } {
  const all = range(Math.floor(chunk.sampleCount / sourceSamples)).map((index): CutEpoch => {
    const from = Math.round(index * sourceSamples * rateRatio);
    return {
      startSample: chunk.startSample + index * sourceSamples,
      sampleCount: sourceSamples,
      key: `${chunk.key} ${from}+${epochSamples}`,
      samples: () => chunk.cleaned().samples.map((channel) => channel.subarray(from, from + epochSamples)),
    };
  });
  const epochs = all.filter((epoch) => chunk.isWhole(epoch));
  return { epochs, lostCount: all.length - epochs.length };
}
