// Tells what kind of data set some files are, by their contents.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { type ImportRequest, MAX_RECORDING_COUNT } from '../../src-shared/api/import.ts';
import { UserError } from '../../src-shared/errors.ts';
import { countOf, listed } from '../../src-shared/text.ts';
import { type Archive, type Entry, fileEntry, pathParts } from '../formats/archive.ts';
import { isBids, planBids } from '../formats/bids/read-bids.ts';
import { HEAD_BYTES } from '../formats/format.ts';
import { FORMATS } from '../formats/registry.ts';
import { daspsFiles, planDasps } from './dasps.ts';
import { findLabelTable, type LabelTable, TABLE_FILE } from './label-table.ts';
import { matchRows } from './match.ts';
import type { Plan } from './plan.ts';
import { describeRated, readRatingsTable } from './ratings-table.ts';
import { type Described, planRecording } from './recording.ts';

/** Such a file that no reader recognises is damaged, and must not be passed over. */
const SURE_RECORDING = /\.([eb]df|xdf|vhdr)$/i;
const OTHER_EEG_FORMAT = /\.(set|fif|cnt|gdf|mff|easy|muse|ov|nwb|mat|xdfz|zip)$/i;
/** Samples that only their header file can explain. */
const DATA_FILE = /\.(eeg|dat)$/i;

function tableEntry(labels: string, entries: readonly Entry[]): Entry {
  if (existsSync(labels)) return fileEntry(labels);
  const ending = `/${pathParts(labels).join('/')}`;
  const found = entries.filter(({ path }) => `/${pathParts(path).join('/')}`.endsWith(ending));
  if (found.length > 1)
    throw new UserError(`${labels} could be ${found[0].path} or ${found[1].path}. Give its folder too.`);
  return found.at(0) ?? fileEntry(labels);
}

async function sortFiles(
  entries: readonly Entry[],
  tick: () => Promise<void>,
): Promise<Record<'recordings' | 'others', Entry[]>> {
  const sorted = { recordings: [] as Entry[], others: [] as Entry[] };
  for (const entry of entries) {
    await tick();
    if (SURE_RECORDING.test(entry.name)) {
      sorted.recordings.push(entry);
      continue;
    }
    // A folder may hold pipes, broken links and locked files that have nothing to do with the study.
    const head = await entry.head(HEAD_BYTES).catch((error: unknown) => {
      if (/\.(csv|txt|tsv)$/i.test(entry.name)) throw error;
      return Buffer.alloc(0);
    });
    if (FORMATS.some((format) => format.isCompanion?.(head))) continue;
    const isRecording = head.length > 0 && FORMATS.some((format) => format.recognises(head));
    sorted[isRecording ? 'recordings' : 'others'].push(entry);
  }
  return sorted;
}

function describeLabelled(
  table: LabelTable,
  recordings: Entry[],
  others: Entry[],
  warnings: string[],
): Described[] {
  const { matches, spareRows, spareFiles } = matchRows(table, recordings, others);
  const unlabelled = listed(spareFiles.map(({ name }) => name));
  if (matches.length === 0)
    throw new UserError(
      `${table.name}: no row names one of the recordings${unlabelled && ` (${unlabelled})`}.`,
    );
  warnings.push(...table.warnings);
  if (spareFiles.length > 0)
    warnings.push(
      `Left out ${countOf(spareFiles.length, 'recording')} without a label in ${table.name}: ${unlabelled}.`,
    );
  if (spareRows.length > 0)
    warnings.push(
      `${table.name} has ${countOf(spareRows.length, 'row')} without a recording: ${listed(spareRows.map(({ file }) => file))}.`,
    );
  return matches.map(({ entry, row }) => ({ entry, participant: row.participant, label: row.label }));
}

async function describe(
  archive: Archive,
  chosenTable: Entry | undefined,
  tick: () => Promise<void>,
  warnings: string[],
): Promise<Described[]> {
  if (!chosenTable && isBids(archive.entries)) {
    const bids = await planBids(archive.entries);
    warnings.push(...bids.warnings);
    return bids.recordings;
  }
  const entries = archive.entries
    .filter(({ path }) => path !== chosenTable?.path)
    .sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
  const { recordings, others } = await sortFiles(entries, tick);
  // One file alone is opened whatever it is, so that its reader can say what is wrong with it.
  if (
    recordings.length === 0 &&
    entries.length === 1 &&
    archive.chosen.size > 0 &&
    !/\.xlsx$/i.test(entries[0].name)
  )
    return [{ entry: entries[0] }];
  const unread = others.filter(
    (entry) =>
      OTHER_EEG_FORMAT.test(entry.name) ||
      (archive.chosen.has(entry) && !TABLE_FILE.test(entry.name) && !DATA_FILE.test(entry.name)),
  );
  if (unread.length > 0)
    warnings.push(`Left out what Stillwave cannot read: ${listed(unread.map(({ name }) => name))}.`);
  if (recordings.length === 0) return [];

  const ratings = chosenTable && (await readRatingsTable(chosenTable, warnings, 'any'));
  if (ratings) return describeRated(recordings, chosenTable.name, ratings);
  const table = await findLabelTable(others, chosenTable);
  if (table) return describeLabelled(table, recordings, others, warnings);
  const spare = others.filter(
    ({ name }) => /\.(csv|tsv|txt|xlsx)$/i.test(name) && !/^(readme|licen[cs]e)/i.test(name),
  );
  if (spare.length > 0)
    warnings.push(
      `Left out what is neither a recording nor a label table: ${listed(spare.map(({ name }) => name))}.`,
    );
  return recordings.map((entry) => ({ entry }));
}

export async function planImport(
  archive: Archive,
  request: ImportRequest,
  tick: () => Promise<void>,
): Promise<Plan> {
  const { entries, title } = archive;
  const table = request.labels === undefined ? undefined : tableEntry(request.labels, entries);
  if (daspsFiles(entries)) return planDasps(entries, table, request.dasps);
  if (request.dasps) throw new UserError(`${basename(request.paths[0])}: it holds no DASPS files.`);

  const warnings: string[] = [];
  const described = await describe(archive, table, tick, warnings);
  if (described.length === 0) {
    const cause = entries.some(({ name }) => /rating/i.test(name))
      ? 'there are ratings, but no recordings such as S01preprocessed.mat.'
      : `it holds no recordings that Stillwave reads (${FORMATS.map(({ name }) => name).join(', ')}).`;
    throw new UserError([`${basename(request.paths[0])}: ${cause}`, ...warnings].join(' '));
  }
  if (described.length > MAX_RECORDING_COUNT)
    throw new UserError(
      `One import can hold at most ${countOf(MAX_RECORDING_COUNT, 'recording')}, and this has ${described.length.toLocaleString('en')}.`,
    );
  // A folder of loose files may be named after the person in it.
  const source = described.some(({ participant }) => participant) ? title : null;
  return {
    source: source ?? 'File',
    recordings: described.map((one) => planRecording(one, source)),
    warnings,
  };
}
