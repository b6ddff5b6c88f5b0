import { UserError } from '../../../src-shared/errors.ts';
import { say, stock, type Words } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { isNumber, isUnixSec, numberIn } from '../delimited/cells.ts';
import { filledWidth, headOf, longHeadOf, type Head } from '../delimited/head.ts';
import { readSamples } from '../delimited/read-samples.ts';
import type { Format } from '../format.ts';
import { isNumbering } from '../sample-table/layout.ts';
import { middleOf, stepsOf } from '../series.ts';
import { boardColumns, UNNAMED_WARNING } from './boards.ts';

interface Board {
  name: Words;
  /** The marker follows it, except in older files. */
  timeColumn: number;
  eegCount: number;
  sampleRateHz: number;
  isSimulated?: boolean;
  /** Tells boards of one width apart, given a column's values. */
  fits?(valuesOf: (column: number) => number[]): boolean;
}

const BOARDS: Board[] = [
  { name: say`a Ganglion`, timeColumn: 13, eegCount: 4, sampleRateHz: 200 },
  { name: say`a Cyton`, timeColumn: 22, eegCount: 8, sampleRateHz: 250 },
  {
    name: say`a Cyton with Daisy`,
    timeColumn: 30,
    eegCount: 16,
    sampleRateHz: 125,
    fits: (valuesOf) => middleOf(stepsOf(valuesOf(0))) === 2,
  },
  {
    name: say`BrainFlow's synthetic board`,
    timeColumn: 30,
    eegCount: 16,
    sampleRateHz: 250,
    isSimulated: true,
    // Column 26 is its made-up body temperature.
    fits: (valuesOf) => middleOf(stepsOf(valuesOf(0))) === 1 && Math.abs(middleOf(valuesOf(26)) - 36.6) < 1,
  },
];

function layoutOf({
  rows: all,
}: Head): { board: Board; firstRow: number; width: number; first: number } | undefined {
  const firstRow = all.findIndex((row) => row.filter(isNumber).length > 10 && !isNumbering(row));
  if (firstRow < 0) return undefined;
  const rows = all.slice(firstRow, firstRow + 50);
  const width = middleOf(rows.map(filledWidth));
  // Column names make it some other table. pandas numbers the columns, and may put an index in front of them.
  const above = all[firstRow - 1] ?? [];
  if (above.filter(Boolean).length > width / 2 && !isNumbering(above)) return undefined;
  const first = Number(isNumbering(above) && above[0] === '');
  const valuesOf = (column: number): number[] =>
    rows.map((row) => numberIn(row[first + column] ?? '')).filter(Number.isFinite);
  if (!valuesOf(0).every((count) => Number.isInteger(count) && count >= 0 && count < 256)) return undefined;
  const board = BOARDS.find(
    ({ timeColumn, fits }) =>
      [1, 2].includes(width - first - timeColumn) &&
      isUnixSec(middleOf(valuesOf(timeColumn))) &&
      (fits?.(valuesOf) ?? true),
  );
  return board && { board, firstRow, width, first };
}

export const brainFlow: Format = {
  name: stock('BrainFlow CSV'),
  extensions: ['.csv'],
  recognises: (head) => layoutOf(headOf(head)) !== undefined,
  async open(source, context) {
    const head = longHeadOf(source);
    const layout = layoutOf(head);
    if (!layout) throw new UserError(say`its columns fit no board that Stillwave knows`);
    const { board, firstRow, width, first } = layout;
    const timeColumn = first + board.timeColumn;
    const sampleRateHz = context.options.sampleRateHz ?? board.sampleRateHz;
    const { file } = await readSamples(source, context, {
      format: brainFlow.name,
      head,
      firstRow,
      width,
      ...boardColumns(board.eegCount, width, first),
      names: range(timeColumn).map((column) => (column < first ? '' : `Column ${column + 1}`)),
      sampleRateHz,
      isRateInferred: context.options.sampleRateHz === undefined,
      timeSec: (rows) => rows.number(timeColumn),
      markers: [{ column: timeColumn + 1 }],
      warnings: [
        say`The file names no board. Its columns fit ${board.name}, and it was read at ${sampleRateHz} Hz.`,
        UNNAMED_WARNING,
      ],
    });
    return board.isSimulated ? { ...file, dataKind: 'simulated' } : file;
  },
};
