// Where the samples of an unknown table begin, and what its columns are.
import { VOLTAGE_UNITS, type VoltageUnit } from '../../../src-shared/api/reading.ts';
import { range } from '../../../src-shared/numbers.ts';
import { electrodeName } from '../../../src-shared/signal/electrodes.ts';
import { capLabelsAmong, isElectrodeLabel, uvPerUnit } from '../channels.ts';
import { clockSec, isMissing, isNumber, isWord, numberIn } from '../delimited/cells.ts';
import { filledWidth, type Head } from '../delimited/head.ts';
import { middleOf, stepsOf } from '../series.ts';
import { streamKindOf } from '../stream-kinds.ts';

export const MARKER_NAME =
  /^(?:(?:markers?|events?|annotations?|triggers?|stim(?:ulus|ulation)?s?|phase|label|condition)[ _.]?(?:\d*|id|code|value|name|text|label|col(?:umn)?|chan(?:nel)?|stream|value[ _]?int|hardware)|(?:event|stim\w*|ttl|lsl|eeg)[ _.]?(?:marker|trigger)s?(?:[ _]?hardware)?|trig|ttl|sti ?\d+)$/i;
export const TIME_NAME =
  /^(t|(elapsed[ _]?)?time[ _]?(stamp)?s?|date[ _]?time|sec(ond)?s?|ms|milliseconds)$/i;
const NOT_EEG =
  /count|index|^(n|id|no|sample|row|trial|epoch|class|status|sync|unnamed.*)s?$|time|interpol|cq|^eq|quality|hsi|batter|acc|gyr|^mag|^mot|^pow|^pm\.|aux|e[cokm]g|gsr|eda|ppg|resp|temp|marker|trig|delta|theta|alpha|beta|gamma/i;
/** Columns of tables about people, trials or files. */
const NOT_SAMPLES =
  /^(onset|duration|latency|name|age|sex|gender|level|message|rt)$|participant|subject|patient|valen|arous|rating|score|anxiety|file|situation|session|hamilton|response/i;
const UNIT_SUFFIX =
  /^(.+?) ?(?:[([] ?([^()[\]]{1,12}?) ?[)\]]|[ _/]([uµμmn]?V|(?:micro|milli)?volts?|[muµμn]?s|m?sec|(?:milli)?seconds))$/i;

export interface TableColumn {
  column: number;
  /** Without its unit; '' if it has none. */
  name: string;
  unit: string;
  /** Of the first rows. */
  cells: string[];
  content: 'numbers' | 'clock' | 'words' | 'nothing';
}

export interface Layout {
  firstRow: number;
  columns: TableColumn[];
}

export function voltageUnitOf(unit: string): VoltageUnit | undefined {
  return VOLTAGE_UNITS.find((known) => uvPerUnit(known) === uvPerUnit(unit));
}

function contentOf(cells: string[]): TableColumn['content'] {
  const filled = cells.filter((cell) => !isMissing(cell)).slice(0, 200);
  if (filled.length === 0) return 'nothing';
  if (filled.filter(isNumber).length > filled.length / 2) return 'numbers';
  return filled.filter((cell) => clockSec(cell) >= 0).length > filled.length / 2 ? 'clock' : 'words';
}

/** 0, 1, 2… is what a data frame writes for columns without names. */
export function isNumbering(row: string[]): boolean {
  const numbers = row.filter(Boolean);
  return (
    numbers.length > 2 &&
    /^[01]$/.test(numbers[0]) &&
    numbers.every((cell, at) => cell === String(Number(numbers[0]) + at))
  );
}

const bareUnit = (cell: string): string => cell.replace(/[()[\]']/g, '');

function isUnitRow(row: string[]): boolean {
  const units = row.filter(Boolean).map(bareUnit);
  return units.filter(voltageUnitOf).length >= units.length / 2;
}

const rises = (rows: string[][], column: number): boolean =>
  stepsOf(rows.map((row) => numberIn(row[column] ?? ''))).every((step) => step > 0);

/** R writes each row's name or number in front of it, and no heading for those. */
function lacksFirstHeading(header: string[], rows: string[][], width: number): boolean {
  const top = rows.slice(0, 50);
  if (filledWidth(header) !== width - 1 || !top.every(([name]) => /^\d+$/.test(name)) || !rises(top, 0))
    return false;
  return !(TIME_NAME.test(header[0]) || NOT_EEG.test(header[0])) || rises(top, 1);
}

/** The nameless first column of OpenBCI's files, which counts to 255 and begins again. */
export function isPacketCounter({
  column,
  name,
  cells,
}: Pick<TableColumn, 'column' | 'name' | 'cells'>): boolean {
  const counts = cells.map(numberIn);
  const isByte = (count: number): boolean => Number.isInteger(count) && count >= 0 && count < 256;
  return (
    column === 0 &&
    name === '' &&
    counts.every(isByte) &&
    stepsOf(counts).filter((step) => step === 1).length > 0.9 * counts.length
  );
}

export function layoutOf({ rows }: Head): Layout | null {
  const lower = rows.slice(rows.length >> 1).slice(0, 50);
  const numberCount = middleOf(lower.map((row) => row.filter(isNumber).length));
  const usualWidth = middleOf(lower.map(filledWidth));
  const firstDense = rows.findIndex(
    (row) => row.filter(isNumber).length > numberCount / 2 && !isNumbering(row),
  );
  if (!(numberCount > 0) || firstDense < 0) return null;

  const isHeader = (row: string[]): boolean =>
    usualWidth === 1
      ? isElectrodeLabel(row[0]) || streamKindOf(row[0]) !== undefined || UNIT_SUFFIX.test(row[0])
      : !row.some(isNumber) &&
        row.filter(isWord).length >= Math.max(usualWidth - 1, numberCount > 2 ? 2 : numberCount);
  const top = rows.slice(0, firstDense);
  const last = top.findLastIndex((row) => isHeader(row) || isNumbering(row));
  const hasUnitRow = last > 0 && isUnitRow(top[last]) && isHeader(top[last - 1]);
  const written = last < 0 || isNumbering(top[last]) ? [] : top[hasUnitRow ? last - 1 : last];
  const firstRow = last < 0 ? firstDense : last + 1;
  const body = rows.slice(firstRow);

  const header = lacksFirstHeading(written, body, usualWidth) ? ['', ...written] : written;
  // An SD card recording has the three axes of its accelerometer on some rows only.
  const hasSparseAxes =
    header.length === 0 &&
    isPacketCounter({ column: 0, name: '', cells: body.map(([cell]) => cell) }) &&
    body.some((row) => filledWidth(row) === usualWidth + 3);

  const columns = range(Math.max(filledWidth(header), usualWidth + (hasSparseAxes ? 3 : 0))).map(
    (column): TableColumn => {
      const label = (header[column] ?? '')
        .normalize('NFKC')
        .replace(/^'(.+)'$/, '$1')
        .replace(/^[#%] ?|^'(?=[-+=@])/, '');
      const [, name = label, bracketed, appended] = UNIT_SUFFIX.exec(label) ?? [];
      const below = hasUnitRow ? bareUnit(top[last][column] ?? '') : '';
      const cells = body.map((row) => row[column] ?? '');
      return { column, name, unit: bracketed ?? appended ?? below ?? '', cells, content: contentOf(cells) };
    },
  );
  return { firstRow, columns };
}

/** It goes up and down, over more values than a rating scale has. */
function looksLikeSignal({ cells, content }: TableColumn): boolean {
  if (content !== 'numbers' || cells.filter(Boolean).length < cells.length / 2) return false;
  const values = cells.slice(0, 200).map(numberIn).filter(Number.isFinite);
  const steps = stepsOf(values);
  const isScale = values.every((value) => Number.isInteger(value) && value >= 0 && value <= 100);
  const isCounter = steps.filter((step) => step === steps[0]).length > 0.8 * steps.length;
  return (
    !isScale &&
    !isCounter &&
    steps.some((step) => step > 0) &&
    steps.some((step) => step < 0) &&
    new Set(values).size > 3
  );
}

function isNamedAsEeg({ name, unit, content }: TableColumn): boolean {
  if (content === 'words' || NOT_EEG.test(name) || streamKindOf(name) || MARKER_NAME.test(name)) return false;
  return unit
    ? voltageUnitOf(unit) !== undefined
    : name !== '' && (isElectrodeLabel(name) || /^(ch|chan|channel|exg)[\s._-]*(channel )?\d+$/i.test(name));
}

/** The columns that are named as EEG or, if none is, those that look like a signal. */
export function eegColumnsOf({ columns }: Layout): TableColumn[] {
  const named = columns.filter(isNamedAsEeg);
  const cap = capLabelsAmong(
    columns.flatMap(({ name, unit, content }) => (content === 'numbers' && !unit ? name : [])),
  );
  if (named.length > 0) return columns.filter((column) => named.includes(column) || cap.has(column.name));
  return columns.filter(
    (column) =>
      !column.unit &&
      !streamKindOf(column.name) &&
      ![NOT_EEG, MARKER_NAME, TIME_NAME].some((name) => name.test(column.name)) &&
      looksLikeSignal(column),
  );
}

/** Folders are scanned by content, so ratings, labels, events and logs must not pass. */
export function holdsSamples(layout: Layout): boolean {
  const { columns } = layout;
  const rowCount = columns[0].cells.length;
  const named = columns.filter(isNamedAsEeg);
  const isAboutOther = columns.some(({ name }) => NOT_SAMPLES.test(name));
  const isSurelyEeg = named.some(({ name, unit }) => unit || electrodeName(name));
  if (isSurelyEeg && !isAboutOther && columns.some(({ name }) => TIME_NAME.test(name))) return rowCount >= 2;
  const hasProse = columns.some(
    ({ name, content, cells }) =>
      content === 'words' && !MARKER_NAME.test(name) && (!name || new Set(cells).size > cells.length / 4),
  );
  const signals = eegColumnsOf(layout).filter(looksLikeSignal);
  if (hasProse) return false;
  const isOfBody = (column: TableColumn): boolean =>
    ['ecg', 'ppg', 'eda', 'breathing'].includes(streamKindOf(column.name) ?? '') &&
    column.content === 'numbers';
  if (!isAboutOther && rowCount >= 32 && columns.some(isOfBody)) return true;
  // A recording can begin flat.
  if (signals.length === 0)
    return !isAboutOther && rowCount >= 32 && named.filter(({ name }) => electrodeName(name)).length >= 4;
  if (isAboutOther) return isSurelyEeg && signals.length >= 2 && rowCount >= 32;
  return rowCount >= (named.length > 0 || columns.length > 64 ? 4 : 32);
}
