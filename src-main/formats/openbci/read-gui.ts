import { UserError } from '../../../src-shared/errors.ts';
import { say, stock } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { clockSec, isNumber, numberIn, unixScale } from '../delimited/cells.ts';
import { columnOf, filledWidth, headOf, longHeadOf, rowWith } from '../delimited/head.ts';
import { readSamples, type Plan } from '../delimited/read-samples.ts';
import type { Format } from '../format.ts';
import { middleOf } from '../series.ts';
import { boardColumns, UNNAMED_WARNING } from './boards.ts';

const SIGNATURE = /^% ?OpenBCI Raw E[EX]G Data/i;
/** The counter and the accelerometer. */
const OTHER_COLUMN_COUNT = 4;

/** The Unix time among the last three columns, or else the time of day, which is all that version 3 wrote. */
function timeOf(row: string[], firstCandidate: number): Pick<Plan, 'timeSec' | 'isLocalTime'> {
  const from = Math.max(firstCandidate, filledWidth(row) - 3);
  for (let column = from; column < row.length; column++) {
    const scale = unixScale(numberIn(row[column]));
    if (scale) return { timeSec: (rows) => rows.number(column) * scale };
  }
  const column = row.findIndex((cell) => clockSec(cell) >= 0);
  return column < 0 ? {} : { timeSec: (rows) => clockSec(rows.text(column)), isLocalTime: true };
}

export const openBciGui: Format = {
  name: stock('OpenBCI GUI text'),
  extensions: ['.txt', '.csv'],
  recognises: (head) =>
    headOf(head)
      .rows.slice(0, 20)
      .some((row) => SIGNATURE.test(row.join(' '))),
  async open(source, context) {
    const head = longHeadOf(source);
    let firstRow = head.rows.findIndex(
      (row) => !row[0].startsWith('%') && row.filter(isNumber).length > OTHER_COLUMN_COUNT,
    );
    if (firstRow < 0) throw new UserError(say`it holds no samples`);
    const top = head.rows.slice(0, firstRow);
    const comments = top.map((row) => row.join(head.separator)).join('\n');
    const header = rowWith(top, /^sample index$/i);
    const names = top[header] ?? [];
    if (header >= 0) firstRow = header + 1;
    // One release wrote zeros in place of the column names.
    else if (/^% ?Board/im.test(comments) && head.rows[firstRow].every((cell) => !numberIn(cell))) firstRow++;

    const rows = head.rows.slice(firstRow);
    const width = filledWidth(names) || middleOf(rows.map(filledWidth));
    const typical = rows.find((row) => filledWidth(row) === width) ?? rows.at(0) ?? [];
    const stated = Number(/Number of channels ?= ?(\d+)/i.exec(comments)?.[1]);
    const named = names.filter((name) => /^E[EX]G Channel/i.test(name)).length;
    const timeCount = typical
      .slice(-2)
      .filter((cell) => clockSec(cell) >= 0 || unixScale(numberIn(cell))).length;
    const eegCount = named || stated || width - timeCount - OTHER_COLUMN_COUNT;
    const isKnown = named > 0 || stated > 0 || [4, 8, 16].includes(eegCount);
    if (!isKnown || !(eegCount < width) || (stated > 0 && stated !== eegCount))
      throw new UserError(
        say`its columns fit no OpenBCI board, or not the number of channels that it states`,
      );
    if (
      named > 0 &&
      (columnOf(names, /^sample index$/i) !== 0 ||
        !names.slice(1, named + 1).every((name, index) => name.endsWith(` ${index}`)))
    )
      throw new UserError(say`its columns are not in the order that OpenBCI writes. Use the original file`);

    const rate = /Sample Rate ?= ?(\d+([.,]\d+)?)/i.exec(comments)?.[1];
    const { file } = await readSamples(source, context, {
      format: openBciGui.name,
      head,
      firstRow,
      width,
      names: range(width).map(
        (column) => names[column] ?? (column < width - timeCount ? `Column ${column + 1}` : ''),
      ),
      ...boardColumns(eegCount, width),
      ...timeOf(typical, eegCount + 1),
      sampleRateHz: rate ? numberIn(rate) : (context.options.sampleRateHz ?? NaN),
      markers: [{ column: columnOf(names, /^marker/i) }],
      warnings: [UNNAMED_WARNING],
    });
    return /^% ?Board ?=.*Synthetic/im.test(comments) ? { ...file, dataKind: 'simulated' } : file;
  },
};
