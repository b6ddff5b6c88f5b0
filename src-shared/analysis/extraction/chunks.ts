// Reads and cleans a recording piece by piece. Training, estimates and Review all cut it here, so they see one signal.
import { cleanSignal, type CleaningPlan } from '../../cleaning/registry.ts';
import type { Removal } from '../../cleaning/step.ts';
import { firstPassing } from '../../numbers.ts';
import { continuousParts, endOf, type Montage, type SampleBlock, type Span } from '../../signal/signal.ts';
import type { JobContext, Source } from '../context.ts';
import { digestOf } from './digest.ts';
import { breaksOf, channelReplacer } from './reviewed.ts';

interface Cleaned {
  /** At the cleaned rate. NaN wherever any channel lost a sample. */
  samples: Float64Array[];
  /** On the recording's own clock. */
  removals: Removal[];
}

export interface Chunk extends Span {
  /** Stands for the samples that were read and the cleaning. */
  key: string;
  /** Whether every channel has every sample of a span. */
  isWhole(span: Span): boolean;
  /** Computed when first asked for. */
  cleaned(): Cleaned;
}

/** Bounds one read and one cleaning, however long the recording. */
const CHUNK_SEC = 60;
/** Read beside a chunk, so that filters have settled and windows are full. */
export const MARGIN_SEC = 5;

/** The whole recording in unbroken spans, divided at the edges of phases so that each phase begins one. */
export function spansOf(source: Source): Span[] {
  const { sampleCount, phases } = source;
  const edges = phases
    .flatMap((phase) => [phase.startSample, endOf(phase)])
    .map((startSample) => ({ startSample, sampleCount: 0 }));
  return continuousParts({ startSample: 0, sampleCount }, [...breaksOf(source), ...edges]);
}

const UNBROKEN = new WeakMap<Source, Span[]>();

/** Found once, as a recording with thousands of bad spans is read in as many pieces. */
function unbrokenParts(source: Source): Span[] {
  if (!UNBROKEN.has(source))
    UNBROKEN.set(
      source,
      continuousParts({ startSample: 0, sampleCount: source.sampleCount }, breaksOf(source)),
    );
  return UNBROKEN.get(source)!;
}

/** Where any channel lacks samples. One can do so alone, which is not stored as a gap. */
function holesIn(block: SampleBlock): Span[] {
  const holes: Span[] = [];
  for (const channel of block) {
    for (let i = 0; i < channel.length; i++) {
      if (!Number.isNaN(channel[i])) continue;
      const startSample = i;
      while (Number.isNaN(channel[i + 1])) i++;
      holes.push({ startSample, sampleCount: i + 1 - startSample });
    }
  }
  return holes;
}

/** `inner` is the chunk within `block`, which starts at `blockStart` of the recording. */
function clean(
  plan: CleaningPlan,
  montage: Montage,
  block: SampleBlock,
  holes: Span[],
  inner: Span,
  blockStart: number,
): Cleaned {
  const ratio = plan.montage.sampleRateHz / montage.sampleRateHz;
  // One sample of room, as rounding can put the last epoch that much further on.
  const length = Math.ceil(inner.sampleCount * ratio) + (ratio === 1 ? 0 : 1);
  const samples = plan.montage.channels.map(() => new Float64Array(length).fill(NaN));
  const removals: Removal[] = [];
  for (const run of continuousParts({ startSample: 0, sampleCount: block[0].length }, holes)) {
    if (endOf(run) <= inner.startSample || run.startSample >= endOf(inner)) continue;
    const given = block.map((channel) => new Float64Array(channel.subarray(run.startSample, endOf(run))));
    const result = cleanSignal(plan, { ...montage, samples: given });
    const shift = Math.round((run.startSample - inner.startSample) * ratio);
    result.signal.samples.forEach((values, channel) => {
      samples[channel].set(values.subarray(Math.max(0, -shift), length - shift), Math.max(0, shift));
      if (ratio !== 1 && shift + values.length < length)
        samples[channel][shift + values.length] = values[values.length - 1];
    });
    for (const removal of result.removals) {
      const from = Math.max(inner.startSample, run.startSample + removal.startSample);
      const to = Math.min(endOf(inner), run.startSample + endOf(removal));
      if (to > from) removals.push({ ...removal, startSample: blockStart + from, sampleCount: to - from });
    }
  }
  return { samples, removals };
}

/** Epochs of one length, each `stepSamples` after the last. */
export interface Cut {
  epochSamples: number;
  stepSamples: number;
}

/** The chunks of an unbroken span. Each epoch lies within one, so they overlap if epochs do. */
export async function* chunksOf(
  source: Source,
  span: Span,
  montage: Montage,
  plan: CleaningPlan,
  { epochSamples, stepSamples }: Cut,
  context: Pick<JobContext, 'readSamples'>,
): AsyncGenerator<Chunk> {
  const { channels, sampleRateHz } = montage;
  const order = channels.map((name) => source.channels.indexOf(name));
  const stride = stepSamples * Math.max(1, Math.floor((CHUNK_SEC * sampleRateHz) / stepSamples));
  const margin = plan.continuous.length > 0 ? Math.round(MARGIN_SEC * sampleRateHz) : 0;
  const parts = unbrokenParts(source);
  const withReplacements = channelReplacer(source);
  for (let startSample = span.startSample; startSample < endOf(span); startSample += stride) {
    const sampleCount = Math.min(stride + epochSamples - stepSamples, endOf(span) - startSample);
    const part = parts[firstPassing(parts.length, (at) => endOf(parts[at]) > startSample)];
    const from = Math.max(part.startSample, startSample - margin);
    const read = {
      startSample: from,
      sampleCount: Math.min(endOf(part), startSample + sampleCount + margin) - from,
    };
    // Before the key is made, so that a review never meets rows from before it.
    const stored = withReplacements(await context.readSamples(source.id, read));
    const block = order.map((index) => stored[index]);
    const holes = holesIn(block);
    const inner = { startSample: startSample - read.startSample, sampleCount };
    let cleaned: Cleaned | undefined;
    yield {
      startSample,
      sampleCount,
      key: await digestOf([channels, sampleRateHz, plan.continuous, inner], block),
      isWhole: (part) =>
        !holes.some(
          (hole) =>
            read.startSample + hole.startSample < endOf(part) &&
            read.startSample + endOf(hole) > part.startSample,
        ),
      cleaned: () => (cleaned ??= clean(plan, montage, block, holes, inner, read.startSample)),
    };
  }
}
