import type { Layout } from '../../features/feature.ts';
import { range } from '../../numbers.ts';
import type { Span } from '../../signal/signal.ts';
import type { Chunk, Cut } from './chunks.ts';

/** An epoch that has all its samples. Its span is on the recording's own clock. */
export interface CutEpoch extends Span {
  /** Stands for its content. */
  key: string;
  /** Cleaned, and computed when first asked for. */
  samples(): Float64Array[];
}

/** Whole epochs from the start of a chunk. `cut` is in samples before any resampling. */
export function cutEpochs(
  chunk: Chunk,
  cut: Cut,
  { epochSamples }: Layout,
  rateRatio: number,
): { epochs: CutEpoch[]; lost: Span[] } {
  const count = Math.max(0, 1 + Math.floor((chunk.sampleCount - cut.epochSamples) / cut.stepSamples));
  const all = range(count).map((index): CutEpoch => {
    const from = Math.round(index * cut.stepSamples * rateRatio);
    return {
      startSample: chunk.startSample + index * cut.stepSamples,
      sampleCount: cut.epochSamples,
      key: `${chunk.key} ${from}+${epochSamples}`,
      samples: () => chunk.cleaned().samples.map((channel) => channel.subarray(from, from + epochSamples)),
    };
  });
  return {
    epochs: all.filter((epoch) => chunk.isWhole(epoch)),
    lost: all.filter((epoch) => !chunk.isWhole(epoch)),
  };
}
