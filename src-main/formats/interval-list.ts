// A list of the times between heartbeats, as Kubios, Elite HRV, Polar's apps and Empatica write it.
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { countOf, say, stock } from '../../src-shared/messages/message.ts';
import { electrodeName } from '../../src-shared/signal/electrodes.ts';
import { endOf } from '../../src-shared/signal/signal.ts';
import { intervalsHeader } from '../../src-shared/signal/stream.ts';
import { isMissing, isUnixSec, isWord, numberIn } from './delimited/cells.ts';
import { allRowsOf, columnOf, filledWidth, headOf } from './delimited/head.ts';
import { intervalMsOf, intervalValues } from './file-streams.ts';
import { MEGABYTE } from './files.ts';
import { HEAD_BYTES, type Format } from './format.ts';
import { sampleTable } from './sample-table/read-sample-table.ts';
import { middleOf } from './series.ts';
import { INTERVALS_NAME, streamKindOf } from './stream-kinds.ts';

const USUAL_MS = { least: 250, most: 2500 };
const LEAST_COUNT = 8;
const MAX_BYTES = 64 * MEGABYTE;
const MAX_SEC = 14 * 24 * 3600;

/** A spreadsheet's error, such as #N/A or #DIV/0!, is a cell and no comment. */
const COMMENT = /^(%|#(?!N\/A$|[A-Z/0]+[!?]$))/;

interface List {
  isNamed: boolean;
  /** NaN for a cell that is no number. */
  values: number[];
  /** Seconds from the start, where Empatica gives them. */
  timesSec?: number[];
}

/** 812,5 alone on a line is one number, which a comma has split. */
const rejoined = (row: string[]): string[] =>
  row.length === 2 && /^\d+$/.test(row[0]) && /^\d+$/.test(row[1]) ? [row.join('.')] : row;

function listOf(all: string[][]): List | null {
  const rows = all.filter(([first]) => !COMMENT.test(first)).map((row) => row.slice(0, filledWidth(row)));
  const top = rows.slice(0, 20).findLastIndex((row) => columnOf(row, INTERVALS_NAME) >= 0);
  const header = rows[top] ?? [];
  const body = rows.slice(top + 1).map((row) => (header.length > 1 ? row : rejoined(row)));
  if (top < 0 && body.some((row, at) => row.length > 1 || (at === 0 && isWord(row[0])))) return null;
  // Beside a sampled signal, a column of intervals only repeats what that holds.
  if (header.some((name) => electrodeName(name) ?? (streamKindOf(name) && streamKindOf(name) !== 'rate')))
    return null;
  const column = Math.max(0, columnOf(header, INTERVALS_NAME));
  const filled = body.filter((row) => !isMissing(row[column] ?? ''));
  const values = filled.map((row) => numberIn(row[column].replace(/ ?m?s$/i, '')));
  const usualCount = values
    .map(intervalMsOf)
    .filter((ms) => ms >= USUAL_MS.least && ms <= USUAL_MS.most).length;
  if (usualCount < Math.max(LEAST_COUNT, 0.9 * values.length)) return null;
  const isTimed = column === 1 && isUnixSec(numberIn(header[0]));
  return { isNamed: top >= 0, values, ...(isTimed && { timesSec: filled.map(([sec]) => numberIn(sec)) }) };
}

export const intervalList: Format = {
  name: stock('List of beat intervals'),
  extensions: ['.txt', '.csv', '.rr', '.ibi'],
  recognises: (head) => listOf(headOf(head).rows) !== null,
  open(source, context) {
    const top = listOf(headOf(source.read(0, HEAD_BYTES)).rows)!;
    if (!top.isNamed && context.options.sampleRateHz !== undefined) return sampleTable.open(source, context);
    if (source.size > MAX_BYTES)
      throw new UserError(say`a list of beat intervals can have at most ${MAX_BYTES / MEGABYTE} MB`);
    const list = listOf(allRowsOf(source.read(0, source.size)));
    if (!list) throw new UserError(say`it begins as a list of beat intervals, but does not go on as one`);
    const usual = middleOf(list.values.filter(Number.isFinite));
    const scale = intervalMsOf(usual) / usual;
    let totalSec = 0;
    const beats = list.values
      .map((value, at): [number, number] => [
        list.timesSec?.[at] ?? (totalSec += value > 0 ? (scale * value) / 1000 : 0),
        scale * value,
      ])
      .filter(([sec, ms]) => sec >= 0 && ms > 0);
    if (beats.some(([sec]) => sec > MAX_SEC))
      throw new UserError(say`its intervals add up to more than ${MAX_SEC / 86_400} days`);
    const values = intervalValues(beats);
    const {
      channels: [name],
      unit,
      sampleRateHz,
    } = intervalsHeader('');
    const unreadCount = list.values.length - beats.length;
    return {
      name: source.name,
      format: intervalList.name,
      startedAt: null,
      channels: [{ name, kind: 'other', holds: 'intervals', unit, sampleRateHz, sampleCount: values.length }],
      annotations: [],
      gaps: [],
      warnings: [
        ...(list.isNamed
          ? []
          : [
              say`Its numbers were read as the times between heartbeats. If they are samples, give their rate (${CONTROLS.rate}).`,
            ]),
        ...(unreadCount > 0 ? [say`Left out ${countOf(unreadCount, 'line')} without an interval.`] : []),
      ],
      read: (indices, span) =>
        indices.map(() => Float64Array.from(values.subarray(span.startSample, endOf(span)))),
      close() {},
    };
  },
};
