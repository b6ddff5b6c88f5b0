import { qualityGate } from '../../cleaning/epochs/quality.ts';
import { fitRepair, repairer } from '../../cleaning/epochs/repair.ts';
import { planCleaning, type CleaningStep } from '../../cleaning/registry.ts';
import type { EpochVerdict, Removal } from '../../cleaning/step.ts';
import { UserError } from '../../errors.ts';
import { joined, say } from '../../messages/message.ts';
import { seededRandom } from '../../random.ts';
import { emptyBlock, endOf, type SampleBlock, type Span } from '../../signal/signal.ts';
import type { JobContext, Source } from '../context.ts';
import { chunksOf, spansOf } from './chunks.ts';
import { cutEpochs, type CutEpoch } from './epochs.ts';

export interface CleanRequest {
  source: Source;
  span: Span;
  cleaning: CleaningStep[];
  epochSec: number;
}

export interface CleanView extends Span {
  /** In the recording's channel order. NaN in gaps and rejected epochs. */
  block: SampleBlock;
  removals: Removal[];
}

/** A span of a recording as the pipeline cleans it, and what that took out. Repair is fitted on the span itself. */
export async function cleanView(
  { source, span, cleaning, epochSec }: CleanRequest,
  context: JobContext,
): Promise<CleanView> {
  const plan = planCleaning(cleaning, source);
  if (plan.montage.sampleRateHz !== source.sampleRateHz)
    throw new UserError(say`Resampled signal cannot be laid over the raw one.`);
  const epochSamples = Math.round(epochSec * source.sampleRateHz);
  const cut = { epochSamples, stepSamples: epochSamples };
  const block = emptyBlock(source.channels.length, span.sampleCount);
  const put = (samples: Float64Array[], at: number): void =>
    plan.montage.channels.forEach((name, channel) => {
      const shift = at - span.startSample;
      block[source.channels.indexOf(name)].set(
        samples[channel].subarray(Math.max(0, -shift), span.sampleCount - shift),
        Math.max(0, shift),
      );
    });

  const removals: Removal[] = [];
  let epochs: CutEpoch[] = [];
  const parts = spansOf(source).flatMap((part) => {
    // Whole epochs are skipped, so that the rest lie where they would in training.
    const skipped =
      epochSamples * Math.floor(Math.max(0, span.startSample - part.startSample) / epochSamples);
    const startSample = part.startSample + skipped;
    const end = Math.min(endOf(part), endOf(span));
    return end > Math.max(startSample, span.startSample)
      ? { startSample, sampleCount: end - startSample }
      : [];
  });
  for (const [done, part] of parts.entries()) {
    context.report({ stage: say`Cleaning`, done, total: parts.length });
    for await (const chunk of chunksOf(source, part, source, plan, cut, context)) {
      put(chunk.cleaned().samples, chunk.startSample);
      removals.push(...chunk.cleaned().removals);
      epochs.push(...cutEpochs(chunk, cut, { ...plan.montage, epochSamples }, 1).epochs);
    }
  }

  const judge = (verdictOf: (samples: Float64Array[]) => EpochVerdict): void => {
    epochs = epochs.filter(({ startSample, sampleCount, samples }) => {
      const verdict = verdictOf(samples());
      if (verdict.outcome === 'kept') return true;
      const isRepaired = verdict.outcome === 'repaired';
      put(
        isRepaired ? verdict.samples : samples().map(() => new Float64Array(sampleCount).fill(NaN)),
        startSample,
      );
      removals.push({
        startSample,
        sampleCount,
        kind: verdict.outcome,
        text: isRepaired ? joined(verdict.channels, ', ') : verdict.reason,
      });
      return isRepaired;
    });
  };
  if (plan.quality) judge(qualityGate(plan.quality, plan.montage));
  if (plan.repair) {
    const rule = fitRepair(
      plan.repair,
      plan.montage,
      epochs.map(({ samples }) => samples()),
      seededRandom(1),
    );
    judge(repairer(rule, plan.montage));
  }
  return { ...span, block, removals: removals.sort((a, b) => a.startSample - b.startSample) };
}
