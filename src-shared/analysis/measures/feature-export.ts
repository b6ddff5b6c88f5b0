import { UserError } from '../../errors.ts';
import { isBodyFeature } from '../../features/body.ts';
import type { Column } from '../../features/feature.ts';
import { countOf, joined, say, type Words } from '../../messages/message.ts';
import { sum } from '../../numbers.ts';
import { seededRandom } from '../../random.ts';
import { continuousParts, endOf, type Montage, type Span } from '../../signal/signal.ts';
import { RATING } from '../../study/questionnaires/built-in.ts';
import { COHORT_TOTAL_COLUMN } from '../../study/released-keys.ts';
import { classSpans } from '../../study/session/class-spans.ts';
import { distinctVisits, hasSignal, type Session } from '../../study/session/session.ts';
import { blocksOf } from '../../study/session/timed-steps.ts';
import { conditionOf, trialsOf } from '../../study/session/trials.ts';
import { cohortTotal } from '../../study/variables/cutoffs.ts';
import { annotationTexts, countConditions } from '../../study/variables/label-counts.ts';
import {
  countOverrides,
  isExcluded,
  levelAt,
  sameCondition,
  type Bands,
} from '../../study/variables/labels.ts';
import type { Roster } from '../../study/variables/roster.ts';
import { Study } from '../../study/variables/study.ts';
import { LEVEL_TARGETS, PRESETS, SHOWN_RULE } from '../../study/variables/targets.ts';
import type { Place } from '../../study/variables/variable.ts';
import type { JobContext, Source } from '../context.ts';
import { sharedMontage } from '../evaluation/data-set.ts';
import { pickClasses } from '../evaluation/selection.ts';
import { withoutShortGaps } from '../extraction/bridge.ts';
import { spansOf } from '../extraction/chunks.ts';
import type { Extraction } from '../extraction/extraction.ts';
import { FeatureEngine, type LoadedEpoch, type Skipped } from '../extraction/feature-engine.ts';
import { omissionWarnings, undefinedWarnings } from '../extraction/omissions.ts';
import {
  badSecIn,
  badSpanWarnings,
  breaksOf,
  exclusionWarnings,
  replacementWarnings,
  twinWarnings,
  unusableChannels,
} from '../extraction/reviewed.ts';

type Cell = string | number | null;

export type ExportRequest = { extraction: Extraction; seed: number } & (
  | {
      sessions: Session[];
      bands: Bands;
      roster?: Roster;
      /** The sessions were asked for by name, so an excluded one is kept. */
      areNamed?: boolean;
      /** Adds a column for each variable of the study. */
      withVariables?: boolean;
      /** The texts for the `annotation` column; by default those drawn in Review. */
      classes?: string[];
    }
  | { file: Source }
);

export interface FeatureExport {
  /** What each epoch is, before its features. */
  keyNames: string[];
  columns: Column[];
  rows: { keys: Cell[]; values: Float64Array }[];
  /** The epochs that were cut outside gaps and bad spans, whether or not they were kept. */
  cutCount: number;
  /** Of the signal as it is stored. */
  montage: Montage;
  warnings: Words[];
}

interface Piece {
  source: Source;
  /** With its gaps and bad spans. */
  span: Span;
  keysOf: (epoch: Span) => Cell[];
}

export const HOLDS_SIMULATED = say`The table holds simulated data, which its "data" column marks.`;

/** 160 MB in memory, and about twice that as CSV. */
const MAX_VALUE_COUNT = 20_000_000;

const RATING_ITEMS = RATING.scale.items.map(({ id }) => id);
const COHORT = PRESETS.find((one) => one.kind === 'cohort')!;
const SESSION_KEYS = [
  'participant',
  'session',
  'data',
  'trial',
  'attempt',
  'phase',
  'complete',
  ...RATING_ITEMS,
  ...LEVEL_TARGETS.map(({ id }) => id),
  'condition',
  'annotation',
];

/**
 * Every phase and the class spans between them, or the whole of a session that has none. Only the attempt that counts
 * has its situation's labels, and only an epoch that lies wholly within a span has its class.
 */
function piecesOf(
  session: Session,
  bands: Bands,
  conditions: readonly string[],
  classes: readonly string[],
  moreOf: (place: Place) => Cell[],
): Piece[] {
  const [trials, blocks] = [trialsOf(session), blocksOf(session)];
  const marked = classSpans(session, classes).flatMap(({ parts, label }) =>
    parts.map((part) => ({ ...part, text: classes[label] })),
  );
  const classOf = (epoch: Span): Cell =>
    marked.find((part) => part.startSample <= epoch.startSample && endOf(epoch) <= endOf(part))?.text ?? null;
  const between =
    session.protocol.situations.length > 0 || session.phases.length > 0
      ? marked.flatMap((part) => continuousParts(part, session.phases))
      : [{ startSample: 0, sampleCount: session.sampleCount }];
  return [...session.phases, ...between].map((span, index) => {
    const phase = session.phases.at(index);
    const trial = trials.find((one) => one.trial === phase?.trial && one.attempt === phase.attempt);
    const labels = LEVEL_TARGETS.map((target) => levelAt({ session, trial }, target, bands));
    const condition = conditionOf(session) ?? blocks.find((block) => block.phase === phase)?.condition;
    const keys = [
      session.participant,
      session.id,
      session.dataKind,
      phase?.trial,
      phase?.attempt,
      phase?.name,
      phase && String(phase.complete),
      ...RATING_ITEMS.map((id) => trial?.rating?.[id]),
      ...labels,
      conditions.find((name) => sameCondition(name, condition ?? '')) ?? condition,
    ].map((cell) => cell ?? null);
    const more = moreOf({ session, trial, phase });
    return { source: session, span, keysOf: (epoch) => [...keys, classOf(epoch), ...more] };
  });
}

function plan(request: ExportRequest): {
  pieces: Piece[];
  keyNames: string[];
  montage: Pick<Source, 'channels' | 'sampleRateHz'>;
  warnings: Words[];
} {
  if ('file' in request) {
    const { file } = request;
    const unusable = unusableChannels(file, file.channels);
    const channels = file.channels.filter((name) => !unusable.includes(name));
    if (channels.length === 0 && file.channels.length > 0)
      throw new UserError(say`Every channel is marked bad.`);
    return {
      pieces: spansOf({ ...file, annotations: [] }).map((span) => ({ source: file, span, keysOf: () => [] })),
      keyNames: [],
      montage: { channels, sampleRateHz: file.sampleRateHz },
      warnings: [
        ...(unusable.length > 0 ? [say`Left out ${unusable.join(', ')}, marked bad.`] : []),
        ...replacementWarnings([file], channels),
      ],
    };
  }
  const finished = request.sessions.filter((one) => one.status !== 'recording' && hasSignal(one));
  const recorded = request.areNamed ? finished : distinctVisits(finished);
  if (recorded.length === 0)
    throw new UserError(say`There is no finished session with signal. Record one, or import recordings.`);
  const excluded = request.areNamed ? [] : recorded.filter(isExcluded);
  if (excluded.length === recorded.length)
    throw new UserError(say`Every session is excluded. Change that in Review.`);
  const { montage, sessions, warnings } = sharedMontage(
    recorded.filter((one) => !excluded.includes(one)),
    request.extraction.features.every(isBodyFeature),
  );
  warnings.push(...twinWarnings(finished.length - recorded.length), ...exclusionWarnings(excluded));
  const overrideCount = sum(
    sessions.flatMap((session) =>
      LEVEL_TARGETS.filter((one) => one.kind === 'bands' || one === SHOWN_RULE).map((target) =>
        countOverrides(session, target),
      ),
    ),
  );
  if (overrideCount > 0)
    warnings.push(say`${countOf(overrideCount, 'label was', 'labels were')} overridden in Review.`);
  if (sessions.some(({ dataKind }) => dataKind === 'simulated')) warnings.push(HOLDS_SIMULATED);
  const conditions = [
    ...countConditions(sessions).map(([label]) => label),
    ...sessions.flatMap((session) => conditionOf(session) ?? []),
  ];
  const classes = request.classes
    ? pickClasses(annotationTexts(request.sessions, 'all'), request.classes)
    : annotationTexts(sessions, 'drawn');
  const hasTotal = sessions.some((session) => cohortTotal(session, COHORT) !== null);
  const study = new Study(request.sessions, request.bands, request.roster);
  // Every other variable, unless it only repeats what the older columns hold.
  const variables = study
    .usedBy(sessions)
    .filter(
      ({ id, isDetail, source, scope }) =>
        !isDetail &&
        !SESSION_KEYS.includes(id) &&
        source !== 'protocol' &&
        scope !== 'phase' &&
        (request.withVariables ?? false),
    );
  const moreOf = (place: Place): Cell[] => [
    ...(hasTotal ? [cohortTotal(place.session, COHORT)] : []),
    ...variables.map((variable) =>
      variable.scope === 'trial' && !place.trial ? null : study.valueAt(variable, place),
    ),
  ];
  return {
    pieces: sessions.flatMap((session) => piecesOf(session, request.bands, conditions, classes, moreOf)),
    keyNames: [...SESSION_KEYS, ...(hasTotal ? [COHORT_TOTAL_COLUMN] : []), ...variables.map(({ id }) => id)],
    montage,
    warnings,
  };
}

/** A row per epoch. Steps that learn from data are fitted on all of them. */
export async function exportFeatures(request: ExportRequest, context: JobContext): Promise<FeatureExport> {
  const { extraction } = request;
  const { pieces: wanted, keyNames, montage, warnings } = plan(request);
  const badSecs = [...Map.groupBy(wanted, ({ source }) => source)].map(([source, own]) =>
    badSecIn(
      source,
      own.map(({ span }) => span),
    ),
  );
  warnings.push(...badSpanWarnings(badSecs, say`signal`));
  const pieces = wanted.flatMap((piece) => {
    const source = withoutShortGaps(piece.source, extraction.bridgeSec);
    return continuousParts(piece.span, breaksOf(source)).map((span) => ({ ...piece, source, span }));
  });
  const { channels, sampleRateHz } = montage;
  const engine = new FeatureEngine(extraction, { channels, sampleRateHz }, context);
  const epochCount = sum(
    pieces.map(({ source, span }) =>
      Math.floor(
        Math.floor(span.sampleCount / Math.round(extraction.epochSec * source.sampleRateHz)) /
          (1 - (extraction.overlap ?? 0)),
      ),
    ),
  );
  if (epochCount === 0)
    throw new UserError(
      say`There is no unbroken stretch of ${extraction.epochSec} s. Choose a shorter epoch.`,
    );
  if (epochCount * engine.fixedColumnCount > MAX_VALUE_COUNT) {
    throw new UserError(
      say`${countOf(epochCount, 'epoch')} of ${countOf(engine.fixedColumnCount, 'column')} are more than the limit of ${countOf(MAX_VALUE_COUNT, 'value')}. Choose fewer features or sessions, or a longer epoch.`,
    );
  }

  const loaded: { epoch: LoadedEpoch; keys: Cell[] }[] = [];
  const omitted: Skipped[] = [];
  for (const [done, { source, span, keysOf }] of pieces.entries()) {
    context.report({ stage: say`Computing features`, done, total: pieces.length });
    const { epochs, skipped } = await engine.load(source, span);
    for (const one of skipped) omitted.push(one);
    for (const epoch of epochs)
      loaded.push({ epoch, keys: [...keysOf(epoch), epoch.startSample / source.sampleRateHz] });
  }
  if (loaded.length === 0)
    throw new UserError(say`No epoch is left. ${joined(omissionWarnings(omitted, 0))}`);
  if (engine.learnsFromData) {
    context.report({ stage: say`Fitting`, done: 0, total: 1 });
    warnings.push(
      say`Microstate maps and repair thresholds are fitted on the whole table, so do not cross-validate on it.`,
    );
  }
  const epochs = loaded.map(({ epoch }) => epoch);
  const fitted = engine.fit(epochs, seededRandom(request.seed));
  const values = await engine.rows(epochs, fitted, (done, total) =>
    context.report({ stage: say`Computing features`, done, total }),
  );
  const rows = loaded.flatMap(({ keys }, index) => (values[index] ? { keys, values: values[index] } : []));
  const columns = engine.columns(fitted);
  warnings.push(
    ...omissionWarnings(omitted, loaded.length - rows.length),
    ...undefinedWarnings(
      rows.map((row) => row.values),
      columns,
      say`They are left empty.`,
    ),
  );
  return {
    keyNames: [...keyNames, 'onsetSec'],
    columns,
    rows,
    cutCount: loaded.length + omitted.length,
    montage: { channels, sampleRateHz },
    warnings,
  };
}
