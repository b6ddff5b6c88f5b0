import { UserError } from '../../../src-shared/errors.ts';
import { countOf, say, type Words } from '../../../src-shared/messages/message.ts';
import { scratchWith, type ByteSource } from '../byte-source.ts';
import { isMissing, numberIn } from '../delimited/cells.ts';
import { NumberWriter, visitCells, type CellVisitor } from '../delimited/long-lines.ts';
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
    const place = (): Words => say`line ${line + 1} of ${source.name}`;
    const visitor: CellVisitor = {
      cell(cell) {
        if (line < skippedLines || column++ < skippedColumns) return;
        const value = numberIn(cell);
        if (Number.isNaN(value) && !isMissing(cell))
          throw new UserError(say`${place()} has a cell that should hold a number, but does not`);
        numbers.add(value);
      },
      endLine() {
        const count = column - skippedColumns;
        if (line >= skippedLines && count !== (width ||= count))
          throw new UserError(say`${place()} has ${countOf(count, 'value')}, where ${width} are expected`);
        [line, column] = [line + 1, 0];
      },
    };
    await visitCells(source, ' ', visitor, context);
    if (isVectorised && line - skippedLines !== channels.length)
      throw new UserError(
        say`${source.name} should have a line for each of its ${channels.length} channels. Copy it again`,
      );
    numbers.finish();
  });
}
