import type { DaspsVersion } from '../../src-shared/api/import.ts';
import { UserError } from '../../src-shared/errors.ts';
import { joined, say, stock, type Words } from '../../src-shared/messages/message.ts';
import { range } from '../../src-shared/numbers.ts';
import { EPOC_CHANNELS } from '../../src-shared/signal/electrodes.ts';
import { endOf, sliceBlock } from '../../src-shared/signal/signal.ts';
import { SIX_SITUATIONS, withOptions } from '../../src-shared/study/protocol/protocol.ts';
import { layPhases } from '../../src-shared/study/session/lay-phases.ts';
import { DASPS_SOURCE, type Response } from '../../src-shared/study/session/session.ts';
import {
  DASPS_RATE_HZ,
  PHASE_COUNT,
  PHASE_SAMPLES,
  readDaspsCarried,
  readDaspsKind,
  readDaspsMat,
} from '../formats/dasps/mat.ts';
import {
  daspsCode,
  missingAnswers,
  responsesOf,
  SITUATION_COUNT,
  type DaspsRatings,
} from '../formats/dasps/ratings.ts';
import { fileError, MEGABYTE } from '../formats/files.ts';
import type { Entry } from '../formats/format.ts';
import { TABLE_FILE } from './label-table.ts';
import type { Incoming, Plan, Planned } from './plan.ts';
import { readRatingsTable } from './ratings-table.ts';
import { planRecording } from './recording.ts';

const MAX_MAT_BYTES = 32 * MEGABYTE;
const MAX_RECORDING_COUNT = 500;
const PREPROCESSED_FILE = /^(S\d{1,4})[\s_-]*preprocessed\.mat$/i;
const RAW_FILE = /^(S\d{2})\.edf$/i;
const SHEET_FILE = /^participant_rating_public\./i;

/**
 * The raw files have no markers. The authors cut the situations this many seconds apart, from the first sample, as
 * cross-correlating their cleaned phases with the raw signal shows.
 */
const STRIDES_SEC: Partial<Record<string, number>> = {
  S12: 39,
  S03: 39.5,
  S04: 39.5,
  S07: 39.5,
  S15: 39.5,
  S11: 40,
  S13: 40,
  S18: 40,
};
const USUAL_STRIDE_SEC = 45;

/** DASPS had no baseline, and does not say which theme each situation number had. */
const DASPS_PROTOCOL = withOptions(SIX_SITUATIONS, {
  baseline: false,
  situations: range(SITUATION_COUNT).map(() => ({ title: stock('Unnamed'), prompt: 'Not recorded.' })),
});

/** Null unless they are DASPS. Files such as S01.edf count only beside its other files. */
export function daspsFiles(entries: readonly Entry[]): Record<'preprocessed' | 'raw', Entry[]> | null {
  const [preprocessed, raw] = [PREPROCESSED_FILE, RAW_FILE].map((pattern) =>
    entries
      .filter(({ name }) => pattern.test(name))
      .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })),
  );
  const isDasps =
    preprocessed.length > 0 || (raw.length > 0 && entries.some(({ name }) => SHEET_FILE.test(name)));
  return isDasps ? { preprocessed, raw } : null;
}

async function openPreprocessed(entry: Entry, responses: Response[]): Promise<Incoming> {
  const bytes = await entry.read(MAX_MAT_BYTES);
  const [samples, dataKind, carried] = await Promise.all([
    readDaspsMat(bytes),
    readDaspsKind(bytes),
    readDaspsCarried(bytes),
  ]).catch((error: unknown) => {
    throw fileError(entry.name, error);
  });
  const montage = {
    channels: EPOC_CHANNELS,
    sampleRateHz: DASPS_RATE_HZ,
    sampleCount: PHASE_COUNT * PHASE_SAMPLES,
  };
  return {
    session: {
      ...montage,
      ...carried,
      protocol: DASPS_PROTOCOL,
      dataKind,
      source: DASPS_SOURCE,
      preprocessed: true,
      startedAt: null,
      phases: layPhases(DASPS_PROTOCOL, { startSec: 0 }, montage).phases,
      gaps: range(SITUATION_COUNT - 1).map((index) => ({
        startSample: (index + 1) * 2 * PHASE_SAMPLES,
        sampleCount: 0,
        reason: say`The situations were cut apart`,
      })),
      annotations: [],
      responses,
    },
    read: (span) => sliceBlock(samples, span.startSample, endOf(span)),
    warnings: [],
    close() {},
  };
}

function planRaw(entry: Entry, participant: string, responses: Response[]): Planned {
  const planned = planRecording({ entry, participant }, DASPS_SOURCE);
  const overlay = {
    protocol: SIX_SITUATIONS.id,
    baseline: false,
    startSec: 0,
    strideSec: STRIDES_SEC[participant] ?? USUAL_STRIDE_SEC,
  };
  return {
    ...planned,
    async open(_choices, context) {
      const incoming = await planned.open({ overlay }, context);
      return { ...incoming, session: { ...incoming.session, protocol: DASPS_PROTOCOL, responses } };
    },
  };
}

async function readSheet(
  tables: readonly Entry[],
  warnings: Words[],
): Promise<{ name: string; ratings: Map<string, DaspsRatings> }> {
  const named = tables.filter(({ name }) => /rating/i.test(name));
  const candidates = named.length > 0 ? named : tables;
  if (candidates.length === 0) {
    throw new UserError(
      say`The ratings sheet, participant_rating_public.xlsx, is missing. Choose the zip or folder that holds both it and the recordings.`,
    );
  }
  const entry =
    candidates.find(({ name }) => /^participant_rating_public\.xlsx$/i.test(name)) ?? candidates[0];
  if (candidates.length > 1)
    warnings.push(say`There are several tables; the ratings were read from ${entry.name}.`);
  const ratings = await readRatingsTable(entry, warnings, 'dasps');
  if (!ratings)
    throw fileError(
      entry.name,
      say`no row has the column names Id Participant, Id situation, valence and arousal`,
    );
  return { name: entry.name, ratings };
}

export async function planDasps(
  entries: readonly Entry[],
  table: Entry | undefined,
  wanted?: DaspsVersion,
): Promise<Plan> {
  const found = daspsFiles(entries)!;
  const version = wanted ?? (found.preprocessed.length > 0 ? 'preprocessed' : 'raw');
  const files = (version === 'both' ? (['preprocessed', 'raw'] as const) : [version]).flatMap((kind) => {
    const count = found[kind].length;
    if (count === 0) throw new UserError(say`There are no ${kind} DASPS files here.`);
    if (count > MAX_RECORDING_COUNT)
      throw new UserError(
        say`One import can hold at most ${MAX_RECORDING_COUNT} recordings, and this has ${count}.`,
      );
    return found[kind];
  });
  const warnings: Words[] = [];
  const sheet = await readSheet(
    table ? [table] : entries.filter(({ name }) => TABLE_FILE.test(name)),
    warnings,
  );

  const recordings = files.map((entry): Planned => {
    const isRaw = RAW_FILE.test(entry.name);
    const participant = daspsCode(entry.name.replace(isRaw ? RAW_FILE : PREPROCESSED_FILE, '$1'))!;
    const ratings = sheet.ratings.get(participant);
    if (!ratings)
      throw new UserError(
        say`${sheet.name}: it has no rows for ${participant}, whose recording is ${entry.name}.`,
      );
    const responses = responsesOf(ratings);
    if (isRaw) return planRaw(entry, participant, responses);
    return { entry, participant, label: null, open: () => openPreprocessed(entry, responses) };
  });

  const recorded = new Set(recordings.map(({ participant }) => participant));
  for (const [code, ratings] of sheet.ratings) {
    const missing = recorded.has(code) ? missingAnswers(ratings) : [];
    if (missing.length > 0) warnings.push(say`${sheet.name}: ${code} lacks ${joined(missing, ', ')}.`);
  }
  const unrecorded = [...sheet.ratings.keys()].filter((code) => !recorded.has(code));
  if (unrecorded.length > 0)
    warnings.push(say`${sheet.name} rates ${unrecorded.join(', ')}, but no recording was found for them.`);
  if (version !== 'preprocessed')
    warnings.push(
      say`The raw files have no markers. Their phases lie where the authors cut them, which is approximate.`,
    );
  return { source: DASPS_SOURCE, recordings, warnings };
}
