import type { z } from 'zod';
import { UserError } from './errors.ts';

type Fault = Pick<z.core.$ZodIssue, 'path' | 'message'>;

function shapesIn(issue: z.core.$ZodIssue): string[] {
  if (issue.code === 'invalid_type') return [issue.expected];
  return issue.code === 'invalid_value' ? issue.values.map((value) => JSON.stringify(value)) : [];
}

/** Of a union, Zod says only "Invalid input". The cause is in the shape that the value got furthest into. */
function causeOf(issue: z.core.$ZodIssue): Fault {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0 || issue.message.endsWith('.'))
    return issue;
  const firsts = issue.errors.map(([first]) => first);
  const [deepest] = firsts.map(causeOf).sort((a, b) => b.path.length - a.path.length);
  const shapes = firsts.map(shapesIn);
  const hasNoShape = deepest.path.length === 0 && shapes.every(({ length }) => length > 0);
  return {
    path: [...issue.path, ...deepest.path],
    message: hasNoShape ? `Invalid input: expected ${shapes.flat().join(' or ')}` : deepest.message,
  };
}

/**
 * Parses `value`, or refuses with its first fault. A message written for users is a whole sentence and stands alone;
 * any other gets the place where the fault is.
 */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const { path, message } = causeOf(parsed.error.issues[0]);
  if (message.endsWith('.')) throw new UserError(message);
  throw new UserError(`${message}${path.length > 0 ? ` (at ${path.join('.')})` : ''}.`);
}
