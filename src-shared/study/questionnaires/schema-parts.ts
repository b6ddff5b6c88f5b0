// For the schemas that staff fill in. Their messages are shown at the field.
import { z } from 'zod';
import { rule } from '../../messages/schema.ts';

export function textSchema(maxLength: number): z.ZodString {
  return z
    .string()
    .trim()
    .min(1, rule`Fill this in.`)
    .max(maxLength, rule`This can have at most ${maxLength} characters.`);
}

/** A name under which something is stored and exported. */
export const keySchema = z
  .string()
  .regex(
    /^[A-Za-z\d][A-Za-z\d-]{0,39}$/,
    rule`Use 1 to 40 letters, digits and hyphens, without spaces or accents.`,
  )
  // Answers are looked up in plain objects.
  .refine((key) => !(key in Object.prototype), rule`This name cannot be used.`);
