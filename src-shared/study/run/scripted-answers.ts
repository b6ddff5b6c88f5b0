// The answers of a whole visit, for running a protocol without a therapist or a participant.
import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { english } from '../../messages/wording.ts';
import { situationsOf, stepsOf, type Protocol, type Step } from '../protocol/protocol.ts';
import { answerRule, fitsAnswer, type Answers } from '../questionnaires/answers.ts';
import { RATING } from '../questionnaires/built-in.ts';
import { DEMOGRAPHICS, isDemographic } from '../questionnaires/demographics.ts';
import { answerTypeOf } from '../questionnaires/questionnaire.ts';
import { MAX_ANSWER_LENGTH, type Command } from './commands.ts';
import type { RunPlan, RunState } from './run-state.ts';

/** Each problem is answered after `responseSec`; rightly or not by `right`, which is gone through again and again. */
const solverSchema = z.object({
  responseSec: z.number().positive().max(600),
  right: z.array(z.boolean()).min(1).max(1000),
});

/** By form. A form within the situations has a list, with an entry for each. */
export type ScriptedAnswers = Record<string, unknown> & { arithmetic?: z.infer<typeof solverSchema> };

/** A questionnaire's answers are a list in the order of its items, or an object by item. */
function formSchema(step: Step, situationCount: number): z.ZodType | undefined {
  switch (step.kind) {
    case 'questionnaire': {
      const { scale } = step;
      const answers = scale.items.map((item): z.ZodType => {
        const answer = answerTypeOf(scale, item);
        const given =
          answer.type === 'scale'
            ? z.int().min(answer.min).max(answer.max)
            : z
                .unknown()
                .refine(
                  (value) => fitsAnswer(answer, value),
                  english(say`${item.title}: ${answerRule(answer)}`),
                );
        return item.optional || item.showIf ? given.nullish() : given;
      });
      const byItem = z.object(Object.fromEntries(scale.items.map(({ id }, at) => [id, answers[at]])));
      const inOrder = z
        .array(z.unknown())
        .length(answers.length)
        .pipe(z.tuple([answers[0], ...answers.slice(1)]));
      return z.union(scale.id === RATING.scale.id ? [byItem, inOrder] : [inOrder, byItem]);
    }
    case 'demographics': {
      const field = (id: string): z.ZodType =>
        z
          .union([z.number(), z.string()])
          .refine((value) => isDemographic(id, value))
          .optional();
      return z.strictObject(Object.fromEntries(DEMOGRAPHICS.map(({ id }) => [id, field(id)]))).optional();
    }
    case 'situation-choice':
      return z.array(z.int().min(1).max(situationCount)).optional();
    case 'note':
      return z.string().max(MAX_ANSWER_LENGTH).optional();
    default:
      return undefined;
  }
}

export function scriptedAnswersSchema(protocol: Protocol): z.ZodType<ScriptedAnswers> {
  const situationCount = situationsOf(protocol).length;
  const shape: Record<string, z.ZodType> = {};
  for (const step of stepsOf(protocol)) {
    const schema = formSchema(step, situationCount);
    if ('arithmetic' in step) shape.arithmetic = solverSchema.optional();
    if (!schema || !('form' in step)) continue;
    const list = z.array(schema).length(situationCount);
    shape[step.form] = step.trial === null ? schema : step.kind === 'note' ? list.optional() : list;
  }
  return z.object(shape);
}

function answersFor(step: Step, script: ScriptedAnswers): Answers {
  if (!('form' in step)) return {};
  if (step.kind === 'consent' || step.kind === 'disclosure') return { given: 1 };
  const given =
    step.trial === null ? script[step.form] : (script[step.form] as unknown[] | undefined)?.[step.trial - 1];
  if (!given) return {};
  if (step.kind === 'situation-choice')
    return Object.fromEntries((given as number[]).map((trial) => [trial, 1]));
  if (step.kind === 'note') return { note: given as string };
  if (step.kind === 'questionnaire' && Array.isArray(given))
    return Object.fromEntries(step.scale.items.map(({ id }, index) => [id, given[index] as number]));
  return given;
}

/** The commands that fill in the current form and go on. */
export function scriptedCommands(
  { steps }: RunPlan,
  { stepIndex }: RunState,
  script: ScriptedAnswers,
): Command[] {
  return [
    ...Object.entries(answersFor(steps[stepIndex], script)).flatMap(([item, value]): Command[] =>
      value === undefined || value === null ? [] : [{ type: 'answer', stepIndex, item, value }],
    ),
    { type: 'next', stepIndex, despiteSevere: true },
  ];
}

/** The script's answer to the open problem, and the sample at which it is given. */
export function scriptedSolution(
  plan: RunPlan,
  { task }: RunState,
  { arithmetic }: ScriptedAnswers,
): { sample: number; command: Command } | null {
  const shown = task?.shown;
  if (!arithmetic || !shown || shown.outcome) return null;
  const isRight = arithmetic.right[(shown.number - 1) % arithmetic.right.length];
  return {
    sample: shown.startSample + Math.round(arithmetic.responseSec * plan.sampleRateHz),
    command: { type: 'solve', problem: shown.number, value: (shown.answer + (isRight ? 0 : 1)) % 10 },
  };
}
