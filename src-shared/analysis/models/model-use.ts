// What applying a model to a recording and to live signal have in common.
import type { Carried } from '../../cleaning/carried.ts';
import { cleaningStepSchema } from '../../cleaning/registry.ts';
import { UserError } from '../../errors.ts';
import { joined, say } from '../../messages/message.ts';
import { argMax } from '../../numbers.ts';
import type { Montage } from '../../signal/signal.ts';
import { meanOf } from '../../signal/statistics.ts';
import { percent } from '../../text.ts';
import type { JobContext, Source } from '../context.ts';
import { engineFor } from '../evaluation/recipe.ts';
import { errorText } from '../evaluation/verdict.ts';
import { FeatureEngine } from '../extraction/feature-engine.ts';
import { RowSource } from '../extraction/row-source.ts';
import type { Model } from './model.ts';

/** The class that wins, or the number that is estimated. */
export function estimateLabel(classes: readonly string[], scores: readonly number[]): string {
  return classes.length > 0 ? classes[argMax(scores)] : errorText(scores[0]);
}

/** How sure a classifier is. A number has no such score. */
export function scoreShare(classes: readonly string[], scores: readonly number[]): string | null {
  return classes.length > 0 ? percent(Math.max(...scores), 0) : null;
}

export function meanScores(all: readonly { scores: readonly number[] }[]): number[] {
  return all[0].scores.map((_, at) => meanOf(all.map(({ scores }) => scores[at])));
}

/** A model of the heart, or one that fuses it, can do without EEG. */
export function checkMontage(model: Model, have: Montage & Pick<Source, 'streams'>): void {
  if (
    have.streams &&
    (model.channels.length === 0 || (have.channels.length === 0 && model.stages[0].fusion?.others.length))
  )
    return;
  if (model.channels.length === 0)
    throw new UserError(say`The model needs the heart or the skin, which this recording lacks.`);
  const missing = model.channels.filter((name) => !have.channels.includes(name));
  if (missing.length > 0)
    throw new UserError(say`The model needs channels that this recording lacks: ${joined(missing, ', ')}.`);
  if (have.sampleRateHz !== model.sampleRateHz)
    throw new UserError(
      say`The model needs ${model.sampleRateHz} Hz, and this recording has ${have.sampleRateHz} Hz.`,
    );
}

/** The recipe's own pipeline. If it has no quality gate, a lenient one is added, so that the model abstains on bad signal. */
export function pipelineOf(
  model: Model,
  context: JobContext,
  carried?: Carried,
): { engine: FeatureEngine; source: RowSource } {
  const { channels, sampleRateHz, evaluation } = model;
  const { recipe } = evaluation;
  const lenient = {
    id: 'quality',
    maxVarianceUv2: 100 ** 2,
    maxAmplitudeUv: 250,
    maxKurtosis: 30,
    maxBadChannels: channels.length >> 2,
  };
  const gate = recipe.cleaning.some(({ id }) => id === 'quality') ? [] : [cleaningStepSchema.parse(lenient)];
  const engine = engineFor(
    { ...recipe, cleaning: [...recipe.cleaning, ...gate] },
    { channels, sampleRateHz, ...(carried && { carried }) },
    context,
  );
  const source = new RowSource(engine, evaluation.relativeTo !== 'nothing');
  if (
    model.stages.some((stage) =>
      stage?.estimator.kept.some((column) => column >= source.columns(stage.extraction).length),
    )
  )
    throw new UserError(say`This model is damaged: it uses features that its recipe does not give.`);
  return { engine, source };
}
