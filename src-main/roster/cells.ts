// The cells of one column as values, as spreadsheets of different countries write them.
import { daysAfter, isDay } from '../../src-shared/study/plan/days.ts';
import { MAX_NAME_LENGTH } from '../../src-shared/study/plan/plan.ts';
import type { Declared } from '../../src-shared/study/variables/declared.ts';
import type { Value } from '../../src-shared/study/variables/variable.ts';

const MISSING = /^(|-|–|—|\.|\?|#?n\/?a|nan|null|#null!)$/i;
const MAX_LEVEL_COUNT = 20;
/** With this share of numbers or dates, the other cells are slips. */
const SURE_SHARE = 0.7;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** Without the apostrophe that keeps a spreadsheet from running a text. '' if it is missing. */
export function textOf(cell = ''): string {
  return MISSING.test(cell) ? '' : cell.replace(/^'(?=[=+\-@"]|n\/a$)/, '');
}

type Order = 'day' | 'month';

/** A time of day is dropped. A year needs its four digits. */
export function readDay(cell: string, first: Order): string | null {
  const text = cell
    .replace(/[T ]\d\d?:\d\d.*$/, '')
    .replace(/([a-z]{3})[a-z]*\.?/i, (word, name: string) =>
      MONTHS.includes(name.toLowerCase()) ? `m${MONTHS.indexOf(name.toLowerCase()) + 1}` : word,
    );
  const parts = /^(m?\d{1,4})([-/. ]) ?(m?\d{1,2})[-/., ] ?(\d{1,4})$/.exec(text);
  if (!parts) return null;
  const [, a, mark, b, c] = parts;
  const isMonthFirst = a.startsWith('m') || (first === 'month' && mark !== '.' && !b.startsWith('m'));
  const [year, month, day] = (a.length === 4 ? [a, b, c] : isMonthFirst ? [c, a, b] : [c, b, a]).map((part) =>
    part.replace('m', ''),
  );
  const iso = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isDay(iso) ? iso : null;
}

const plainNumber = (cell: string): string =>
  cell
    .normalize('NFKC')
    .replace(/[−–]/, '-')
    .replace(/(?<=\d)[ '’](?=\d{3}\b)/g, '');
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/, ',': /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/ };

function readNumber(cell: string, mark: '.' | ','): number | null {
  const plain = plainNumber(cell);
  const text = (GROUPED[mark].test(plain) ? plain.replaceAll(mark === '.' ? ',' : '.', '') : plain).replace(
    ',',
    '.',
  );
  // With a leading zero it is a code.
  return /^[+-]?((0|[1-9]\d{0,14})(\.\d*)?|\.\d+)(e[+-]?\d{1,2})?$/i.test(text) ? Number(text) : null;
}

/** A comma, if some number of the table can have it for nothing else. */
export function decimalMarkOf(cells: readonly string[]): '.' | ',' {
  return cells.some(
    (cell) =>
      cell.includes(',') &&
      /^[+-]?[\d.]*,\d+$/.test(plainNumber(cell)) &&
      !GROUPED['.'].test(plainNumber(cell)),
  )
    ? ','
    : '.';
}

export interface Typed {
  type: Declared['type'];
  /** The value of a filled cell. One that is not of the type comes back as it is, to be refused. */
  read(cell: string): Value;
  /** Its dates could have the day or the month first. */
  isAmbiguous: boolean;
}

/** `cells` are those that are filled. A few slips among numbers or dates do not make it a category, unless `isLenient`. */
export function typedColumn(
  heading: string,
  cells: readonly string[],
  mark: '.' | ',',
  wanted?: Declared['type'],
  isLenient = false,
): Typed {
  // A date that has lost its format is the days since 30 December 1899, here from 1954 to 2064.
  if (
    (wanted ?? (/date/i.test(heading) && 'date')) === 'date' &&
    cells.length > 0 &&
    cells.every((cell) => /^[2-5]\d{4}$/.test(cell))
  )
    return { type: 'date', isAmbiguous: false, read: (cell) => daysAfter('1899-12-30', Number(cell)) };
  const countOfDays = (order: Order): number => cells.filter((cell) => readDay(cell, order)).length;
  const order = countOfDays('month') > countOfDays('day') ? 'month' : 'day';
  const isAmbiguous =
    countOfDays('month') === countOfDays('day') &&
    cells.some((cell) => readDay(cell, 'day') !== readDay(cell, 'month'));
  // A cell such as 0.5 proves that this column has decimal points, whatever other columns use.
  const own = cells.some((cell) => /^[+-]?\d*\.\d+$/.test(cell) && !GROUPED[','].test(cell)) ? '.' : mark;
  const isSure = (count: number): boolean =>
    count > 0 && count >= cells.length * (isLenient ? 1 : SURE_SHARE);
  const levelCount = new Set(cells.map((cell) => cell.toLowerCase())).size;
  const isCategory =
    !/^(notes?|comments?|remarks?|remarques?|commentaires?)$/i.test(heading) &&
    cells.every(({ length }) => length <= MAX_NAME_LENGTH) &&
    (levelCount <= MAX_LEVEL_COUNT || levelCount <= cells.length / 2);
  const hasCodes = cells.some((cell) => /^0\d+$/.test(cell));
  const type =
    wanted ??
    (!hasCodes && isSure(cells.filter((cell) => readNumber(cell, own) !== null).length)
      ? 'number'
      : isSure(countOfDays(order))
        ? isAmbiguous
          ? 'text'
          : 'date'
        : isCategory
          ? 'category'
          : 'text');
  return {
    type,
    isAmbiguous: isAmbiguous && (type === 'date' || wanted === undefined),
    read: (cell) =>
      (type === 'number'
        ? readNumber(cell.replace(/^0+(?=\d+$)/, ''), own)
        : type === 'date'
          ? readDay(cell, order)
          : null) ?? cell,
  };
}
