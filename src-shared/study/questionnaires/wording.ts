// Some wording is licensed. A lab that holds a licence loads it into its settings. It is shown on the screens,
// and never enters a session, a report or an export.
import { z } from 'zod';
import { rule } from '../../messages/schema.ts';
import { BUILT_IN } from './built-in.ts';
import type { Questionnaire } from './questionnaire.ts';
import { textSchema } from './schema-parts.ts';

export const LICENSED_FORMS = BUILT_IN.flatMap(({ isLicensed, scale }) => (isLicensed ? scale.id : []));

const wordingSchema = z.strictObject({
  instruction: z
    .string()
    .trim()
    .max(600, rule`The instruction can have at most 600 characters.`),
  anchors: z.array(textSchema(40)).length(4, rule`Give a word for each of the four points.`),
  items: z.array(textSchema(300)).length(20, rule`The form has 20 items.`),
});
export type Wording = z.infer<typeof wordingSchema>;

export const wordingsSchema = z.partialRecord(z.enum(LICENSED_FORMS), wordingSchema);

export function withWording(scale: Questionnaire, wordings: Partial<Record<string, Wording>>): Questionnaire {
  const wording = wordings[scale.id];
  if (!wording) return scale;
  const items = scale.items.map((item, index) => ({ ...item, title: wording.items[index] }));
  return { ...scale, ...wording, items };
}

/** The items of a pasted form, without their numbers. */
export function itemLines(pasted: string): string[] {
  return pasted
    .split(/[\r\n]+/)
    .map((line) => line.replace(/^\s*\d+\s*[.)\t-]/, '').trim())
    .filter(Boolean);
}
