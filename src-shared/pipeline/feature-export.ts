import { UserError } from '../errors.ts';
import type { Column } from '../features/feature.ts';
import { sum } from '../numbers.ts';
import { seededRandom } from '../random.ts';
import { continuousParts, type Span } from '../signal/signal.ts';
import {
  countConditions,
  type HamaBands,
  sameCondition,
  SCHEMES,
  sessionLevel,
  RULES,
  trialLevel,
} from '../study/labels.ts';
import type { Session } from '../study/session.ts';
import { conditionOf, trialsOf } from '../study/trials.ts';
import { countOf } from '../text.ts';
import { type Source, spansOf } from './chunks.ts';
import type { JobContext } from './context.ts';
import { sharedMontage } from './data-set.ts';
import type { Extraction } from './extraction.ts';
import { FeatureEngine, type LoadedEpoch, type Skipped } from './feature-engine.ts';
import { omissionWarnings, undefinedWarnings } from './omissions.ts';

export type Cell = string | number | null;

export type ExportRequest = { extraction: Extraction; seed: number } & (
  { sessions: Session[]; hamaBands: HamaBands } | { file: Source }
);

export interface FeatureExport {
  /** What each epoch is, before its features. */
  keyNames: string[];
  columns: Column[];
  rows: { keys: Cell[]; values: Float64Array }[];
  warnings: string[];
}

interface Piece {
  source: Source;
  span: Span;
  keys: Cell[];
}

/** 160 MB in memory, and about twice that as CSV. */
const MAX_VALUE_COUNT = 20_000_000;

const SESSION_KEYS = [
  'participant',
  'session',
  'data',
  'trial',
  'attempt',
  'phase',
  'complete',
  'valence',
  'arousal',
  ...SCHEMES,
];

/** Every phase, or the whole of a session that has none. Only the attempt that counts has its situation's labels. */
function piecesOf(session: Session, bands: HamaBands, conditions: readonly string[]): Piece[] {
  const trials = trialsOf(session);
  const phases =
    session.protocol.situations.length > 0 || session.phases.length > 0 ? session.phases : [null];
  return phases.flatMap((phase) => {
    const trial = trials.find((one) => one.trial === phase?.trial && one.attempt === phase.attempt);
    const labels = SCHEMES.map((scheme) => {
      if (scheme === 'condition')
        return conditions.find((name) => sameCondition(name, conditionOf(session) ?? ''));
      const rule = RULES[scheme];
      return rule.unit === 'session'
        ? sessionLevel(session, rule.form, bands)
        : trial && trialLevel(session, trial, scheme, bands);
    });
    const keys = [
      session.participant,
      session.id,
      session.dataKind,
      phase?.trial,
      phase?.attempt,
      phase?.name,
      phase && String(phase.complete),
      trial?.rating?.valence,
      trial?.rating?.arousal,
      ...labels,
    ].map((cell) => cell ?? null);
    const whole = phase ?? { startSample: 0, sampleCount: session.sampleCount };
    return continuousParts(whole, session.gaps).map((span) => ({ source: session, span, keys }));
  });
}

function plan(request: ExportRequest): {
  pieces: Piece[];
  montage: Pick<Source, 'channels' | 'sampleRateHz'>;
  warnings: string[];
} {
  if ('file' in request) {
    const { file } = request;
    return {
      pieces: spansOf(file).map((span) => ({ source: file, span, keys: [] })),
      montage: file,
      warnings: [],
    };
  }
  const recorded = request.sessions.filter(
    ({ status, sampleCount }) => status !== 'recording' && sampleCount > 0,
  );
  if (recorded.length === 0)
    throw new UserError('There is no finished session with signal. Record one, or import recordings.');
  const { montage, sessions, warnings } = sharedMontage(recorded);
  if (sessions.some(({ dataKind }) => dataKind === 'simulated'))
    warnings.push('The table holds simulated data, which its "data" column marks.');
  const conditions = countConditions(sessions).map(([label]) => label);
  return {
    pieces: sessions.flatMap((session) => piecesOf(session, request.hamaBands, conditions)),
    montage,
    warnings,
  };
}

/** A row per epoch. Steps that learn from data are fitted on all of them. */
export async function exportFeatures(request: ExportRequest, context: JobContext): Promise<FeatureExport> {
  const { extraction } = request;
  const { pieces, montage, warnings } = plan(request);
  const { channels, sampleRateHz } = montage;
  const engine = new FeatureEngine(extraction, { channels, sampleRateHz }, context);
  const epochCount = sum(
    pieces.map(({ span }) => Math.floor(span.sampleCount / Math.round(extraction.epochSec * sampleRateHz))),
  );
  if (epochCount === 0)
    throw new UserError(`There is no unbroken stretch of ${extraction.epochSec} s. Choose a shorter epoch.`);
  if (epochCount * engine.fixedColumnCount > MAX_VALUE_COUNT) {
    throw new UserError(
      `${countOf(epochCount, 'epoch')} of ${countOf(engine.fixedColumnCount, 'column')} are more than the limit of ${countOf(MAX_VALUE_COUNT, 'value')}. Choose fewer features or sessions, or a longer epoch.`,
    );
  }

  const loaded: { epoch: LoadedEpoch; keys: Cell[] }[] = [];
  const omitted: Skipped[] = [];
  for (const [done, { source, span, keys }] of pieces.entries()) {
    context.report({ stage: 'Computing features', done, total: pieces.length });
    const { epochs, skipped } = await engine.load(source, span);
    for (const one of skipped) omitted.push(one);
    for (const epoch of epochs) loaded.push({ epoch, keys: [...keys, epoch.startSample / sampleRateHz] });
  }
  if (loaded.length === 0) throw new UserError(`No epoch is left. ${omissionWarnings(omitted, 0).join(' ')}`);
  if (engine.learnsFromData) {
    context.report({ stage: 'Fitting', done: 0, total: 1 });
    warnings.push(
      'Microstate maps and repair thresholds are fitted on the whole table, so do not cross-validate on it.',
    );
  }
  const epochs = loaded.map(({ epoch }) => epoch);
  const fitted = engine.fit(epochs, seededRandom(request.seed));
  const values = await engine.rows(epochs, fitted, (done, total) =>
    context.report({ stage: 'Computing features', done, total }),
  );
  const rows = loaded.flatMap(({ keys }, index) => (values[index] ? { keys, values: values[index] } : []));
  const columns = engine.columns(fitted);
  warnings.push(
    ...omissionWarnings(omitted, loaded.length - rows.length),
    ...undefinedWarnings(
      rows.map((row) => row.values),
      columns,
      'They are left empty.',
    ),
  );
  return { keyNames: [...('file' in request ? [] : SESSION_KEYS), 'onsetSec'], columns, rows, warnings };
}
