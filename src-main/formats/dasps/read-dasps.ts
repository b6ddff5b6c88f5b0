import { createHash } from 'node:crypto';
import { UserError } from '../../../src-shared/errors.ts';
import { range } from '../../../src-shared/numbers.ts';
import type { Progress } from '../../../src-shared/pipeline/context.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import { SIX_SITUATIONS, withOptions } from '../../../src-shared/study/protocol.ts';
import { TOTAL_ITEM } from '../../../src-shared/study/questionnaire.ts';
import type { Response } from '../../../src-shared/study/session.ts';
import type { WholeSession } from '../../store/whole-session.ts';
import type { Entry } from '../archive.ts';
import { fileError, MEGABYTE } from '../files.ts';
import { MAX_TABLE_BYTES, readTable } from '../table/read-table.ts';
import { DASPS_RATE_HZ, PHASE_COUNT, PHASE_SAMPLES, readDaspsMat } from './mat.ts';
import { daspsCode, type DaspsRatings, missingAnswers, parseRatings, SITUATION_COUNT } from './ratings.ts';

export const DASPS_SOURCE = 'DASPS';

const MAX_MAT_BYTES = 32 * MEGABYTE;
const MAX_RECORDING_COUNT = 500;
const SIGNAL_FILE = /^(S\d{1,4})[\s_-]*preprocessed\.mat$/i;
const TABLE_FILE = /\.(xlsx|csv|tsv)$/i;

/** DASPS had no baseline, and does not say which theme each situation number had. */
const DASPS_PROTOCOL = withOptions(SIX_SITUATIONS, {
  baseline: false,
  situations: range(SITUATION_COUNT).map(() => ({ title: 'Unnamed', prompt: 'Not recorded.' })),
});

export function isDaspsSignal({ name }: Entry): boolean {
  return SIGNAL_FILE.test(name);
}

function responsesOf({ sam, hamaBefore, hamaAfter, mostDistressing }: DaspsRatings): Response[] {
  const answer = (form: string, trial: number | null, item: string, value?: number | string): Response[] =>
    value === undefined ? [] : [{ form, trial, attempt: 1, item, value, carried: false, sample: null }];
  return [
    ...answer('hamaBefore', null, TOTAL_ITEM, hamaBefore),
    ...[...sam]
      .sort(([a], [b]) => a - b)
      .flatMap(([trial, { valence, arousal }]) => [
        ...answer('sam', trial, 'valence', valence),
        ...answer('sam', trial, 'arousal', arousal),
      ]),
    ...answer('hamaAfter', null, TOTAL_ITEM, hamaAfter),
    ...answer('mostDistressing', null, 'note', mostDistressing),
  ];
}

function sessionOf(participant: string, samples: SampleBlock, ratings: DaspsRatings): WholeSession {
  const digest = samples.reduce((hash, channel) => hash.update(channel), createHash('sha256')).digest('hex');
  return {
    uid: `sha256:${digest}`,
    participant,
    protocol: DASPS_PROTOCOL,
    dataKind: 'measured',
    source: DASPS_SOURCE,
    preprocessed: true,
    startedAt: null,
    channels: EPOC_CHANNELS,
    sampleRateHz: DASPS_RATE_HZ,
    samples,
    phases: range(PHASE_COUNT).map((index) => ({
      name: index % 2 === 0 ? 'recitation' : 'recall',
      trial: Math.floor(index / 2) + 1,
      attempt: 1,
      startSample: index * PHASE_SAMPLES,
      sampleCount: PHASE_SAMPLES,
      complete: true,
    })),
    gaps: range(SITUATION_COUNT - 1).map((index) => ({
      startSample: (index + 1) * 2 * PHASE_SAMPLES,
      sampleCount: 0,
      reason: 'The situations were cut apart',
    })),
    annotations: [],
    responses: responsesOf(ratings),
  };
}

async function readRatings(
  tables: readonly Entry[],
  warnings: string[],
): Promise<{ name: string; ratings: Map<string, DaspsRatings> }> {
  const named = tables.filter(({ name }) => /rating/i.test(name));
  const candidates = named.length > 0 ? named : tables;
  if (candidates.length === 0) {
    throw new UserError(
      'The ratings sheet, participant_rating_public.xlsx, is missing. Choose the zip or folder that holds both it and the recordings.',
    );
  }
  const entry =
    candidates.find(({ name }) => /^participant_rating_public\.xlsx$/i.test(name)) ?? candidates[0];
  if (candidates.length > 1)
    warnings.push(`There are several tables; the ratings were read from ${entry.name}.`);
  const bytes = await entry.read(MAX_TABLE_BYTES);
  try {
    const table = await readTable(bytes);
    warnings.push(...table.warnings.map((warning) => `${entry.name}: ${warning}.`));
    const ratings = parseRatings(table.sheets);
    if (!ratings)
      throw new UserError('no row has the column names Id Participant, Id situation, valence and arousal');
    return { name: entry.name, ratings };
  } catch (error) {
    throw fileError(entry.name, error);
  }
}

/** Reads and checks everything before anything is stored. `onProgress` is awaited, and may throw to cancel. */
export async function readDasps(
  entries: readonly Entry[],
  ratingsEntry: Entry | undefined,
  onProgress: (progress: Progress) => Promise<void>,
): Promise<{ sessions: WholeSession[]; warnings: string[] }> {
  const warnings: string[] = [];
  const files = entries
    .filter(isDaspsSignal)
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  if (files.length > MAX_RECORDING_COUNT)
    throw new UserError(
      `One import can hold at most ${MAX_RECORDING_COUNT} recordings, and this has ${files.length}.`,
    );
  const sheet = await readRatings(
    ratingsEntry ? [ratingsEntry] : entries.filter(({ name }) => TABLE_FILE.test(name)),
    warnings,
  );

  const sessions: WholeSession[] = [];
  for (const [done, file] of files.entries()) {
    await onProgress({ stage: 'Reading recordings', done, total: files.length });
    const code = daspsCode(file.name.replace(SIGNAL_FILE, '$1')) ?? file.name;
    const ratings = sheet.ratings.get(code);
    if (!ratings)
      throw new UserError(`${sheet.name}: it has no rows for ${code}, whose recording is ${file.name}.`);
    const bytes = await file.read(MAX_MAT_BYTES);
    const samples = await readDaspsMat(bytes).catch((error: unknown) => {
      throw fileError(file.name, error);
    });
    const session = sessionOf(code, samples, ratings);
    const twin = sessions.find(({ uid }) => uid === session.uid);
    if (twin && twin.participant !== code)
      throw new UserError(`${file.name}: it holds the same signal as the file of ${twin.participant}.`);
    if (twin) continue;
    // Both would get the same ratings, and one person would then count as two.
    if (sessions.some(({ participant }) => participant === code))
      throw new UserError(`${file.name}: there are two different recordings of ${code}. Remove one of them.`);
    sessions.push(session);
    const missing = missingAnswers(ratings);
    if (missing.length > 0) warnings.push(`${sheet.name}: ${code} lacks ${missing.join(', ')}.`);
  }
  const unrecorded = [...sheet.ratings.keys()].filter(
    (code) => !sessions.some(({ participant }) => participant === code),
  );
  if (unrecorded.length > 0)
    warnings.push(`${sheet.name} rates ${unrecorded.join(', ')}, but no recording was found for them.`);
  return { sessions, warnings };
}
