import { featureSet } from '../features/registry.ts';
import { endOf, type Montage, type SampleBlock, sliceBlock, type Span } from '../signal/signal.ts';
import type { Recipe } from './recipe.ts';

export interface Progress {
  stage: string;
  done: number;
  total: number;
}

/** What a job needs from the thread that started it. */
export interface JobContext {
  /** All channels of a session (or of a file, under a number of the caller's choice). */
  readSamples(sessionId: number, span: Span): Promise<SampleBlock>;
  report(progress: Progress): void;
}

export interface EpochRow extends Span {
  row: number[];
}

/** Bounds the size of one read, however long the recording. */
const SAMPLES_PER_READ = 2 ** 15;

/** Cuts unbroken signal into whole epochs, from its start and without overlap, and computes the features of each. */
export async function epochRows(
  recipe: Recipe,
  montage: Montage,
  source: { id: number; channels: string[] },
  span: Span,
  context: JobContext,
): Promise<EpochRow[]> {
  const features = featureSet(recipe.features, montage);
  const order = montage.channels.map((name) => source.channels.indexOf(name));
  const epochSamples = Math.round(recipe.epochSec * montage.sampleRateHz);
  const readSamples = epochSamples * Math.ceil(SAMPLES_PER_READ / epochSamples);
  const rows: EpochRow[] = [];
  for (let start = span.startSample; start + epochSamples <= endOf(span); start += readSamples) {
    const sampleCount = Math.min(readSamples, endOf(span) - start);
    const stored = await context.readSamples(source.id, { startSample: start, sampleCount });
    const block = order.map((index) => stored[index]);
    for (let offset = 0; offset + epochSamples <= sampleCount; offset += epochSamples) {
      const row = features.row(sliceBlock(block, offset, offset + epochSamples));
      // One channel can lose samples alone, which is not a gap.
      if (row.every(Number.isFinite))
        rows.push({ startSample: start + offset, sampleCount: epochSamples, row });
    }
  }
  return rows;
}
