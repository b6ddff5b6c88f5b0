// What a running protocol can be told to do.
import { z } from 'zod';
import { range } from '../../numbers.ts';
import type { Step } from '../protocol/protocol.ts';
import { outOf100, rungSchema } from '../protocol/rung.ts';
import { fitsAnswer } from '../questionnaires/answers.ts';
import { isDemographic } from '../questionnaires/demographics.ts';
import { answerTypeOf } from '../questionnaires/questionnaire.ts';
import { CAME_TRUE, END_RATING } from '../session/exposures.ts';
import type { RunPlan } from './run-state.ts';

/** Of a typed note. */
export const MAX_ANSWER_LENGTH = 10_000;

// A command names its step or its turn, so that a late or doubled one cannot land on what comes after. Pause and Stop
// name neither, as they must never be refused.
const stepIndex = z.int().min(0);
const turn = z.int().min(0).optional();
const despiteSevere = z.boolean().optional();

export const commandSchema = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('answer'),
    stepIndex,
    item: z.string().max(100),
    value: z.union([z.number(), z.string().max(MAX_ANSWER_LENGTH)]),
  }),
  z.strictObject({
    type: z.literal('next'),
    stepIndex,
    despiteSevere,
    /** On a form that starts from earlier answers: all of them still hold. */
    isUnchanged: z.boolean().optional(),
  }),
  z.strictObject({ type: z.literal('skip'), turn, despiteSevere }),
  z.strictObject({ type: z.enum(['resume', 'repeat', 'wind-down']), turn }),
  z.strictObject({ type: z.literal('solve'), problem: z.int(), value: z.int().min(0).max(9) }),
  z.strictObject({ type: z.literal('mark'), text: z.string().trim().min(1).max(200) }),
  z.strictObject({ type: z.literal('choose'), stepIndex, rung: rungSchema }),
  z.strictObject({ type: z.literal('rate'), stepIndex, value: outOf100 }),
  z.strictObject({ type: z.enum(['ask', 'extend']), stepIndex }),
  z.strictObject({ type: z.literal('turn-to'), stepIndex, page: z.int().min(0) }),
  /** A pause by the participant. */
  z.strictObject({ type: z.literal('halt') }),
  z.strictObject({ type: z.enum(['pause', 'stop']) }),
]);
export type Command = z.infer<typeof commandSchema>;

const EXPOSURE_ITEMS = {
  'exposure-plan': new Map<string, z.ZodType>([
    ['expected', outOf100],
    ['expectation', z.string()],
    ['likelihood', outOf100],
  ]),
  'exposure-review': new Map<string, z.ZodType>([
    [END_RATING, outOf100],
    ['outcome', z.string()],
    ['came-true', z.literal(range(CAME_TRUE.length))],
    ['learned', z.string()],
  ]),
};

export function acceptsAnswer(plan: RunPlan, step: Step, item: string, value: number | string): boolean {
  const isTick = value === 0 || value === 1;
  switch (step.kind) {
    case 'consent':
    case 'disclosure':
      return item === 'given' && isTick;
    case 'demographics':
      return isDemographic(item, value);
    case 'questionnaire': {
      const asked = step.scale.items.find(({ id }) => id === item);
      if (!asked) return false;
      const answer = answerTypeOf(step.scale, asked);
      // '' takes back an answer that is optional, or typed in several strokes.
      const isOneKey = answer.type === 'scale' && answer.min >= 0 && answer.max <= 9;
      return (value === '' && (asked.optional === true || !isOneKey)) || fitsAnswer(answer, value);
    }
    case 'situation-choice':
      return isTick && plan.steps.some(({ trial }) => trial !== null && String(trial) === item);
    case 'exposure-plan':
    case 'exposure-review': {
      const schema = EXPOSURE_ITEMS[step.kind].get(item);
      return schema !== undefined && (value === '' || schema.safeParse(value).success);
    }
    case 'note':
      return item === 'note' && typeof value === 'string';
    default:
      return false;
  }
}
