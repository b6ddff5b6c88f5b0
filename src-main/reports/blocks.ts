// Each kind of section as blocks of known height, between which a page may break. Units are points.
import { joined, say, type Words } from '../../src-shared/messages/message.ts';
import { range, sum } from '../../src-shared/numbers.ts';
import { drawingOf, INKS, type Ink } from '../../src-shared/reports/drawing.ts';
import { hasBar, type Section, type SectionOf } from '../../src-shared/reports/sections.ts';
import type { Line, Style, Typesetter } from './typesetter.ts';

const BODY: Style = { size: 8.5, colour: INKS.text };
const CELL: Style = { size: 8, colour: INKS.text };
export const SMALL: Style = { size: 7, colour: INKS.muted };
const HEADING: Style = { size: 9.5, colour: INKS.accent, isBold: true };
const CAUTION: Style = { size: 7.5, colour: INKS.caution };
const LEADING = 1.35;
const CELL_GAP = 8;
const BAR_WIDTH = 20;
const WRITING_ROOM = 12;
/** A table never breaks, so it must fit a page. */
const MAX_ROWS = 40;

export interface Block {
  height: number;
  draw(x: number, y: number): void;
}

export interface Sheet {
  doc: PDFKit.PDFDocument;
  type: Typesetter;
  /** The most lines that a text, and the most rows that a history, may have. */
  limits: { lines: number; rows: number };
  /** Collects what was cut, in sentences. */
  cuts: Words[];
}

export function space(height: number): Block {
  return { height, draw: () => undefined };
}

export function stacked(blocks: Block[]): Block {
  return {
    height: sum(blocks.map(({ height }) => height)),
    draw(x, y) {
      for (const block of blocks) {
        block.draw(x, y);
        y += block.height;
      }
    },
  };
}

export function beside(blocks: [offset: number, block: Block][]): Block {
  return {
    height: Math.max(...blocks.map(([, { height }]) => height)),
    draw: (x, y) => blocks.forEach(([offset, block]) => block.draw(x + offset, y)),
  };
}

export function rule({ doc }: Sheet, width: number, ink: Ink, thickness = 0.5): Block {
  return {
    height: 0,
    draw: (x, y) =>
      void doc
        .moveTo(x, y)
        .lineTo(x + width, y)
        .lineWidth(thickness)
        .stroke(INKS[ink]),
  };
}

function lineBlock({ type }: Sheet, line: Line, width: number, isAtEnd: boolean): Block {
  const height = LEADING * line.style.size;
  return {
    height,
    draw: (x, y) =>
      type.upright(isAtEnd ? x + width - line.width : x, line.width, (left) =>
        type.draw(line, left, y + height / 2),
      ),
  };
}

export function paragraph(sheet: Sheet, text: Words, style: Style, width: number, isAtEnd = false): Block {
  return stacked(sheet.type.wrap(text, style, width).map((line) => lineBlock(sheet, line, width, isAtEnd)));
}

export function cautionBox(sheet: Sheet, cautions: Words[], width: number): Block {
  if (cautions.length === 0) return space(0);
  const text = paragraph(sheet, joined(cautions), CAUTION, width - 12);
  return {
    height: text.height + 11,
    draw(x, y) {
      sheet.doc.roundedRect(x, y + 3, width, text.height + 6, 2).fill(INKS['caution-soft']);
      text.draw(x + 6, y + 6);
    },
  };
}

function cut(sheet: Sheet, sentence: Words, width: number): Block {
  sheet.cuts.push(sentence);
  return cautionBox(sheet, [sentence], width);
}

function facts(sheet: Sheet, section: SectionOf<'facts'>, width: number): Block[] {
  const half = Math.ceil(section.facts.length / 2);
  const nameWidth = 86;
  const column = (own: [Words, Words][]): Block =>
    stacked(
      own.flatMap(([name, text]) => [
        beside([
          [0, paragraph(sheet, name, { ...CELL, colour: INKS.muted }, nameWidth)],
          [nameWidth, paragraph(sheet, text, CELL, width / 2 - nameWidth - 10)],
        ]),
        space(1),
      ]),
    );
  return [
    beside([
      [0, column(section.facts.slice(0, half))],
      [width / 2 + 10, column(section.facts.slice(half))],
    ]),
  ];
}

/** Spare room is shared out. Where room is short, headings wrap first, and then the widest columns. */
function columnWidths(heads: number[], headWords: number[], cells: number[], room: number): number[] {
  const least = cells.map((width, index) => Math.max(width, headWords[index]));
  const most = cells.map((width, index) => Math.max(width, heads[index]));
  const widths = sum(most) <= room ? most : least;
  if (sum(widths) <= room) return widths.map((width) => width + (room - sum(widths)) / widths.length);
  let cap = room;
  while (cap > 1 && sum(widths.map((width) => Math.min(width, cap))) > room) cap--;
  return widths.map((width) => Math.min(width, cap));
}

function table(sheet: Sheet, section: SectionOf<'table'>, width: number): Block[] {
  const { doc, type, limits } = sheet;
  const { title, columns, isHistory } = section;
  const rows = isHistory ? section.rows.slice(-limits.rows) : section.rows.slice(0, MAX_ROWS);
  const grid = rows.map(({ cells, isStrong }) =>
    columns.map((_, index) => {
      const cell = cells[index] ?? '–';
      const style = { ...CELL, isBold: isStrong };
      return hasBar(cell) ? { ...cell, style } : { text: cell, share: null, style };
    }),
  );
  const natural = (text: Words, style: Style): number => type.wrap(text, style)[0].width + 1;
  const textWidths = columns.map((_, index) =>
    Math.max(
      0,
      ...grid.map(({ [index]: { text, share, style } }) => (share === null ? 0 : natural(text, style))),
    ),
  );
  const widths = columnWidths(
    columns.map((column) => natural(column.title, SMALL)),
    columns.map((column) =>
      Math.max(
        ...type
          .textOf(column.title)
          .split(' ')
          .map((word) => natural(word, SMALL)),
      ),
    ),
    columns.map((_, index) =>
      Math.max(
        ...grid.map(
          ({ [index]: { text, share, style } }) =>
            natural(text, style) + (share === null ? 0 : BAR_WIDTH + 4),
        ),
      ),
    ),
    width - CELL_GAP * (columns.length - 1),
  );
  const row = (cells: { text: Words; share: number | null; style: Style }[], ink: Ink): Block[] => [
    space(0.7),
    beside(
      cells.flatMap(({ text, share, style }, index): [number, Block][] => {
        const left = sum(widths.slice(0, index)) + CELL_GAP * index;
        const inset =
          !columns[index].isNumber && columns[index - 1]?.isNumber
            ? Math.min(
                10,
                Math.max(
                  0,
                  widths[index] - Math.max(...grid.map((own) => natural(own[index].text, own[index].style))),
                ),
              )
            : 0;
        const words = paragraph(sheet, text, style, widths[index] - inset, columns[index].isNumber);
        if (share === null) return [[left + inset, words]];
        const draw = (x: number, y: number): void => {
          doc.rect(x, y + 3.6, BAR_WIDTH, 3.6).fill(INKS.line);
          if (share > 0) doc.rect(x, y + 3.6, BAR_WIDTH * share, 3.6).fill(INKS.accent);
        };
        return [
          [left, words],
          [left + widths[index] - textWidths[index] - BAR_WIDTH - 4, { height: 0, draw }],
        ];
      }),
    ),
    space(0.7),
    rule(sheet, width, ink),
  ];
  const total = section.rows.length;
  const sentence = isHistory
    ? say`“${title}” shows its last ${rows.length} of ${total} rows. Stillwave has them all.`
    : say`“${title}” shows its first ${rows.length} of ${total} rows. Stillwave has them all.`;
  return [
    stacked([
      ...row(
        columns.map((column) => ({ text: column.title, share: null, style: SMALL })),
        'line-strong',
      ),
      ...grid.flatMap((cells) => [
        space(section.isForWriting ? WRITING_ROOM : 0),
        ...row(cells, section.isForWriting ? 'line-strong' : 'line'),
      ]),
      ...(rows.length < total ? [cut(sheet, sentence, width)] : []),
    ]),
  ];
}

function plot({ doc, type }: Sheet, section: SectionOf<'plane' | 'series'>): Block[] {
  const { width, height, shapes } = drawingOf(section);
  const draw = (x: number, y: number): void => {
    for (const shape of shapes) {
      doc.save().translate(x, y);
      const colour = INKS[shape.ink];
      if (shape.kind === 'dot') doc.circle(shape.x, shape.y, shape.radius).fill(colour);
      else if (shape.kind === 'line') {
        shape.points.forEach((point, index) => (index === 0 ? doc.moveTo(...point) : doc.lineTo(...point)));
        if (shape.dash) doc.addContent(`[${shape.dash.join(' ')}] 0 d`);
        doc.lineWidth(shape.width).lineJoin('round').stroke(colour);
      } else {
        const [line] = type.wrap(shape.text, { size: shape.size, colour });
        doc.translate(shape.x, shape.y).rotate(shape.isUpright ? -90 : 0);
        type.draw(line, -line.width * { start: 0, middle: 0.5, end: 1 }[shape.anchor], 0);
      }
      doc.restore();
    }
  };
  return [{ height, draw: (x, y) => type.upright(x, width, (left) => draw(left, y)) }];
}

function text(sheet: Sheet, section: SectionOf<'text'>, width: number): Block[] {
  const lines = sheet.type.wrap(sheet.type.textOf(section.text).replace(/\n\s*\n/g, '\n\n'), BODY, width);
  const count = Math.min(lines.length, sheet.limits.lines);
  const sentence = say`“${section.title}” was cut after ${count} of its ${lines.length} lines. Stillwave has the whole text.`;
  return [
    ...range(count).map((index) =>
      lineBlock(sheet, lines[index], width, lines[index].isRightToLeft !== sheet.type.isMirrored),
    ),
    ...(count < lines.length ? [cut(sheet, sentence, width)] : []),
  ];
}

function bodyOf(sheet: Sheet, section: Section, width: number): Block[] {
  if (section.kind === 'facts') return facts(sheet, section, width);
  if (section.kind === 'table') return table(sheet, section, width);
  return section.kind === 'text' ? text(sheet, section, width) : plot(sheet, section);
}

/** The heading stays with the start of the body, and cautions and small print with its end. */
export function sectionBlocks(sheet: Sheet, section: Section, width: number): Block[] {
  const { title, cautions = [], notes = [] } = section;
  const blocks = bodyOf(sheet, section, width);
  blocks[0] = stacked([space(9), paragraph(sheet, title, HEADING, width), space(2), blocks[0]]);
  const small = notes.length > 0 ? [space(3), paragraph(sheet, joined(notes), SMALL, width)] : [];
  blocks.push(stacked([blocks.pop()!, cautionBox(sheet, cautions, width), ...small]));
  return blocks;
}
