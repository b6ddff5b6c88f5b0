// Variables that a lab declares, in its plan or by a table, and whose values are typed in or imported.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { listed, say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { isDay } from '../plan/days.ts';
import { areDistinct, MAX_NAME_LENGTH, nameSchema, sameName } from '../plan/plan.ts';
import { MAX_NOTE_LENGTH } from '../session/reviewing.ts';
import type { Value } from './variable.ts';

export const VARIABLE_TYPES = ['number', 'category', 'text', 'date'] as const;
export const MAX_DECLARED_COUNT = 1000;
/** Ids with a meaning of their own. */
export const [GROUP, VISIT] = ['group', 'visit'];

export const declaredSchema = z.strictObject({
  id: z
    .string()
    .max(100)
    .regex(
      /^\p{L}[\p{L}\p{M}\p{N}_]*$/u,
      rule`The id of a variable is letters, digits and _, and begins with a letter.`,
    ),
  title: z
    .string()
    .trim()
    .min(1, rule`A variable needs a title.`)
    .max(200),
  scope: z.enum(['participant', 'session']).default('participant'),
  type: z.enum(VARIABLE_TYPES),
  unit: z.string().trim().max(40).optional(),
  /** The only values that a category takes. Without them it takes any. */
  levels: z
    .array(nameSchema)
    .min(1)
    .max(100)
    .refine(areDistinct, rule`Two levels cannot have the same name.`)
    .optional(),
  /** What a BIDS data set said of it, to be written out again: its table under phenotype/, and its own and that table's entry in the sidecar. */
  bids: z
    .strictObject({
      table: z
        .string()
        .regex(/^[\w+-]{1,100}$/)
        .optional(),
      sidecar: z.record(z.string(), z.json()).optional(),
      tool: z.json().optional(),
    })
    .optional(),
});
export type Declared = z.infer<typeof declaredSchema>;

/** `Count quality` gives `count_quality`. */
export function idFrom(title: string, taken: readonly string[] = []): string {
  const plain = /^\p{Ll}[\p{L}\p{N}_]*$/u.test(title)
    ? title
    : title
        .toLowerCase()
        .replace(/[^\p{L}\p{M}\p{N}]+/gu, '_')
        .replace(/^_|_$/g, '');
  const stem = (/^\p{L}/u.test(plain) ? plain : `v${plain}`).slice(0, 90);
  let id = stem;
  for (let count = 2; taken.some((one) => sameName(one, id)); count++) id = `${stem}_${count}`;
  return id;
}

/** The value as it is stored. A refusal does not repeat it, as it may be a hidden group. */
export function checkedValue({ type, levels }: Pick<Declared, 'type' | 'levels'>, value: Value): Value {
  const text = String(value).trim().normalize('NFC');
  if (type === 'number') {
    if (text === '' || !Number.isFinite(Number(text))) throw new UserError(say`It must be a number.`);
    return Number(text);
  }
  if (type === 'date' && !isDay(text)) throw new UserError(say`It must be a date, such as 2024-12-31.`);
  const maxLength = type === 'category' ? MAX_NAME_LENGTH : MAX_NOTE_LENGTH;
  if (text.length > maxLength)
    throw new UserError(say`It must be a text of at most ${maxLength} characters.`);
  if (type !== 'category' || !levels) return text;
  const level = levels.find((one) => sameName(one, text));
  if (level === undefined) throw new UserError(say`It must be one of: ${listed(levels, 20)}.`);
  return level;
}
