// A table with a row for each channel, which is turned so that the other readers can take it.
import { MAX_CHANNEL_COUNT } from '../../../src-shared/api/reading.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { ScratchFile, scratchWith, type ByteSource } from '../byte-source.ts';
import { isMissing, numberIn } from '../delimited/cells.ts';
import { bareCell, NumberWriter, visitCells, type CellVisitor } from '../delimited/long-lines.ts';
import { HEAD_BYTES, type OpenContext, type Wrapping } from '../format.ts';
import { middleOf, stepsOf } from '../series.ts';
import { narrower } from '../text.ts';

const LEAST_SAMPLE_COUNT = 64;
const ROWS_PER_WRITE = 512;

/** The lines that are mostly numbers, by the separator that gives the most. The last may be cut short. */
function numberLinesOf(head: Buffer): { separator: string; lines: number[][] } {
  const all = narrower(head)(head)
    .toString('latin1')
    .split(/[\r\n]+/)
    .filter(Boolean);
  const cellsOf = (line: string, separator: string): number[] =>
    line
      .trim()
      .split(separator === ' ' ? /\s+/ : separator)
      .map((cell) => numberIn(bareCell(cell)));
  const long = all.slice(0, 3).reduce((a, b) => (b.length > a.length ? b : a), '');
  const separator = ['\t', ';', ',', ' '].find(
    (one) => cellsOf(long, one).filter(Number.isFinite).length >= LEAST_SAMPLE_COUNT,
  );
  const lines = separator ? all.map((line) => cellsOf(line, separator).filter(Number.isFinite)) : [];
  return { separator: separator ?? ',', lines: lines.filter((line) => line.length >= LEAST_SAMPLE_COUNT) };
}

/** A table of many channels also has long lines. There a value is nearer to the one below it than to the one beside it. */
function recognises(head: Buffer): boolean {
  const { lines } = numberLinesOf(head);
  const width = lines.at(0)?.length ?? 0;
  if (width > 2 * MAX_CHANNEL_COUNT) return true;
  if (lines.length === 0 || lines.length >= width / 2) return false;
  const beside = middleOf(lines.flatMap((line) => stepsOf(line).map(Math.abs)));
  const below = middleOf(
    lines
      .slice(1)
      .flatMap((line, at) =>
        line.slice(0, lines[at].length).map((value, column) => Math.abs(value - lines[at][column])),
      ),
  );
  return lines.length === 1 ? head.length < HEAD_BYTES : beside < below;
}

interface Line {
  name: string;
  first: number;
  count: number;
}

async function readLines(source: ByteSource, into: ScratchFile, context: OpenContext): Promise<Line[]> {
  const numbers = new NumberWriter(into);
  const lines: Line[] = [];
  let line: Line | null = null;
  let [hasWord, hasNumber] = [false, false];
  const visitor: CellVisitor = {
    cell(text) {
      const value = numberIn(text);
      const isName = line === null && Number.isNaN(value) && (text === '' || !isMissing(text));
      line ??= { name: isName ? text : '', first: numbers.count, count: 0 };
      if (isName) return;
      hasWord ||= Number.isNaN(value) && !isMissing(text);
      hasNumber ||= !Number.isNaN(value);
      numbers.add(value);
      line.count++;
    },
    endLine() {
      if (hasWord && hasNumber && lines.length > 0)
        throw new UserError(
          say`row ${lines.length + 1} of its channels has a cell that should hold a number, but does not`,
        );
      if (hasNumber && !hasWord && lines.push(line!) > MAX_CHANNEL_COUNT)
        throw new UserError(say`it has more than the limit of ${MAX_CHANNEL_COUNT} channels`);
      [line, hasWord, hasNumber] = [null, false, false];
    },
  };
  await visitCells(source, numberLinesOf(source.read(0, HEAD_BYTES)).separator, visitor, context);
  numbers.finish();
  return lines;
}

async function unwrap(source: ByteSource, context: OpenContext): Promise<ByteSource> {
  const numbers = new ScratchFile(context.scratchFolder);
  const valuesOf = ({ first }: Line, from: number, count: number): Float64Array =>
    new Float64Array(new Uint8Array(numbers.read(8 * (first + from), 8 * count)).buffer);
  try {
    let lines = await readLines(source, numbers, context);
    if (lines.length === 0) throw new UserError(say`it holds no samples`);
    // A data frame writes the numbers of its columns, and in front of each row that row's number.
    const counts = (line: Line): boolean =>
      stepsOf([...valuesOf(line, 0, Math.min(300, line.count))]).every((step) => step === 1);
    if (lines.length > 1 && !lines[0].name && counts(lines[0]))
      lines = lines
        .slice(1)
        .map((line) =>
          line.count === lines[0].count + 1
            ? { ...line, first: line.first + 1, count: line.count - 1 }
            : line,
        );
    const { count } = lines[0];
    const odd = lines.findIndex((line) => line.count !== count);
    if (odd >= 0)
      throw new UserError(
        say`its rows are channels, but row ${odd + 1} has ${lines[odd].count} values and the first has ${count}. It may be cut off`,
      );
    return await scratchWith(context.scratchFolder, source.name, async (turned) => {
      if (lines.some(({ name }) => name))
        turned.append(Buffer.from(`${lines.map(({ name }) => name).join('\t')}\n`, 'latin1'));
      for (let from = 0; from < count; from += ROWS_PER_WRITE) {
        await context.tick(0.5);
        const block = lines.map((line) => valuesOf(line, from, Math.min(ROWS_PER_WRITE, count - from)));
        turned.append(
          Buffer.from(
            Array.from(block[0], (_, at) => `${block.map((values) => values[at]).join('\t')}\n`).join(''),
          ),
        );
      }
    });
  } finally {
    numbers.close();
  }
}

export const channelRows: Wrapping = {
  extensions: [],
  recognises: (head) => !narrower(head)(head).subarray(0, 256).includes(0) && recognises(head),
  unwrap,
};
