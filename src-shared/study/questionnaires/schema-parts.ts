// For the schemas that staff fill in. Their messages are shown at the field.
import { z } from 'zod';

export function textSchema(maxLength: number): z.ZodString {
  return z
    .string()
    .trim()
    .min(1, 'Fill this in.')
    .max(maxLength, `This can have at most ${maxLength} characters.`);
}

/** A name under which something is stored and exported. */
export const keySchema = z
  .string()
  .regex(
    /^[A-Za-z\d][A-Za-z\d-]{0,39}$/,
    'Use 1 to 40 letters, digits and hyphens, without spaces or accents.',
  )
  // Answers are looked up in plain objects.
  .refine((key) => !(key in Object.prototype), 'This name cannot be used.');

export function faultAt(context: z.RefinementCtx): (path: (string | number)[], message: string) => void {
  return (path, message) => context.addIssue({ code: 'custom', path, message });
}
