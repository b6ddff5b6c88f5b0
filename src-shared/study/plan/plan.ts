// What a study means to do: its groups, its visits, and how people are allocated.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { listed, say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { sum } from '../../numbers.ts';

export const MAX_NAME_LENGTH = 60;
const MAX_GROUP_COUNT = 8;
export const MAX_VISIT_COUNT = 50;
const MAX_DAY = 3650;

export const nameSchema = z
  .string()
  .trim()
  .normalize('NFC')
  .min(1, rule`Each group, visit and level needs a name.`)
  .max(MAX_NAME_LENGTH, rule`A name can have at most 60 characters.`)
  .regex(/^\P{Cc}*$/u, rule`A name cannot hold line breaks or control characters.`);

/** Groups, visits and levels are known by their names, in any letter case. */
export function sameName(a: string | undefined, b: string | undefined): boolean {
  return a?.toLowerCase() === b?.toLowerCase();
}

export const areDistinct = (names: readonly string[]): boolean =>
  new Set(names.map((name) => name.toLowerCase())).size === names.length;

const dayRule = rule`The window of a visit needs whole days from 0 to 3,650.`;
const day = z.int(dayRule).min(0, dayRule).max(MAX_DAY, dayRule);
const ratioRule = rule`The share of a group is a whole number from 1 to 5.`;
const sizeRule = rule`A block holds from 2 to 80 people.`;

export const planSchema = z
  .strictObject({
    title: z
      .string()
      .trim()
      .min(1, rule`The study needs a title.`)
      .max(100, rule`The title of a study can have at most 100 characters.`),
    groups: z
      .array(
        z.strictObject({
          name: nameSchema,
          ratio: z.int(ratioRule).min(1, ratioRule).max(5, ratioRule).default(1),
        }),
      )
      .max(MAX_GROUP_COUNT)
      .refine((all) => areDistinct(all.map(({ name }) => name)), rule`Two groups cannot have the same name.`)
      .default([]),
    visits: z
      .array(
        z
          .strictObject({ name: nameSchema, protocol: z.string().max(100), fromDay: day, toDay: day })
          .refine(
            ({ fromDay, toDay }) => fromDay <= toDay,
            rule`The window of a visit cannot end before it begins.`,
          ),
      )
      .min(1, rule`A plan needs at least one visit.`)
      .max(MAX_VISIT_COUNT)
      .refine((all) => areDistinct(all.map(({ name }) => name)), rule`Two visits cannot have the same name.`)
      .refine(
        (all) => all.every(({ fromDay }, at) => at === 0 || fromDay >= all[at - 1].fromDay),
        rule`List the visits in the order of their days.`,
      ),
    /** What is day 0. */
    daysFrom: z.enum(['first-visit', 'enrolment']).default('first-visit'),
    /** Without it, groups are typed in or imported. */
    allocation: z
      .strictObject({
        /** Each block has one of these sizes, by chance. */
        blockSizes: z
          .array(z.int(sizeRule).min(2, sizeRule).max(80, sizeRule))
          .min(1, rule`Give at least one block size.`)
          .max(10),
        /** Ids of variables. Each combination of their levels has blocks of its own. */
        strata: z.array(z.string()).max(5).default([]),
      })
      .optional(),
    hidesGroups: z.boolean().default(false),
    isSimulated: z.literal(true).optional(),
  })
  .refine(
    ({ groups, allocation }) => !allocation || groups.length > 1,
    rule`Allocation by chance needs at least two groups.`,
  )
  .refine(
    ({ groups, allocation }) =>
      groups.length < 2 ||
      (allocation?.blockSizes.every((size) => size % sum(groups.map(({ ratio }) => ratio)) === 0) ?? true),
    rule`Each block size must be a multiple of the sum of the groups’ shares.`,
  );
export type StudyPlan = z.infer<typeof planSchema>;
export type PlannedVisit = StudyPlan['visits'][number];

export function plannedVisit(plan: StudyPlan | null, name: string): PlannedVisit {
  const found = plan?.visits.find((visit) => sameName(visit.name, name));
  if (found) return found;
  throw new UserError(
    plan
      ? say`The plan has no visit "${name}". Its visits are: ${listed(
          plan.visits.map((visit) => visit.name),
          20,
        )}.`
      : say`This workspace has no plan, and so no visit "${name}".`,
  );
}
