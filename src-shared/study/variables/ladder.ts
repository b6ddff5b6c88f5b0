// A client's ladder and their homework ratings. They are entries of the roster, and so have its history, merge and erasure.
import { z } from 'zod';
import { rule } from '../../messages/schema.ts';
import { isDay } from '../plan/days.ts';
import { situationsOf } from '../protocol/protocol.ts';
import { outOf100, rungSchema, type Rung } from '../protocol/rung.ts';
import { RATING } from '../questionnaires/built-in.ts';
import { keySchema } from '../questionnaires/schema-parts.ts';
import { inTimeOrder, type Session } from '../session/session.ts';
import { trialsOf } from '../session/trials.ts';
import { FIELDS, type RosterPerson } from './roster.ts';

export const MAX_RUNG_COUNT = 100;

/** One line of a homework sheet. */
export const practiceSchema = z.strictObject({
  id: keySchema,
  day: z.string().refine(isDay, rule`It must be a date, such as 2024-12-31.`),
  title: rungSchema.shape.title,
  expected: outOf100.nullable(),
  peak: outOf100.nullable(),
  end: outOf100.nullable(),
});
export type Practice = z.infer<typeof practiceSchema>;

function entered<T>(person: RosterPerson | undefined, wanted: string): T[] {
  return (person?.entries ?? []).flatMap(([field, , value]) =>
    field === wanted ? [JSON.parse(String(value)) as T] : [],
  );
}

/** From the bottom. A rung that nobody has placed stands by its expected distress. */
export function ladderOf(person: RosterPerson | undefined): Rung[] {
  const rungs = entered<Rung>(person, FIELDS.rung);
  const [order = []] = entered<string[]>(person, FIELDS.ladderOrder);
  const ladder = [...new Set(order)].flatMap((id) => rungs.find((rung) => rung.id === id) ?? []);
  for (const rung of rungs.filter(({ id }) => !order.includes(id)))
    ladder.splice(ladder.findLastIndex(({ expected }) => expected <= rung.expected) + 1, 0, rung);
  return ladder;
}

export function practiceOf(person: RosterPerson | undefined): Practice[] {
  return entered<Practice>(person, FIELDS.practice).sort((a, b) => a.day.localeCompare(b.day));
}

/** The rated situations of the last session that has any, less those on the ladder. How stirred they felt is stretched over 0 to 100. */
export function rungsFromRatings(sessions: readonly Session[], ladder: readonly Rung[]): Rung[] {
  const {
    min,
    max,
    items: [, stir],
  } = RATING.scale;
  const session = sessions
    .toSorted(inTimeOrder)
    .findLast((one) => trialsOf(one).some(({ rating }) => rating));
  if (!session) return [];
  const rungs = trialsOf(session).flatMap(({ trial, title, rating }) =>
    rating
      ? {
          id: `situation-${session.id}-${trial}`,
          title,
          expected: 5 * Math.round((20 * (rating[stir.id] - min)) / (max - min)),
          script: situationsOf(session.protocol)[trial - 1].prompt,
          media: [],
        }
      : [],
  );
  return rungs.filter(({ id, title }) => !ladder.some((rung) => rung.id === id || rung.title === title));
}
