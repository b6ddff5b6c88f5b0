import { UserError } from '../../../src-shared/errors.ts';
import { countOf } from '../../../src-shared/text.ts';
import { type ByteSource, scratchWith } from '../byte-source.ts';
import { isMissing, numberIn } from '../delimited/cells.ts';
import { type CellVisitor, NumberWriter, visitCells } from '../delimited/long-lines.ts';
import type { OpenContext } from '../format.ts';
import type { VisionHeader } from './header.ts';

/** The samples of an ASCII data file as doubles, in the order in which they are written. */
export function numbersInText(
  source: ByteSource,
  { text, isVectorised, channels }: VisionHeader,
  context: OpenContext,
): Promise<ByteSource> {
  const { skippedLines, skippedColumns } = text!;
  return scratchWith(context.scratchFolder, source.name, async (file) => {
    const numbers = new NumberWriter(file);
    let [line, column, width] = [0, 0, isVectorised ? 0 : channels.length];
    const place = (): string => `line ${line + 1} of ${source.name}`;
    const visitor: CellVisitor = {
      cell(cell) {
        if (line < skippedLines || column++ < skippedColumns) return;
        const value = numberIn(cell);
        if (Number.isNaN(value) && !isMissing(cell))
          throw new UserError(`${place()} has a cell that should hold a number, but does not`);
        numbers.add(value);
      },
      endLine() {
        const count = column - skippedColumns;
        if (line >= skippedLines && count !== (width ||= count))
          throw new UserError(`${place()} has ${countOf(count, 'value')}, where ${width} are expected`);
        [line, column] = [line + 1, 0];
      },
    };
    await visitCells(source, ' ', visitor, context);
    if (isVectorised && line - skippedLines !== channels.length)
      throw new UserError(
        `${source.name} should have a line for each of its ${channels.length} channels. Copy it again`,
      );
    numbers.finish();
  });
}
