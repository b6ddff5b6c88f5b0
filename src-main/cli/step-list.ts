import { InvalidArgumentError } from 'commander';
import type { z } from 'zod';

/** `true`, `null` and numbers are taken as such, and `A+B` as a list. */
function valueOf(text: string): unknown {
  if (text.includes('+')) return text.split('+').filter(Boolean).map(valueOf);
  return /^(true|false|null|-?\d+(\.\d+)?)$/.test(text) ? JSON.parse(text) : text;
}

/** A parser of `id,id:setting=value:setting=value`, for features and cleaning steps. */
export function stepList<Schema extends z.ZodType>(
  schema: Schema,
  ids: readonly string[],
): (text: string) => z.output<Schema>[] {
  return (text) =>
    text.split(',').map((item) => {
      const [id, ...pairs] = item.split(':').map((part) => part.trim());
      if (!ids.includes(id))
        throw new InvalidArgumentError(`There is no "${id}". Choose from: ${ids.join(', ')}.`);
      const settings = pairs
        .map((pair) => pair.split('='))
        .map(([key, value = 'true']) => [key, valueOf(value)]);
      const parsed = schema.safeParse({ ...Object.fromEntries(settings), id });
      if (parsed.success) return parsed.data;
      const [{ path, message }] = parsed.error.issues;
      throw new InvalidArgumentError(`${[id, ...path].join(':')}: ${message.replace(/\.?$/, '.')}`);
    });
}
