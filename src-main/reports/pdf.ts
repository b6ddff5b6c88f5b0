import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import manifest from '../../package.json' with { type: 'json' };
import { localeOf, type Language } from '../../src-shared/messages/languages.ts';
import { clause, joined, listed, say, styled, type Words } from '../../src-shared/messages/message.ts';
import { word } from '../../src-shared/messages/wording.ts';
import { range } from '../../src-shared/numbers.ts';
import { INKS } from '../../src-shared/reports/drawing.ts';
import { groupsOf, RESEARCH_USE, type Summary } from '../../src-shared/reports/sections.ts';
import { voiceOf } from '../voices.ts';
import {
  beside,
  cautionBox,
  paragraph,
  rule,
  sectionBlocks,
  SMALL,
  space,
  stacked,
  type Block,
  type Sheet,
} from './blocks.ts';
import { Typesetter } from './typesetter.ts';

export interface Pdf {
  bytes: Uint8Array;
  pageCount: number;
  warnings: Words[];
}

// A4, in points.
const MARGIN = 42;
const WIDTH = 595.28 - 2 * MARGIN;
const TOP = 34;
const FOOTER_TOP = 797;
const COLUMN_WIDTH = 246;
const MAX_PAGES = 2;

const MARKS = { measured: null, simulated: say`SIMULATED DATA`, replayed: say`REPLAYED SIGNAL` };

/** Tried in turn until the report fits. Earlier visits give way before notes do. */
const LIMITS = [
  ...[36, 24, 16, 12].map((rows) => ({ rows, lines: 130 })),
  ...range(64).map((step) => ({ rows: 8, lines: 64 - step })),
  { rows: 3, lines: 1 },
];

function header(sheet: Sheet, { participant, sessionId, dataKind, heading }: Summary): Block {
  const mark = MARKS[dataKind];
  return stacked([
    paragraph(
      sheet,
      heading ?? say`EEG session summary · session ${sessionId}`,
      { size: 8.5, colour: INKS.muted },
      WIDTH,
    ),
    beside([
      [0, paragraph(sheet, participant, { size: 16, colour: INKS.text, isBold: true }, WIDTH - 130)],
      [
        0,
        stacked(
          mark
            ? [
                space(5),
                paragraph(sheet, mark, { size: 11, colour: INKS.caution, isBold: true }, WIDTH, true),
              ]
            : [],
        ),
      ],
    ]),
    space(3),
    rule(sheet, WIDTH, 'accent', 1.2),
    space(2),
  ]);
}

function footer(sheet: Sheet, page: number, pageCount: number, madeAt: Date): Block {
  return stacked([
    rule(sheet, WIDTH, 'line-strong'),
    space(4),
    paragraph(sheet, RESEARCH_USE, SMALL, WIDTH),
    beside([
      [
        0,
        paragraph(
          sheet,
          say`Made with Stillwave ${manifest.version} on ${styled('date', madeAt.toISOString())}.`,
          SMALL,
          WIDTH,
        ),
      ],
      [0, paragraph(sheet, say`Page ${page} of ${pageCount}`, SMALL, WIDTH, true)],
    ]),
  ]);
}

/** In reading order, divided where the columns come out most even. */
function twoColumns(blocks: Block[]): Block {
  return blocks
    .map((_, last) =>
      beside([
        [0, stacked(blocks.slice(0, last + 1))],
        [WIDTH - COLUMN_WIDTH, stacked(blocks.slice(last + 1))],
      ]),
    )
    .reduce((best, one) => (one.height < best.height ? one : best));
}

function missingNotice({ missing }: Typesetter, nameOf: (character: string) => string): Words[] {
  if (missing.size === 0) return [];
  return [
    say`The report’s font lacks these characters, which are printed as \ufffd: ${listed([...missing].map(nameOf), 20)}.`,
  ];
}

function codeOf(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
}

function paginate(sheet: Sheet, summary: Summary): Block[][] {
  const head = header(sheet, summary);
  const pages = [[head]];
  const fits = (block: Block): boolean => TOP + stacked([...pages.at(-1)!, block]).height <= FOOTER_TOP - 4;
  const add = (block: Block): void => {
    if (!fits(block)) pages.push([head]);
    pages.at(-1)!.push(block);
  };
  add(cautionBox(sheet, summary.cautions, WIDTH));
  for (const group of groupsOf(summary.sections)) {
    if (!group[0].isNarrow) {
      sectionBlocks(sheet, group[0], WIDTH).forEach(add);
      continue;
    }
    const blocks = group.map((section) => stacked(sectionBlocks(sheet, section, COLUMN_WIDTH)));
    // As many as there is room for stay on this page.
    const staying = 1 + blocks.findLastIndex((_, last) => fits(twoColumns(blocks.slice(0, last + 1))));
    const parts = staying > 1 ? [blocks.slice(0, staying), blocks.slice(staying)] : [blocks];
    for (const part of parts) if (part.length > 0) add(twoColumns(part));
  }
  add(cautionBox(sheet, missingNotice(sheet.type, codeOf), WIDTH));
  return pages;
}

export async function renderPdf(summary: Summary, madeAt: Date, language: Language = 'en'): Promise<Pdf> {
  const voice = voiceOf(language);
  const mark = MARKS[summary.dataKind];
  const doc = new PDFDocument({
    size: 'A4',
    margin: 0,
    autoFirstPage: false,
    lang: localeOf(language),
    info: {
      Title: word(
        summary.heading
          ? joined([summary.participant, summary.heading, mark], ', ')
          : say`${summary.participant}, session ${summary.sessionId}${mark ? clause` (${mark})` : clause``}`,
        voice,
      ),
      Creator: `Stillwave ${manifest.version}`,
      CreationDate: madeAt,
    },
  });
  const sheet: Sheet = { doc, type: new Typesetter(doc, voice), limits: LIMITS[0], cuts: [] };
  let pages: Block[][] = [];
  for (const limits of LIMITS) {
    Object.assign(sheet, { limits, cuts: [] });
    pages = paginate(sheet, summary);
    if (pages.length <= (summary.isOnePage ? 1 : MAX_PAGES)) break;
  }
  pages.forEach((blocks, index) => {
    doc.addPage();
    if (sheet.type.isMirrored) doc.transform(-1, 0, 0, 1, doc.page.width, 0);
    stacked(blocks).draw(MARGIN, TOP);
    footer(sheet, index + 1, pages.length, madeAt).draw(MARGIN, FOOTER_TOP);
  });
  doc.end();
  return {
    bytes: await buffer(doc),
    pageCount: pages.length,
    warnings: [
      ...sheet.cuts,
      ...missingNotice(sheet.type, (character) => `${character} (${codeOf(character)})`),
    ],
  };
}
