import { UserError } from '../errors.ts';
import type { RowOrigin } from '../learning/splits.ts';
import { continuousParts, type Span } from '../signal/signal.ts';
import { quantileOf } from '../signal/statistics.ts';
import type { Source } from './chunks.ts';
import type { JobContext } from './context.ts';
import type { DataSet } from './data-set.ts';
import type { Evaluation } from './evaluation.ts';
import { FeatureEngine, type LoadedEpoch, type Skipped } from './feature-engine.ts';
import { omissionWarnings } from './omissions.ts';
import type { Recipe } from './recipe.ts';
import { badSecIn, badSpanWarnings, breaksOf } from './reviewed.ts';
import { type PersonEpoch, RowSource } from './row-source.ts';

/** The labelled epochs of a data set. Nothing in it is fitted, so it is the same for every fold. */
export interface FeatureTable {
  /** With its epoch length settled. */
  recipe: Recipe;
  source: RowSource;
  epochs: PersonEpoch[];
  origins: RowOrigin[];
  relativeTo: Evaluation['relativeTo'];
  warnings: string[];
}

function baselinePhases({ phases }: Source): Span[] {
  return phases.filter(({ name, complete }) => name === 'baseline' && complete);
}

export function baselineSpans(source: Source): Span[] {
  return baselinePhases(source).flatMap((phase) => continuousParts(phase, breaksOf(source)));
}

export async function loadAll(
  engine: FeatureEngine,
  source: Source,
  spans: readonly Span[],
): Promise<LoadedEpoch[]> {
  let epochs: LoadedEpoch[] = [];
  for (const span of spans) epochs = epochs.concat((await engine.load(source, span)).epochs);
  return epochs;
}

/** A whole phase is as long as nine in ten of them are, so that a few short ones do not shorten all. */
function settled(recipe: Recipe, { sessions, montage }: DataSet): Recipe {
  if (!recipe.wholePhase) return recipe;
  const lengths = sessions.flatMap(({ segments }) => segments.map(({ sampleCount }) => sampleCount));
  const epochSec = Math.min(
    recipe.epochSec,
    Math.max(1, Math.floor(quantileOf(lengths, 0.1) / montage.sampleRateHz)),
  );
  return { ...recipe, epochSec };
}

function referenceKind(
  { relativeTo, epochSec }: Recipe,
  { sessions, montage }: DataSet,
): Evaluation['relativeTo'] {
  const epochSamples = Math.round(epochSec * montage.sampleRateHz);
  const without = sessions.find(({ session }) =>
    baselineSpans(session).every(({ sampleCount }) => sampleCount < epochSamples),
  )?.session;
  if (relativeTo === 'baseline-or-mean') return without ? 'mean' : 'baseline';
  if (relativeTo === 'baseline' && without)
    throw new UserError(
      `Session ${without.id} of ${without.participant} has no whole baseline with an epoch of good signal. Leave it out, or make features relative to the mean.`,
    );
  return relativeTo;
}

export async function featureTable(
  given: Recipe,
  dataSet: DataSet,
  context: JobContext,
): Promise<FeatureTable> {
  const recipe = settled(given, dataSet);
  const relativeTo = referenceKind(recipe, dataSet);
  const engine = new FeatureEngine(recipe, dataSet.montage, context);
  const epochs: PersonEpoch[] = [];
  const origins: RowOrigin[] = [];
  const skipped: Skipped[] = [];
  const byPerson = new Map(
    dataSet.sessions.map(({ session }): [string, LoadedEpoch[]] => [session.participant, []]),
  );
  for (const [done, { session, segments }] of dataSet.sessions.entries()) {
    context.report({ stage: 'Computing features', done, total: dataSet.sessions.length });
    const own = byPerson.get(session.participant)!;
    const reference = {
      nothing: null,
      mean: own,
      baseline: relativeTo === 'baseline' ? await loadAll(engine, session, baselineSpans(session)) : null,
    }[relativeTo];
    for (const { startSample, sampleCount, ...origin } of segments) {
      const loaded = await engine.load(session, { startSample, sampleCount });
      for (const one of loaded.skipped) skipped.push(one);
      for (const epoch of loaded.epochs) {
        own.push(epoch);
        epochs.push({ epoch, reference });
        origins.push(origin);
      }
    }
  }
  const hasRaw = dataSet.sessions.some(({ session }) => !session.preprocessed);
  const badBaselineSecs = dataSet.sessions.map(({ session }) => badSecIn(session, baselinePhases(session)));
  const warnings = [
    ...(hasRaw ? engine.rawWarnings : []),
    ...(recipe.relativeTo.startsWith('baseline') ? badSpanWarnings(badBaselineSecs, 'baseline') : []),
    ...omissionWarnings(skipped, 0),
  ];
  const labels = [...new Set(origins.map(({ label }) => label))];
  if (labels.length === 0)
    throw new UserError(
      [`No labelled phase holds a usable, unbroken epoch of ${recipe.epochSec} s.`, ...warnings].join(' '),
    );
  if (labels.length === 1) {
    const only = dataSet.selection.classes[labels[0]];
    throw new UserError(
      `Every epoch is labelled "${only}", so there is nothing to tell apart. Try other labels or more sessions.`,
    );
  }
  return {
    recipe,
    source: new RowSource(engine, relativeTo !== 'nothing'),
    epochs,
    origins,
    relativeTo,
    warnings,
  };
}
