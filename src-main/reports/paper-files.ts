// The files of a write-up: the draft as .docx, each figure in each format, and the data.
import {
  AlignmentType,
  BorderStyle,
  Document,
  HeadingLevel,
  ImageRun,
  Packer,
  Paragraph,
  Table,
  TableBorders,
  TableCell,
  TableRow,
  TextRun,
  WidthType,
} from 'docx';
import { FIGURE_FORMATS } from '../../src-shared/api/statistics.ts';
import { clamp, sum } from '../../src-shared/numbers.ts';
import type { Paper } from '../../src-shared/paper/paper.ts';
import { figureFile, sizeOfSvg } from './figure-file.ts';

const RULE = { style: BorderStyle.SINGLE, size: 6, color: '000000' };
/** Word measures pictures in pixels of 96 to the inch. */
const PIXELS_PER_POINT = 96 / 72;
const MAX_WIDTH_PT = 450;
/** Of the text on A4, in twentieths of a point. */
const TEXT_WIDTH = 9000;

/** XML cannot hold control characters. */
const run = (text: string, style: { size?: number; bold?: boolean; italics?: boolean } = {}): TextRun =>
  new TextRun({ text: text.replace(/\p{Cc}/gu, ' '), ...style });

function tableOf(head: string[], rows: string[][]): Table {
  const all = [head, ...rows];
  const lengths = head.map((_, column) =>
    clamp(Math.max(...all.map((row) => row[column].length)) + 3, 12, 34),
  );
  const columnWidths = lengths.map((length) => Math.floor((TEXT_WIDTH * length) / sum(lengths)));
  return new Table({
    width: { size: TEXT_WIDTH, type: WidthType.DXA },
    columnWidths,
    borders: { ...TableBorders.NONE, top: RULE, bottom: RULE },
    rows: all.map(
      (cells, row) =>
        new TableRow({
          tableHeader: row === 0,
          cantSplit: true,
          children: cells.map(
            (text, column) =>
              new TableCell({
                width: { size: columnWidths[column], type: WidthType.DXA },
                borders: row === 0 ? { bottom: RULE } : undefined,
                children: [
                  new Paragraph({
                    alignment: column > 0 ? AlignmentType.RIGHT : undefined,
                    spacing: { before: 30, after: 30 },
                    children: [run(text, { size: 18, bold: row === 0 })],
                  }),
                ],
              }),
          ),
        }),
    ),
  });
}

function docxOf({ title, blocks }: Paper, pictures: ReadonlyMap<string, Uint8Array>): Promise<Uint8Array> {
  const children = blocks.flatMap((block): (Paragraph | Table)[] => {
    if (block.kind === 'heading')
      return [
        new Paragraph({
          heading: block.level === 1 ? HeadingLevel.HEADING_1 : HeadingLevel.HEADING_2,
          spacing: { before: 280, after: 100 },
          children: [run(block.text)],
        }),
      ];
    if (block.kind === 'text') return [new Paragraph({ children: [run(block.text)] })];
    const isTable = block.kind === 'table';
    const caption = new Paragraph({
      keepNext: isTable,
      spacing: { before: 160 },
      children: [run(block.caption, { size: 20, italics: true })],
    });
    if (isTable)
      return [
        caption,
        tableOf(block.head, block.rows),
        new Paragraph({ children: [run(block.note ?? '', { size: 18 })] }),
      ];
    const size = sizeOfSvg(block.svg);
    const [width, height] = size.map(
      (points) => points * PIXELS_PER_POINT * Math.min(1, MAX_WIDTH_PT / size[0]),
    );
    const picture = new ImageRun({
      type: 'png',
      data: pictures.get(block.name)!,
      transformation: { width, height },
      altText: { name: block.name, description: block.caption.replace(/\p{Cc}/gu, ' ') },
    });
    return [new Paragraph({ keepNext: true, alignment: AlignmentType.CENTER, children: [picture] }), caption];
  });
  return Packer.toBuffer(
    new Document({
      creator: 'Stillwave',
      styles: {
        default: {
          document: { run: { font: 'Times New Roman', size: 22 }, paragraph: { spacing: { after: 120 } } },
        },
      },
      sections: [
        { children: [new Paragraph({ heading: HeadingLevel.TITLE, children: [run(title)] }), ...children] },
      ],
    }),
  );
}

export async function paperFiles(paper: Paper): Promise<[path: string, content: string | Uint8Array][]> {
  const files: [string, string | Uint8Array][] = [...paper.files];
  const pictures = new Map<string, Uint8Array>();
  for (const { name, svg } of paper.blocks.filter((block) => block.kind === 'figure'))
    for (const format of FIGURE_FORMATS) {
      const bytes = await figureFile(svg, format);
      files.push([`figures/${name}.${format}`, bytes]);
      if (format === 'png') pictures.set(name, bytes);
    }
  return [['paper.docx', await docxOf(paper, pictures)], ...files];
}
