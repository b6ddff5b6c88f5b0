// Tells what kind of data set some files are, by their contents.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import {
  MAX_RECORDING_COUNT,
  type AssignedColumns,
  type ImportRequest,
  type LabelColumns,
} from '../../src-shared/api/import.ts';
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import {
  clause,
  countOf,
  joined,
  keyOfWords,
  listed,
  say,
  stock,
  type Words,
} from '../../src-shared/messages/message.ts';
import { nameSchema } from '../../src-shared/study/plan/plan.ts';
import { fileEntry, pathParts, type Archive } from '../formats/archive.ts';
import { isBids, planBids } from '../formats/bids/read-bids.ts';
import { HEAD_BYTES, type Entry } from '../formats/format.ts';
import { matFile } from '../formats/mat/read-mat.ts';
import { FORMATS } from '../formats/registry.ts';
import { unreadFormatOf } from '../formats/unread.ts';
import { channelRows } from '../formats/wrappings/channel-rows.ts';
import { unpackedHead } from '../formats/wrappings/gzip.ts';
import { workbook, workbookHoldsSamples } from '../formats/wrappings/workbook.ts';
import { textOf } from '../roster/cells.ts';
import { visitColumnIn } from '../roster/value-table.ts';
import { bidsFacts } from './bids-facts.ts';
import { daspsFiles, planDasps } from './dasps.ts';
import type { FactTable } from './facts.ts';
import { findLabelTable, NOTES_FILE, TABLE_FILE, type LabelRow, type LabelTable } from './label-table.ts';
import { matchRows } from './match.ts';
import type { Plan } from './plan.ts';
import { describeRated, readRatingsTable } from './ratings-table.ts';
import { planRecording, type Described } from './recording.ts';

/** Such a file that no reader recognises is damaged, and must not be passed over. */
const SURE_RECORDING = /\.([eb]df|xdfz?|[av]hdr|set|fif)(\.gz)?$/i;
const OTHER_EEG_FORMAT = /\.(cnt|gdf|mff|cdt|easy|muse|ov|nwb|mat|zip)$/i;
/** Samples that only their header file can explain. */
const DATA_FILE = /\.(eeg|dat|fdt|amrk)$/i;

function tableEntry(labels: string, entries: readonly Entry[]): Entry {
  if (existsSync(labels)) return fileEntry(labels);
  const ending = `/${pathParts(labels).join('/')}`;
  const found = entries.filter(({ path }) => `/${pathParts(path).join('/')}`.endsWith(ending));
  if (found.length > 1)
    throw new UserError(say`${labels} could be ${found[0].path} or ${found[1].path}. Give its folder too.`);
  return found.at(0) ?? fileEntry(labels);
}

type Sorted = Record<'recordings' | 'others', Entry[]>;

async function sortFiles(
  entries: readonly Entry[],
  chosen: ReadonlySet<Entry>,
  tick: () => Promise<void>,
): Promise<Sorted> {
  const kindOf = async (entry: Entry): Promise<'recording' | 'container' | 'other' | null> => {
    if (SURE_RECORDING.test(entry.name)) return 'recording';
    // A folder may hold pipes, broken links and locked files that have nothing to do with the study.
    const packed = await entry.head(HEAD_BYTES).catch((error: unknown) => {
      if (/\.(csv|txt|tsv)$/i.test(entry.name)) throw error;
      return Buffer.alloc(0);
    });
    const head = unpackedHead(packed);
    if (FORMATS.some((format) => format.isCompanion?.(head))) return null;
    if (
      head.length === 0 ||
      (DATA_FILE.test(entry.name) && entry.siblings().some(({ name }) => /\.([av]hdr|set)$/i.test(name)))
    )
      return 'other';
    if (matFile.recognises(head)) return 'container';
    if (workbook.recognises(head)) return (await workbookHoldsSamples(entry)) ? 'container' : 'other';
    return [...FORMATS, channelRows].some((format) => format.recognises(head)) ? 'recording' : 'other';
  };
  const kinds = new Map<Entry, Awaited<ReturnType<typeof kindOf>>>();
  for (const entry of entries) {
    await tick();
    kinds.set(entry, await kindOf(entry));
  }
  // Beside other recordings, a MAT-file or a workbook of numbers more often holds results.
  const hasPlain = [...kinds.values()].includes('recording');
  const isRecording = (entry: Entry): boolean =>
    kinds.get(entry) === 'recording' ||
    (kinds.get(entry) === 'container' && (!hasPlain || chosen.has(entry)));
  return {
    recordings: entries.filter(isRecording),
    others: entries.filter((entry) => kinds.get(entry) && !isRecording(entry)),
  };
}

function unreadWarnings(unread: readonly Entry[]): Words[] {
  const adviceOf = ({ name }: Entry): Words | undefined =>
    /\.mat$/i.test(name)
      ? say`If a MAT-file is a recording, import it by itself`
      : unreadFormatOf(name, Buffer.alloc(0));
  return [...Map.groupBy(unread, (one) => keyOfWords(adviceOf(one))).values()].map((same) => {
    const advice = adviceOf(same[0]);
    const names = listed(same.map(({ name }) => name));
    return say`Left out what Stillwave cannot read: ${names}.${advice ? clause` ${advice}.` : clause``}`;
  });
}

function describeLabelled(
  table: LabelTable,
  recordings: Entry[],
  others: Entry[],
  warnings: Words[],
  facts: FactTable[],
): Described[] {
  const { matches, spareRows, spareFiles } = matchRows(table, recordings, others);
  const unlabelled = listed(spareFiles.map(({ name }) => name));
  if (matches.length === 0)
    throw new UserError(
      say`${table.name}: no row names one of the recordings${unlabelled && say` (${unlabelled})`}.`,
    );
  warnings.push(...table.warnings);
  if (spareFiles.length > 0)
    warnings.push(
      say`Left out ${countOf(spareFiles.length, 'recording')} without a label in ${table.name}: ${unlabelled}.`,
    );
  if (spareRows.length > 0)
    warnings.push(
      say`${table.name} has ${countOf(spareRows.length, 'row')} without a recording: ${listed(spareRows.map(({ file }) => file))}.`,
    );
  const visit = visitColumnIn(table.others);
  const visitOfRow = ({ cells }: LabelRow): string | undefined =>
    nameSchema.safeParse(textOf(cells[visit?.index ?? -1]).replace(/^ses-(?=.)/, '')).data;
  facts.push({
    name: table.name,
    columns: table.others.filter((column) => column !== visit),
    rows: matches.map(({ entry, row }) => ({ ...row, path: entry.path })),
    hasVisits: visit !== undefined,
    visitHeading: visit?.heading,
  });
  return matches.map(({ entry, row }) => ({
    entry,
    visitName: visitOfRow(row),
    participant: row.participant || null,
    label: row.label || null,
  }));
}

async function describe(
  archive: Archive,
  chosenTable: Entry | undefined,
  assigned: AssignedColumns | undefined,
  tick: () => Promise<void>,
  warnings: Words[],
): Promise<{ described: Described[]; table?: LabelColumns; facts?: FactTable[] }> {
  if (!chosenTable && isBids(archive.entries)) {
    const bids = await planBids(archive.entries);
    warnings.push(...bids.warnings);
    return { described: bids.recordings, facts: await bidsFacts(bids, warnings) };
  }
  const entries = archive.entries
    .filter(({ path }) => path !== chosenTable?.path)
    .sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
  const { recordings, others } = await sortFiles(entries, archive.chosen, tick);
  // One file alone is opened whatever it is, so that its reader can say what is wrong with it.
  if (
    recordings.length === 0 &&
    entries.length === 1 &&
    archive.chosen.size > 0 &&
    !/\.xlsx$/i.test(entries[0].name)
  )
    return { described: [{ entry: entries[0] }] };
  const unread = others.filter(
    (entry) =>
      OTHER_EEG_FORMAT.test(entry.name) ||
      (archive.chosen.has(entry) && !TABLE_FILE.test(entry.name) && !DATA_FILE.test(entry.name)),
  );
  if (recordings.length === 0) {
    warnings.push(...unreadWarnings(unread));
    return { described: [] };
  }

  const ratings = chosenTable && !assigned && (await readRatingsTable(chosenTable, warnings, 'any'));
  const table = ratings ? null : await findLabelTable(others, { files: recordings, assigned }, chosenTable);
  const isLabelled = table !== null && table.doubt === undefined;
  const facts: FactTable[] = [];
  const described: Described[] = ratings
    ? describeRated(recordings, chosenTable.name, ratings)
    : isLabelled
      ? describeLabelled(table, recordings, others, warnings, facts)
      : recordings.map((entry) => ({ entry }));
  warnings.unshift(
    ...unreadWarnings(unread.filter((entry) => !described.some((one) => one.entry === entry))),
  );
  const spare = others.filter(
    ({ name }) => TABLE_FILE.test(name) && !NOTES_FILE.test(name) && name !== table?.name,
  );
  if (table && !isLabelled)
    warnings.push(
      say`${table.name} was not used. To take labels from it, say which column is which (${CONTROLS.labelsAndColumns}).`,
    );
  if (spare.length > 0 && !ratings && !isLabelled)
    warnings.push(
      say`Left out what is neither a recording nor a label table: ${listed(spare.map(({ name }) => name))}.`,
    );
  return { described, table: table?.columns, facts };
}

export async function planImport(
  archive: Archive,
  request: ImportRequest,
  tick: () => Promise<void>,
): Promise<Plan> {
  const { entries, title } = archive;
  const table = request.labels === undefined ? undefined : tableEntry(request.labels, entries);
  if (daspsFiles(entries)) return planDasps(entries, table, request.dasps);
  if (request.dasps) throw new UserError(say`${basename(request.paths[0])}: it holds no DASPS files.`);

  const warnings: Words[] = [];
  const {
    described,
    table: columns,
    facts,
  } = await describe(archive, table, request.columns, tick, warnings);
  if (request.columns && !columns)
    warnings.push(
      say`The columns that were given (${CONTROLS.columns}) have no effect: there is no label table.`,
    );
  if (described.length === 0) {
    const cause = entries.some(({ name }) => /rating/i.test(name))
      ? say`there are ratings, but no recordings such as S01preprocessed.mat.`
      : say`it holds no recordings that Stillwave reads (${joined(
          FORMATS.map(({ name }) => name),
          ', ',
        )}).`;
    throw new UserError(joined([say`${basename(request.paths[0])}: ${cause}`, ...warnings]));
  }
  if (described.length > MAX_RECORDING_COUNT)
    throw new UserError(
      say`One import can hold at most ${countOf(MAX_RECORDING_COUNT, 'recording')}, and this has ${described.length.toLocaleString('en')}.`,
    );
  // A folder of loose files may be named after the person in it.
  const source = described.some(({ participant }) => participant) ? title : null;
  return {
    source: source ?? stock('File'),
    recordings: described.map((one) => planRecording(one, source)),
    table: columns,
    facts,
    warnings,
  };
}
