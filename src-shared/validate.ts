import type { z } from 'zod';
import { UserError } from './errors.ts';
import { clause, say, type Words } from './messages/message.ts';
import { ruleBehind } from './messages/schema.ts';

type Fault = Pick<z.core.$ZodIssue, 'path' | 'message'> & { rule: Words | null };

function shapesIn(issue: z.core.$ZodIssue): string[] {
  if (issue.code === 'invalid_type') return [issue.expected];
  return issue.code === 'invalid_value' ? issue.values.map((value) => JSON.stringify(value)) : [];
}

/** Of a union, Zod says only "Invalid input". The cause is in the shape that the value got furthest into. */
function causeOf(issue: z.core.$ZodIssue): Fault {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0 || ruleBehind(issue))
    return { ...issue, rule: ruleBehind(issue) };
  const firsts = issue.errors.map(([first]) => first);
  const [deepest] = firsts.map(causeOf).sort((a, b) => b.path.length - a.path.length);
  const shapes = firsts.map(shapesIn);
  const hasNoShape = deepest.path.length === 0 && shapes.every(({ length }) => length > 0);
  return {
    path: [...issue.path, ...deepest.path],
    rule: deepest.rule,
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
  const { path, message, rule } = causeOf(parsed.error.issues[0]);
  if (rule) throw new UserError(rule);
  throw new UserError(say`${message}${path.length > 0 ? clause` (at ${path.join('.')})` : clause``}.`);
}
