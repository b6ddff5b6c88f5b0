import type { z } from 'zod';
import { UserError } from './errors.ts';

/**
 * Parses `value`, or refuses with its first fault. A message written for users is a whole sentence and stands alone;
 * any other gets the place where the fault is.
 */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  if (message.endsWith('.')) throw new UserError(message);
  throw new UserError(`${message}${path.length > 0 ? ` (at ${path.join('.')})` : ''}.`);
}
