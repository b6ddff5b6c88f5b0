import { UserError } from '../../errors.ts';
import { isBodyFeature } from '../../features/body.ts';
import type { RowOrigin } from '../../learning/splits.ts';
import { countOf, joined, say, type Words } from '../../messages/message.ts';
import { endOf, type Montage } from '../../signal/signal.ts';
import { quantileOf } from '../../signal/statistics.ts';
import { hasEeg, type Session } from '../../study/session/session.ts';
import { runTasks, type JobContext, type Packing, type Task } from '../context.ts';
import { withoutShortGaps } from '../extraction/bridge.ts';
import { FeatureEngine, type Loaded, type LoadedEpoch, type Skipped } from '../extraction/feature-engine.ts';
import { omissionWarnings } from '../extraction/omissions.ts';
import { baselinePhases, baselineSpans, loadCalibration, meanSpans } from '../extraction/reference.ts';
import { badSecIn, badSpanWarnings } from '../extraction/reviewed.ts';
import { RowSource, type PersonEpoch } from '../extraction/row-source.ts';
import { withReferences, type Calibrated } from './calibrating.ts';
import type { DataSet } from './data-set.ts';
import type { Evaluation } from './evaluation.ts';
import type { Stages } from './fit.ts';
import { engineFor, type Recipe } from './recipe.ts';

interface Extracting {
  /** With its epoch length settled. */
  recipe: Recipe;
  montage: Montage;
  relativeTo: Evaluation['relativeTo'];
}

/** What any fold needs. It holds no label. */
export interface TableData extends Extracting {
  source: RowSource;
  epochs: PersonEpoch[];
}

/** The labelled epochs of a data set. Nothing in it is fitted, so it is the same for every fold. */
export interface FeatureTable extends TableData {
  /** The same object for any labels, so that workers keep it through a permutation test. */
  data: TableData;
  context: JobContext;
  origins: RowOrigin[];
  /** The session of each epoch. */
  sessions: Session[];
  /** What a model of it needs of a recording. */
  needs: Montage;
  /** A model that is only tested, in place of folds. */
  given?: Stages;
  /** Reruns on shuffled labels end once the result can no longer be significant. */
  stopsEarly?: boolean;
  /** Is told every held-out estimate, by repeat. */
  onTested?(rounds: readonly (readonly { row: number; fold: number; scores: number[] }[])[]): void;
  warnings: Words[];
}

function withEngine(extracting: Extracting, context: JobContext): Extracting & { engine: FeatureEngine } {
  return { ...extracting, engine: engineFor(extracting.recipe, extracting.montage, context) };
}

export const TABLE_PACKING: Packing<TableData> = {
  pack: (data) => ({ ...data, source: null }),
  unpack: (data: Omit<TableData, 'source'>, context) => ({
    ...data,
    source: new RowSource(withEngine(data, context).engine, data.relativeTo !== 'nothing'),
  }),
};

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

function acrossShortGaps(given: Calibrated, bridgeSec?: number): Calibrated {
  const session = withoutShortGaps(given.session, bridgeSec);
  if (session === given.session) return given;
  const segments: Calibrated['segments'] = [];
  for (const segment of given.segments) {
    const last = segments.at(-1);
    const isBridged =
      last?.trialKey === segment.trialKey &&
      last.label === segment.label &&
      given.session.gaps.some(
        (gap) =>
          gap.startSample === endOf(last) &&
          endOf(gap) === segment.startSample &&
          !session.gaps.includes(gap),
      );
    if (isBridged) last.sampleCount = endOf(segment) - last.startSample;
    else segments.push({ ...segment });
  }
  return { session, segments };
}

function referenceKind(
  { relativeTo, epochSec, calibration }: Recipe,
  { sessions, montage }: DataSet,
): Evaluation['relativeTo'] {
  if (calibration) return 'calibration';
  const epochSamples = Math.round(epochSec * montage.sampleRateHz);
  const without = sessions.find(({ session }) =>
    baselineSpans(session).every(({ sampleCount }) => sampleCount < epochSamples),
  )?.session;
  if (relativeTo === 'baseline-or-mean') return without ? 'mean' : 'baseline';
  if (relativeTo === 'baseline' && without)
    throw new UserError(
      say`Session ${without.id} of ${without.participant} has no whole baseline with an epoch of good signal. Leave it out, or make features relative to the mean.`,
    );
  return relativeTo;
}

function streamWarnings({ features }: Recipe, { sessions }: DataSet): Words[] {
  if (!features.some(isBodyFeature)) return [];
  const countWithout = (has: (session: Session) => unknown): number =>
    sessions.filter(({ session }) => !has(session)).length;
  const [silentCount, blindCount] = [
    countWithout(({ body }) => Object.keys(body?.whole ?? {}).length),
    countWithout(hasEeg),
  ];
  if (silentCount === sessions.length && (features.every(isBodyFeature) || blindCount === sessions.length))
    throw new UserError(say`No session has a usable signal of the heart or the skin.`);
  return [
    ...(silentCount > 0
      ? [say`There is no usable signal of the heart or the skin in ${countOf(silentCount, 'session')}.`]
      : []),
    ...(blindCount > 0 && !features.every(isBodyFeature)
      ? [say`There is no EEG in ${countOf(blindCount, 'session')}.`]
      : []),
  ];
}

/** So that a worker computes while it waits for samples and for the cache. */
const SEGMENTS_AT_ONCE = 6;

export const LOAD_SESSION: Task<
  ReturnType<typeof withEngine>,
  Calibrated,
  { reference: LoadedEpoch[]; segments: Loaded[] }
> = {
  name: 'load-session',
  pack: (shared) => ({ ...shared, engine: null }),
  unpack: withEngine,
  async run({ engine, relativeTo, recipe }, { session, segments, reference: rest }) {
    const loaded: Loaded[] = [];
    for (let first = 0; first < segments.length; first += SEGMENTS_AT_ONCE) {
      const some = segments.slice(first, first + SEGMENTS_AT_ONCE);
      loaded.push(
        ...(await Promise.all(
          some.map(({ startSample, sampleCount }) => engine.load(session, { startSample, sampleCount })),
        )),
      );
    }
    if (rest)
      return {
        reference: await loadCalibration(engine, rest.source, rest.span, recipe.epochSec),
        segments: loaded,
      };
    const spans =
      relativeTo === 'baseline' ? baselineSpans(session) : relativeTo === 'mean' ? meanSpans(session) : [];
    const reference: LoadedEpoch[][] = [];
    for (const { startSample, sampleCount } of spans) {
      const at = segments.findIndex(
        (one) => one.startSample === startSample && one.sampleCount === sampleCount,
      );
      reference.push(
        (at >= 0 ? loaded[at] : await engine.load(session, { startSample, sampleCount })).epochs,
      );
    }
    return { reference: reference.flat(), segments: loaded };
  },
};

export async function featureTable(
  given: Recipe,
  chosen: DataSet,
  context: JobContext,
): Promise<FeatureTable> {
  const whole = { ...chosen, sessions: chosen.sessions.map((one) => acrossShortGaps(one, given.bridgeSec)) };
  const recipe = settled(given, whole);
  const calibrated = recipe.calibration && withReferences(whole, recipe.calibration, recipe.epochSec);
  const dataSet = { ...whole, ...(calibrated && { sessions: calibrated.sessions }) };
  const relativeTo = referenceKind(recipe, dataSet);
  const extracting = { recipe, montage: dataSet.montage, relativeTo };
  const loader = withEngine(extracting, context);
  const sessions = await runTasks(context, LOAD_SESSION, loader, dataSet.sessions, (done) =>
    context.report({ stage: say`Computing features`, done, total: dataSet.sessions.length }),
  );
  const epochs: PersonEpoch[] = [];
  const origins: RowOrigin[] = [];
  const skipped: Skipped[] = [];
  const owners: Session[] = [];
  let run = 0;
  const means = new Map(
    [...Map.groupBy(sessions, (_, index) => dataSet.sessions[index].session.participant)].map(
      ([participant, own]) => [participant, own.flatMap(({ reference }) => reference)],
    ),
  );
  for (const [index, { session, segments }] of dataSet.sessions.entries()) {
    const reference = {
      nothing: null,
      baseline: sessions[index].reference,
      calibration: sessions[index].reference,
      mean: means.get(session.participant)!,
    }[relativeTo];
    for (const [at, { participant, trialKey, label }] of segments.entries()) {
      const origin = { participant, trialKey, label };
      const loaded = sessions[index].segments[at];
      for (const one of loaded.skipped) skipped.push(one);
      run++;
      for (const epoch of loaded.epochs) {
        epochs.push({ epoch, reference, place: { run, endSec: endOf(epoch) / session.sampleRateHz } });
        owners.push(session);
        origins.push(origin);
      }
    }
  }
  const hasRaw = dataSet.sessions.some(({ session }) => !session.preprocessed);
  const badBaselineSecs = dataSet.sessions.map(({ session }) => badSecIn(session, baselinePhases(session)));
  const warnings = [
    ...(calibrated?.warnings ?? []),
    ...streamWarnings(recipe, dataSet),
    ...(hasRaw ? loader.engine.rawWarnings : []),
    ...(recipe.relativeTo.startsWith('baseline') ? badSpanWarnings(badBaselineSecs, say`baseline`) : []),
    ...omissionWarnings(skipped, 0),
  ];
  const labels = [...new Set(origins.map(({ label }) => label))];
  if (labels.length === 0)
    throw new UserError(
      joined([say`No labelled phase holds a usable, unbroken epoch of ${recipe.epochSec} s.`, ...warnings]),
    );
  if (labels.length === 1) {
    const only = dataSet.selection.classes[labels[0]] ?? labels[0];
    throw new UserError(
      say`Every epoch is labelled "${only}", so there is nothing to tell apart. Try other labels or more sessions.`,
    );
  }
  const data = { ...extracting, epochs, source: new RowSource(loader.engine, relativeTo !== 'nothing') };
  return { ...data, data, context, origins, sessions: owners, needs: loader.engine.needs, warnings };
}
