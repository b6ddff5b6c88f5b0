// What a summary is made of. The window and the PDF each know how to draw these kinds, and nothing of protocols.
import { z } from 'zod';
import { isWords, say, type Words } from '../messages/message.ts';
import { wordsSchema } from '../messages/schema.ts';
import { RATING } from '../study/questionnaires/built-in.ts';
import { DATA_KINDS } from '../study/session/session.ts';

const text = wordsSchema;

const common = {
  title: text,
  /** Narrow sections that follow each other share two columns. */
  isNarrow: z.boolean().optional(),
  cautions: z.array(text).optional(),
  /** Small print: the method, and why a cell is blank. */
  notes: z.array(text).optional(),
};

/** Null is a blank. `share` draws a bar beside the text. */
const cellSchema = z.union([text, z.null(), z.strictObject({ text, share: z.number().min(0).max(1) })]);
export type Cell = z.infer<typeof cellSchema>;

const tickSchema = z.strictObject({ at: z.number(), text });
const axisSchema = z.strictObject({
  title: text,
  min: z.number(),
  max: z.number(),
  ticks: z.array(tickSchema),
});
export type Axis = z.infer<typeof axisSchema>;

const sectionSchema = z.discriminatedUnion('kind', [
  z.strictObject({ ...common, kind: z.literal('facts'), facts: z.array(z.tuple([text, text])) }),
  z.strictObject({
    ...common,
    kind: z.literal('table'),
    columns: z.array(z.strictObject({ title: text, isNumber: z.boolean().optional() })).min(1),
    rows: z.array(z.strictObject({ cells: z.array(cellSchema), isStrong: z.boolean().optional() })),
    /** Its earliest rows may be left out for lack of room. */
    isHistory: z.boolean().optional(),
    /** Its rows are ruled high enough to write in. */
    isForWriting: z.boolean().optional(),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('plane'),
    points: z.array(
      z.strictObject({ text, ...Object.fromEntries(RATING.scale.items.map(({ id }) => [id, z.number()])) }),
    ),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('series'),
    x: axisSchema,
    y: axisSchema,
    hasMarks: z.boolean(),
    lines: z.array(z.strictObject({ title: text, points: z.array(z.tuple([z.number(), z.number()])) })),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('text'),
    text,
    /** As someone typed it. */
    isOwnWords: z.boolean().optional(),
    /** The window shows an editor in its place. */
    isReviewNote: z.boolean().optional(),
  }),
]);
export type Section = z.infer<typeof sectionSchema>;
export type SectionOf<Kind extends Section['kind']> = Extract<Section, { kind: Kind }>;

export const summarySchema = z.strictObject({
  participant: z.string(),
  sessionId: z.int(),
  /** Unless it is the summary of that session. */
  heading: text.optional(),
  isOnePage: z.boolean().optional(),
  dataKind: z.enum(DATA_KINDS),
  /** What a reader must know before any figure. */
  cautions: z.array(text),
  sections: z.array(sectionSchema).max(200),
});
export type Summary = z.infer<typeof summarySchema>;

export const RESEARCH_USE = say`For research use only. Stillwave is not a medical device, and this summary is not a diagnosis.`;

export function hasBar(cell: Cell): cell is Exclude<Cell, Words | null> {
  return cell !== null && !isWords(cell);
}

/** Each wide section alone, and each run of narrow ones together. A history begins a new run. */
export function groupsOf<T extends Section>(sections: readonly T[]): T[][] {
  const groups: T[][] = [];
  for (const section of sections) {
    const last = groups.at(-1);
    const isHistory = section.kind === 'table' && section.isHistory;
    if (section.isNarrow && !isHistory && last?.[0].isNarrow) last.push(section);
    else groups.push([section]);
  }
  return groups;
}

/** With a true minus, and no sign on what rounds to zero. */
export function signed(value: number, decimals: number): string {
  const size = Math.abs(value).toFixed(decimals);
  return Number(size) === 0 ? size : `${value < 0 ? '−' : '+'}${size}`;
}
