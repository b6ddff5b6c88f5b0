import { UserError } from '../../errors.ts';
import { clause, countOf, say, type Words } from '../../messages/message.ts';
import { continuousParts, endOf, type Span } from '../../signal/signal.ts';
import { inTimeOrder, type Session } from '../../study/session/session.ts';
import { hasOrder } from '../../study/variables/targets.ts';
import type { JobContext, Source } from '../context.ts';
import { fitsMontage } from '../evaluation/data-set.ts';
import { scoreEpochs } from '../evaluation/fit.ts';
import { isAmong } from '../evaluation/provenance.ts';
import { isUnchecked, isValidated } from '../evaluation/verdict.ts';
import { withoutShortGaps } from '../extraction/bridge.ts';
import { spansOf } from '../extraction/chunks.ts';
import type { FeatureEngine, LoadedEpoch } from '../extraction/feature-engine.ts';
import {
  baselineSpans,
  calibrationFor,
  conditionIn,
  loadAll,
  loadCalibration,
  meanSpans,
} from '../extraction/reference.ts';
import {
  badSecIn,
  badSpanWarnings,
  breaksOf,
  replacementWarnings,
  unusableChannels,
} from '../extraction/reviewed.ts';
import { checkMontage, estimateLabel, meanScores, pipelineOf } from './model-use.ts';
import type { Model } from './model.ts';

/** A session, or a file described like one. */
export type PredictionTarget = Source &
  Pick<Session, 'dataKind' | 'identity'> & { participant: string | null };

export interface PredictionRequest {
  model: Model;
  target: PredictionTarget;
  /** The same person's other sessions, for a model that needs their mean. */
  companions?: Source[];
  /** Whether to slide a long epoch along by seconds too, which costs as many times more as it has seconds. */
  bySecond?: boolean;
}

interface Interval {
  onsetSec: number;
  durationSec: number;
}

interface Estimate extends Interval {
  label: string;
  /** By class, summing to 1. They are probabilities only if the recipe calibrates them. */
  scores: number[];
  /** From a model that estimates a number, which is then also its only score. */
  value?: number;
}

export interface Prediction {
  classes: string[];
  /** Whether the classes rise, as levels of anxiety do. Conditions have no order. */
  isOrdered: boolean;
  validated: boolean;
  /** Whether the model or the signal is simulated. */
  simulated: boolean;
  /** Cut as in training. */
  epochs: Estimate[];
  /** The epochs whose signal was too bad for an estimate. */
  abstained: Interval[];
  /** Each from the epoch that ends with that second; the epochs themselves if they are no longer. */
  seconds?: Estimate[];
  /** The mean over each phase's epochs. */
  phases: (Estimate & { name: string; trial: number | null; attempt: number; complete: boolean })[];
  warnings: Words[];
}

export function modelWarnings(
  { evaluation, trainedOnPreprocessed }: Model,
  target: Pick<PredictionTarget, 'id' | 'participant' | 'preprocessed' | 'identity'>,
): Words[] {
  const warnings: Words[] = [];
  if (evaluation.selection.dataKind === 'simulated')
    warnings.push(say`This model was trained on simulated data.`);
  if (isUnchecked(evaluation))
    warnings.push(
      say`This model was imported, and its result is unchecked until it is tested on this workspace.`,
    );
  else if (!isValidated(evaluation))
    warnings.push(say`This model is not validated: it has not beaten chance on real people it had not seen.`);
  const { participant: code, identity } = target;
  const marks = identity ? [identity.visit, ...identity.person] : [];
  // A recording that is not stored has no identity.
  if (
    code !== null &&
    isAmong(identity ? evaluation : { ...evaluation, madeFrom: undefined }, { code, marks })
  )
    warnings.push(
      evaluation.madeFrom || evaluation.sessionIds.includes(target.id)
        ? say`The model was trained on this participant, so agreement with their ratings proves nothing.`
        : say`The model was trained on a participant with this code. If that is the same person, agreement with their ratings proves nothing.`,
    );
  if (evaluation.holdsWithdrawn)
    warnings.push(say`The model was trained on somebody who has withdrawn since.`);
  if (trainedOnPreprocessed && !target.preprocessed)
    warnings.push(
      say`The model was trained on signal that was cleaned elsewhere, and this recording is raw.`,
    );
  return warnings;
}

/** A recording without any phase has nothing to say where its rest is, so its start is taken. */
function restFor({
  model,
  target,
  companions = [],
}: PredictionRequest): { source: Source; span: Span; isAssumed?: true } | null {
  const { calibration } = model.evaluation;
  if (!calibration) return null;
  const usable = companions.filter((one) => fitsMontage(one, model) && one.review?.state !== 'excluded');
  const found = calibrationFor<Source>(
    target,
    usable.toSorted((a, b) =>
      'startedAt' in a && 'startedAt' in b ? inTimeOrder(a as Session, b as Session) : 0,
    ),
    calibration,
  );
  if (found) return found;
  if (target.phases.length > 0)
    throw new UserError(
      say`This model needs ${calibration.seconds} s of a baseline or of "${conditionIn(calibration)}", and this person has none.`,
    );
  return {
    source: target,
    span: {
      startSample: 0,
      sampleCount: Math.min(target.sampleCount, Math.round(calibration.seconds * target.sampleRateHz)),
    },
    isAssumed: true,
  };
}

async function referenceFor(
  { model, target, companions = [] }: PredictionRequest,
  engine: FeatureEngine,
  rest: ReturnType<typeof restFor>,
): Promise<LoadedEpoch[] | null> {
  const { relativeTo } = model.evaluation;
  if (relativeTo === 'nothing') return null;
  let epochs: LoadedEpoch[] = [];
  if (rest) epochs = await loadCalibration(engine, rest.source, rest.span, model.evaluation.recipe.epochSec);
  else if (relativeTo === 'baseline') epochs = await loadAll(engine, target, baselineSpans(target));
  else {
    const usable = companions.filter(
      (one) =>
        fitsMontage(one, model) &&
        one.review?.state !== 'excluded' &&
        unusableChannels(one, model.channels).length === 0,
    );
    for (const source of [target, ...usable])
      epochs = epochs.concat(await loadAll(engine, source, meanSpans(source)));
  }
  if (epochs.length === 0)
    throw new UserError(
      say`This model compares signal with the person’s own ${relativeTo === 'mean' ? clause`mean` : clause`baseline`}, and this recording has no usable one.`,
    );
  return epochs;
}

export async function predict(request: PredictionRequest, context: JobContext): Promise<Prediction> {
  const { model } = request;
  const target = withoutShortGaps(request.target, model.evaluation.recipe.bridgeSec);
  checkMontage(model, target);
  const unusable = unusableChannels(target, model.channels);
  if (unusable.length > 0)
    throw new UserError(
      say`The model needs ${unusable.join(', ')}, marked bad here, and there are too few good channels of known position for a replacement.`,
    );
  const whole = { startSample: 0, sampleCount: target.sampleCount };
  const { recipe, classes, selection, relativeTo } = model.evaluation;
  const { sampleRateHz } = target;
  const { engine, source } = pipelineOf(model, context);
  const rest = restFor({ ...request, target });
  const reference = await referenceFor(request, engine, rest);
  const unscored = rest?.source === target ? [rest.span] : [];
  const timed = (span: Span): Interval => ({
    onsetSec: span.startSample / sampleRateHz,
    durationSec: span.sampleCount / sampleRateHz,
  });
  const estimate = (span: Span, scores: number[]): Estimate => ({
    ...timed(span),
    label: estimateLabel(classes, scores),
    scores,
    ...(classes.length === 0 && { value: scores[0] }),
  });

  const sweep = async (
    stage: Words,
    parts: Span[],
    stepSamples?: number,
  ): Promise<{ scored: (Span & { scores: number[] })[]; left: Span[] }> => {
    const result: Awaited<ReturnType<typeof sweep>> = { scored: [], left: [] };
    for (const [done, part] of parts.flatMap((one) => continuousParts(one, unscored)).entries()) {
      context.report({ stage, done, total: parts.length });
      const { epochs, skipped } = await engine.load(target, part, stepSamples);
      result.left = result.left.concat(skipped);
      (
        await scoreEpochs(
          source,
          model.stages,
          epochs.map((epoch) => ({
            epoch,
            reference,
            place: { run: done, endSec: endOf(epoch) / sampleRateHz },
          })),
        )
      ).forEach((scores, index) => {
        const { startSample, sampleCount } = epochs[index];
        if (scores) result.scored.push({ startSample, sampleCount, scores });
        else result.left.push({ startSample, sampleCount });
      });
    }
    return result;
  };
  const { scored, left } = await sweep(say`Estimating`, spansOf(target));
  if (scored.length + left.length === 0)
    throw new UserError(say`This recording holds no unbroken epoch of ${recipe.epochSec} s.`);
  const epochs = scored.map((epoch) => estimate(epoch, epoch.scores));
  const second = Math.round(sampleRateHz);
  const slid =
    request.bySecond && recipe.epochSec > 1
      ? (await sweep(say`Estimating each second`, continuousParts(whole, breaksOf(target)), second)).scored
      : null;

  const phaseCount = target.phases.filter(({ trial }) => trial !== null).length || target.phases.length;
  const isAlone = relativeTo === 'mean' && !request.companions?.length && phaseCount < 2;
  return {
    classes,
    isOrdered: hasOrder(selection),
    validated: isValidated(model.evaluation),
    simulated: selection.dataKind === 'simulated' || target.dataKind === 'simulated',
    epochs,
    abstained: left.sort((a, b) => a.startSample - b.startSample).map(timed),
    ...(request.bySecond && {
      seconds:
        slid?.map((epoch) =>
          estimate({ startSample: endOf(epoch) - second, sampleCount: second }, epoch.scores),
        ) ?? epochs,
    }),
    phases: target.phases.flatMap((phase) => {
      const own = scored.filter(
        ({ startSample }) => startSample >= phase.startSample && startSample < endOf(phase),
      );
      if (own.length === 0) return [];
      const { name, trial, attempt, complete } = phase;
      return {
        name,
        trial,
        attempt,
        complete,
        ...estimate(phase, meanScores(own)),
      };
    }),
    warnings: [
      ...modelWarnings(model, target),
      ...(rest?.isAssumed
        ? [
            say`This recording has no baseline, so its first ${model.evaluation.calibration!.seconds} s were taken as rest, and not scored.`,
          ]
        : []),
      ...(target.review?.state === 'excluded' ? [say`This session was excluded in Review.`] : []),
      ...badSpanWarnings([badSecIn(target, [whole])], say`signal`),
      ...replacementWarnings([target], model.channels),
      ...(target.preprocessed ? [] : engine.rawWarnings),
      ...(isAlone
        ? [
            say`The model compares signal with the person’s own mean. In a recording of one condition, that says nothing.`,
          ]
        : []),
      ...(left.length > 0 ? [say`No estimate for ${countOf(left.length, 'epoch')} of bad signal.`] : []),
    ],
  };
}
