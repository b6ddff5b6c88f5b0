// Reads a text file of one row per sample, by a plan that its format has drawn from the top of the file.
import { MAX_CHANNEL_COUNT } from '../../../src-shared/api/reading.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { CONTROLS } from '../../../src-shared/messages/controls.ts';
import { countOf, joined, say, type Words } from '../../../src-shared/messages/message.ts';
import { firstPassing } from '../../../src-shared/numbers.ts';
import type { ByteSource } from '../byte-source.ts';
import { uniqueNames } from '../channels.ts';
import type { OpenContext } from '../format.ts';
import type { FileChannel, RecordingFile } from '../recording-file.ts';
import { middleOf } from '../series.ts';
import { Spool } from '../spool.ts';
import { narrower } from '../text.ts';
import { clockSec, isMissing, isNumber, isUnixSec, isWord, localDatesMs } from './cells.ts';
import type { Head } from './head.ts';
import { findLosses, type Clock, type Loss } from './losses.ts';
import { MarkerTrack, MAX_MARKER_COUNT, type MarkerColumn } from './markers.ts';
import { Rows } from './rows.ts';

const PIECE_BYTES = 2 ** 20;
/** The time and the counter come before the channels in the spool. */
const CLOCK_COLUMNS = 2;

export interface Column extends Pick<FileChannel, 'name' | 'kind' | 'unit' | 'holds'> {
  column: number;
  /** A value is its number less `zero`, times `scale`. */
  scale?: number;
  zero?: number;
}

export interface Plan extends Clock {
  format: string;
  head: Head;
  /** The index in `head.rows` at which samples begin. */
  firstRow: number;
  /** A row that fills more cells than this has slipped. */
  width: number;
  channels: Column[];
  /** Of every column, so that those which are not read can be named. One that is read in another way is ''. */
  names?: readonly string[];
  /** For a file with rows of several kinds. The others can still give markers. */
  isSample?(rows: Rows): boolean;
  markers: MarkerColumn[];
  counterColumn?: number;
  timeSec?(rows: Rows): number;
  /** Dated times are on the writer's wall clock, not Unix times. */
  isLocalTime?: boolean;
  /** A rate that the times contradict is then refused, where otherwise it gets a warning. */
  isRateInferred?: boolean;
  /** Rows without any EEG are events, not missing samples. */
  hasEventRows?: boolean;
  warnings?: Words[];
}

export interface Samples {
  file: RecordingFile;
  /** Markers as they stand in the rows, in the order of `plan.markers`. */
  tracks: MarkerTrack[];
  onsetSec(row: number): number;
  timeSec(row: number): number;
}

export function eegColumn(name: string, column: number): Column {
  return { name, column, kind: 'eeg', unit: 'µV' };
}

export function otherColumn(name: string, column: number, unit = ''): Column {
  return { name, column, kind: 'other', unit };
}

/** How much is written: anything at all, decimals, an exponent. */
function detailOf(cell: string): number[] {
  const lengthOf = (part: RegExp): number => part.exec(cell)?.[0].length ?? 0;
  return [lengthOf(/\d/), lengthOf(/[.,]\d*/), lengthOf(/e.*/i), lengthOf(/^\d{10}/)];
}

/** A last line without a line end is cut off if it has fewer cells, or less in its last, than the rows at the top. */
function isCutOff(cells: string[], { head, firstRow }: Plan): boolean {
  const rows = head.rows.slice(firstRow);
  if (cells.length < middleOf(rows.map((row) => row.length))) return true;
  const above = rows.map((row) => row[cells.length - 1] ?? '');
  const last = cells[cells.length - 1];
  if (above.length === 0 || !above.every(isNumber)) return false;
  const details = above.map(detailOf);
  return !isNumber(last) || detailOf(last).some((length, part) => details.every((all) => length < all[part]));
}

/** A comment, a spreadsheet's total, a lone note, or words such as units above the first sample. */
function isRemark(rows: Rows, width: number, isAtTop: boolean): boolean {
  const first = rows.text(0);
  if (/^(%|#(?![A-Z/0]+[!?]?$)|(totals?|sum|mean|average):?$)/i.test(first)) return true;
  if (clockSec(first) >= 0 || !(isAtTop || (width > 1 && rows.filledCount() === 1))) return false;
  const cells = rows.cells();
  return (cells.some(isWord) || (isAtTop && cells.includes('-'))) && !cells.some(isNumber);
}

/** Returns its warnings. */
async function fill(
  spool: Spool,
  tracks: MarkerTrack[],
  source: ByteSource,
  context: OpenContext,
  plan: Plan,
): Promise<Words[]> {
  const { channels, width, counterColumn = -1 } = plan;
  const columns = Int32Array.from(channels, ({ column }) => column);
  const scales = Float64Array.from(channels, ({ scale }) => scale ?? 1);
  const zeros = Float64Array.from(channels, ({ zero }) => zero ?? 0);
  const electrodes = channels.filter(({ kind }) => kind === 'eeg');
  const values = new Float64Array(CLOCK_COLUMNS + channels.length);
  const rows = new Rows(plan.head.separator);
  if (plan.head.rows[plan.firstRow]?.some((cell) => /:\d\d,\d+$/.test(cell))) rows.noteDecimalComma();
  const warnings: Words[] = [];
  let [toSkip, remarkCount, missingCount, untimedCount] = [plan.firstRow, 0, 0, 0];

  const take = (): void => {
    if (plan.isSample?.(rows) === false) return tracks.forEach((track) => track.note(rows, spool.rowCount));
    if (!rows.isEnded && isCutOff(rows.cells(), plan))
      return void warnings.push(say`The last line is cut off, and was left out.`);
    if (Number.isNaN(rows.number(0)) && isRemark(rows, width, spool.rowCount === 0))
      return void remarkCount++;
    if (rows.count > width && rows.filledCount() > width)
      throw new UserError(
        say`line ${rows.line} has ${rows.filledCount()} cells, but the table has ${countOf(width, 'column')}`,
      );
    for (const track of tracks) track.note(rows, spool.rowCount);
    if (plan.hasEventRows && electrodes.every(({ column }) => rows.isEmpty(column))) return;
    for (let index = 0; index < columns.length; index++) {
      const value = rows.number(columns[index]);
      values[CLOCK_COLUMNS + index] = (value - zeros[index]) * scales[index];
      if (!Number.isNaN(value) || channels[index].kind !== 'eeg') continue;
      // The cell is not quoted, as it could hold a name.
      if (!isMissing(rows.text(columns[index])))
        throw new UserError(
          say`line ${rows.line}, column ${columns[index] + 1} should hold a number, but does not`,
        );
      missingCount++;
    }
    values[0] = plan.timeSec?.(rows) ?? NaN;
    if (plan.timeSec && Number.isNaN(values[0])) untimedCount++;
    values[1] = rows.number(counterColumn);
    spool.add(values);
  };

  const narrow = narrower(source.read(0, 3));
  for (let position = 0; position < source.size; position += PIECE_BYTES) {
    await context.tick(position / source.size);
    rows.feed(narrow(source.read(position, PIECE_BYTES)), position + PIECE_BYTES >= source.size);
    while (rows.next()) if (toSkip-- <= 0) take();
  }
  if (spool.rowCount === 0) throw new UserError(say`it holds no samples`);
  rows.checkDecimalMarks();
  if (remarkCount > 0)
    warnings.push(say`Left out ${countOf(remarkCount, 'line')} of text among the samples.`);
  if (missingCount > 0) warnings.push(say`The EEG lacks ${countOf(missingCount, 'value')}.`);
  if (untimedCount > 0)
    warnings.push(
      say`The time is unreadable in ${countOf(untimedCount, 'row')}, where a gap could be missed.`,
    );
  if (tracks.some((track) => track.isOverfull))
    warnings.push(
      say`A column with more than ${MAX_MARKER_COUNT.toLocaleString('en')} markers gave no annotations.`,
    );
  return warnings;
}

function rateWarnings({ sampleRateHz, isRateInferred, jitterSec }: Plan, measuredRateHz: number): Words[] {
  const error = Math.abs(measuredRateHz / sampleRateHz - 1);
  const isExact = jitterSec === 'exact';
  const finding = say`times give ${measuredRateHz.toFixed(1)} samples a second, not ${sampleRateHz}`;
  if (isRateInferred && error > (isExact ? 0.02 : 0.15))
    throw new UserError(say`its ${finding}. Give the true rate with ${CONTROLS.rate}`);
  return error > 0.02 ? [say`The ${finding}. Samples were spaced at ${sampleRateHz} Hz.`] : [];
}

function onsetsAfter(losses: readonly Loss[], sampleRateHz: number): (row: number) => number {
  const totals = [0];
  for (const { count } of losses) totals.push(totals[totals.length - 1] + count);
  return (row) =>
    (row + totals[firstPassing(losses.length, (index) => losses[index].row > row)]) / sampleRateHz;
}

function unreadWarnings({ names = [], channels, markers, counterColumn }: Plan): Words[] {
  const read = new Set([counterColumn, ...[...channels, ...markers].map(({ column }) => column)]);
  const unread = names.filter(
    (name, column) => name !== '' && !read.has(column) && !/^time_?stamps?\b|^time_stamp_m?s$/i.test(name),
  );
  return unread.length > 0 ? [say`Columns that were not read: ${joined([...new Set(unread)], ', ')}.`] : [];
}

/** From a date with its year last, which the times themselves leave out. */
function localStart({ head, firstRow, isLocalTime }: Plan, warnings: Words[]): string | null {
  const cell = isLocalTime ? head.rows[firstRow]?.find((one) => localDatesMs(one).length > 0) : undefined;
  if (cell === undefined) return null;
  const [startMs, otherMs] = localDatesMs(cell);
  if (otherMs === undefined) return new Date(startMs).toISOString();
  warnings.push(
    say`In the date ${cell.split(/,? /)[0]}, day and month could be either way round, so the start is left unknown.`,
  );
  return null;
}

export async function readSamples(source: ByteSource, context: OpenContext, plan: Plan): Promise<Samples> {
  const { channels, sampleRateHz } = plan;
  if (!(sampleRateHz >= 1 && sampleRateHz <= 100_000))
    throw new UserError(say`it states no sample rate that can be believed. Give one with ${CONTROLS.rate}`);
  if (channels.length > MAX_CHANNEL_COUNT)
    throw new UserError(say`it has more than the limit of ${MAX_CHANNEL_COUNT} channels`);
  const spool = new Spool(context.scratchFolder, CLOCK_COLUMNS + channels.length);
  try {
    const tracks = plan.markers.map((column) => new MarkerTrack(column));
    const rowWarnings = await fill(spool, tracks, source, context, plan);
    const { losses, measuredRateHz, warnings } = await findLosses(spool, plan, context.tick);
    const onsetSec = onsetsAfter(losses, sampleRateHz);
    const timeSec = (row: number): number => spool.read([0], { startSample: row, sampleCount: 1 })[0][0];
    const isDated = isUnixSec(timeSec(0)) && timeSec(spool.rowCount - 1) !== timeSec(0);
    const start = isDated
      ? new Date(Math.round(timeSec(0) * 1000)).toISOString()
      : localStart(plan, warnings);
    const names = uniqueNames(channels.map(({ name }) => name));
    const file: RecordingFile = {
      name: source.name,
      format: plan.format,
      startedAt: start && plan.isLocalTime ? start.slice(0, -1) : start,
      channels: channels.map(({ kind, unit, holds }, index) => ({
        ...(holds && { holds }),
        name: names[index],
        kind,
        unit,
        sampleRateHz,
        sampleCount: spool.rowCount,
      })),
      annotations: tracks
        .flatMap((track) => track.markers)
        .sort((a, b) => a.row - b.row)
        .map(({ row, lastRow, text, timing }) => ({
          onsetSec: onsetSec(row) + (timing?.onsetSec ?? 0),
          durationSec:
            lastRow === row
              ? (timing?.durationSec ?? 0)
              : onsetSec(lastRow) - onsetSec(row) + 1 / sampleRateHz,
          text,
        })),
      gaps: losses.map(({ row, count }) => ({
        onsetSec: onsetSec(row - 1) + 1 / sampleRateHz,
        durationSec: count / sampleRateHz,
      })),
      warnings: [
        ...(plan.warnings ?? []),
        ...unreadWarnings(plan),
        ...rowWarnings,
        ...warnings,
        ...rateWarnings(plan, measuredRateHz),
      ],
      read: (indices, span) =>
        spool.read(
          indices.map((index) => CLOCK_COLUMNS + index),
          span,
        ),
      close: () => spool.close(),
    };
    return { file, tracks, onsetSec, timeSec };
  } catch (error) {
    spool.close();
    throw error;
  }
}
