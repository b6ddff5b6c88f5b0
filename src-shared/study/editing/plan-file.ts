// The one file in which a study goes to another site. It holds no person, and not the seed of the allocation.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { validate } from '../../validate.ts';
import { areDistinct, MAX_VISIT_COUNT, planSchema, type StudyPlan } from '../plan/plan.ts';
import type { Media, Packed } from '../protocol/media.ts';
import { protocolSchema, type Protocol } from '../protocol/protocol-schema.ts';
import { ARITHMETIC_STRESS, mediaIn, SIX_SITUATIONS } from '../protocol/protocol.ts';
import { settingsSchema, type Settings } from '../settings.ts';
import { declaredSchema, MAX_DECLARED_COUNT, type Declared } from '../variables/declared.ts';
import { MAX_PROTOCOL_BYTES } from './protocol-file.ts';

export const MAX_PLAN_BYTES = MAX_PROTOCOL_BYTES;
const FORMAT = 'stillwave-study';
const FORMAT_VERSION = 1;

export const wholePlanSchema = z.strictObject({
  plan: planSchema,
  variables: z
    .array(declaredSchema)
    .max(MAX_DECLARED_COUNT)
    .refine((all) => areDistinct(all.map(({ id }) => id)), rule`Two variables cannot have the same id.`)
    .default([]),
  /** The lab's own that its visits run. */
  protocols: z.array(protocolSchema).max(MAX_VISIT_COUNT).default([]),
  /** What the built-in protocols of its visits take from the settings. */
  settings: settingsSchema.pick({ situations: true, arithmetic: true, baseline: true }).partial().default({}),
});
export type WholePlan = z.infer<typeof wholePlanSchema>;

export function mediaOfPlan({ visits }: StudyPlan, own: readonly Protocol[]): Media[] {
  return own.filter(({ id }) => visits.some(({ protocol }) => protocol === id)).flatMap(mediaIn);
}

export function planFileText(
  plan: StudyPlan,
  variables: Declared[],
  own: readonly Protocol[],
  { situations, arithmetic, baseline }: Settings,
  media?: Packed,
): string {
  const runs = ({ id }: Protocol): boolean => plan.visits.some(({ protocol }) => protocol === id);
  const whole: WholePlan = {
    plan,
    variables,
    protocols: own.filter(runs),
    settings: {
      baseline,
      ...(runs(SIX_SITUATIONS) && { situations }),
      ...(runs(ARITHMETIC_STRESS) && { arithmetic }),
    },
  };
  return `${JSON.stringify({ format: FORMAT, formatVersion: FORMAT_VERSION, ...whole, media }, null, 2)}\n`;
}

/** Its refusals are worded to follow a file's name. */
export function parsePlanFile(json: unknown): WholePlan {
  const head = z.looseObject({ format: z.literal(FORMAT) }).safeParse(json);
  if (!head.success)
    throw new UserError(say`it is not a Stillwave study plan, whose "format" is "${FORMAT}".`);
  const { formatVersion, plan, variables, protocols, settings } = head.data;
  if (typeof formatVersion === 'number' && formatVersion > FORMAT_VERSION)
    throw new UserError(say`it is from a newer Stillwave. Update Stillwave to open it.`);
  if (formatVersion !== FORMAT_VERSION)
    throw new UserError(say`its "formatVersion" must be ${FORMAT_VERSION}.`);
  return validate(wholePlanSchema, { plan, variables, protocols, settings });
}
