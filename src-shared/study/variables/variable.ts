// A variable is a thing to know about a study. Lists, tables, charts, exports and targets know variables only.
import { z } from 'zod';
import { styled, term, type Words } from '../../messages/message.ts';
import { wordsSchema } from '../../messages/schema.ts';
import type { Phase, Session } from '../session/session.ts';
import type { Trial } from '../session/trials.ts';

/** What has one value of it, from the widest. */
export const SCOPES = ['participant', 'session', 'trial', 'phase'] as const;
export type Scope = (typeof SCOPES)[number];

export type Value = number | string;

export const variableSchema = z.strictObject({
  /** Its name in tables and on the command line. */
  id: z.string(),
  /** The same for variables whose values can be compared, whatever their ids in a workspace. */
  key: z.string(),
  title: wordsSchema,
  scope: z.enum(SCOPES),
  type: z.enum(['number', 'category', 'text', 'date']),
  source: z.enum(['entered', 'scored', 'protocol', 'rule', 'signal']),
  unit: z.string().optional(),
  range: z.tuple([z.number(), z.number()]).optional(),
  decimals: z.int().optional(),
  /** Of a category, where they are known beforehand. */
  levels: z.array(z.string()).optional(),
  isOrdered: z.boolean().optional(),
  /** Its values may be built-in titles, which are translated. */
  hasTerms: z.boolean().optional(),
  /** What it is listed under. */
  group: wordsSchema,
  /** An item or the like, which is shown only when asked for. */
  isDetail: z.boolean().optional(),
});
export type Variable = z.infer<typeof variableSchema>;

/** A session, or a part of one. A phase within a situation comes with its trial. */
export interface Place {
  session: Session;
  trial?: Trial;
  phase?: Phase;
}

export function isNarrower(scope: Scope, than: Scope): boolean {
  return SCOPES.indexOf(scope) > SCOPES.indexOf(than);
}

export const BY_NAME = new Intl.Collator('en', { numeric: true });

/** In the order of its levels, where it has them. */
export function compareValues({ levels }: Pick<Variable, 'levels'>, a: Value, b: Value): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  const [first, second] = [a, b].map((one) => levels?.indexOf(String(one)) ?? -1);
  return first >= 0 && second >= 0 ? first - second : BY_NAME.compare(String(a), String(b));
}

export function valueWords({ type, decimals, hasTerms }: Variable, value: Value): Words {
  if (typeof value === 'number')
    return decimals
      ? value.toFixed(decimals)
      : String(
          Number(Number.isInteger(value) || Math.abs(value) >= 1 ? value.toFixed(2) : value.toPrecision(3)),
        );
  if (type === 'date') return styled(value.includes('T') ? 'time' : 'date', value);
  return hasTerms ? term(value) : value;
}
