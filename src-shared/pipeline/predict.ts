import { UserError } from '../errors.ts';
import { scorerOf } from '../learning/estimator.ts';
import { argMax, sum } from '../numbers.ts';
import { endOf, type Span } from '../signal/signal.ts';
import type { Session } from '../study/session.ts';
import { type Source, spansOf } from './chunks.ts';
import type { JobContext } from './context.ts';
import { FeatureEngine } from './feature-engine.ts';
import type { Model } from './model.ts';
import { isValidated } from './verdict.ts';

/** A session, or a file described like one. */
export type PredictionTarget = Source &
  Pick<Session, 'preprocessed' | 'dataKind'> & { participant: string | null };

export interface Estimate {
  onsetSec: number;
  durationSec: number;
  label: string;
  /** The share of votes for each class. They are not calibrated probabilities. */
  scores: number[];
}

export interface Prediction {
  classes: string[];
  validated: boolean;
  /** Whether the model or the signal is simulated. */
  simulated: boolean;
  epochs: Estimate[];
  /** The mean over each phase's epochs. */
  phases: (Estimate & { name: string; trial: number | null; attempt: number; complete: boolean })[];
  warnings: string[];
}

function checkMontage(model: Model, target: PredictionTarget): void {
  const missing = model.channels.filter((name) => !target.channels.includes(name));
  if (missing.length > 0)
    throw new UserError(`The model needs channels that this recording lacks: ${missing.join(', ')}.`);
  if (target.sampleRateHz !== model.sampleRateHz) {
    throw new UserError(
      `The model needs ${model.sampleRateHz} Hz, and this recording has ${target.sampleRateHz} Hz.`,
    );
  }
}

function warningsFor({ evaluation, trainedOnPreprocessed }: Model, target: PredictionTarget): string[] {
  const warnings: string[] = [];
  if (evaluation.selection.dataKind === 'simulated')
    warnings.push('This model was trained on simulated data.');
  if (!isValidated(evaluation))
    warnings.push('This model is not validated: it has not beaten chance on real people it had not seen.');
  if (evaluation.participants.some(({ participant }) => participant === target.participant)) {
    warnings.push(
      'The model was trained on this participant, so agreement with their ratings proves nothing.',
    );
  }
  if (trainedOnPreprocessed && !target.preprocessed) {
    warnings.push('The model was trained on cleaned signal, and this recording is raw.');
  }
  return warnings;
}

export async function predict(
  model: Model,
  target: PredictionTarget,
  context: JobContext,
): Promise<Prediction> {
  checkMontage(model, target);
  const { recipe, classes, selection } = model.evaluation;
  const score = scorerOf(model.estimator);
  const estimate = (span: Span, scores: number[]): Estimate => ({
    onsetSec: span.startSample / target.sampleRateHz,
    durationSec: span.sampleCount / target.sampleRateHz,
    label: classes[argMax(scores)],
    scores,
  });

  const { channels, sampleRateHz } = model;
  const engine = new FeatureEngine(recipe, { channels, sampleRateHz }, context);
  const parts = spansOf(target);
  const epochs: (Span & { scores: number[] })[] = [];
  for (const [done, part] of parts.entries()) {
    context.report({ stage: 'Estimating', done, total: parts.length });
    const loaded = await engine.load(target, part);
    (await engine.rows(loaded.epochs, model.extraction)).forEach((row, index) => {
      const { startSample, sampleCount } = loaded.epochs[index];
      if (row) epochs.push({ startSample, sampleCount, scores: score([...row]) });
    });
  }
  if (epochs.length === 0)
    throw new UserError(`This recording holds no unbroken epoch of ${recipe.epochSec} s.`);

  return {
    classes,
    validated: isValidated(model.evaluation),
    simulated: selection.dataKind === 'simulated' || target.dataKind === 'simulated',
    epochs: epochs.map((epoch) => estimate(epoch, epoch.scores)),
    phases: target.phases.flatMap((phase) => {
      const own = epochs.filter(
        (epoch) => epoch.startSample >= phase.startSample && epoch.startSample < endOf(phase),
      );
      if (own.length === 0) return [];
      const means = classes.map((_, label) => sum(own.map(({ scores }) => scores[label])) / own.length);
      const { name, trial, attempt, complete } = phase;
      return { name, trial, attempt, complete, ...estimate(phase, means) };
    }),
    warnings: warningsFor(model, target),
  };
}
