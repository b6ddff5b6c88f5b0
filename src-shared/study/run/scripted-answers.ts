// The answers of a whole visit, for running a protocol without a therapist or a participant.
import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { english } from '../../messages/wording.ts';
import { range } from '../../numbers.ts';
import { isExposure, situationsOf, stepsOf, type Protocol, type Step } from '../protocol/protocol.ts';
import { OFF_LADDER, outOf100, rungSchema, type Rung } from '../protocol/rung.ts';
import { answerRule, fitsAnswer, type Answers } from '../questionnaires/answers.ts';
import { RATING } from '../questionnaires/built-in.ts';
import { DEMOGRAPHICS, isDemographic } from '../questionnaires/demographics.ts';
import { answerTypeOf } from '../questionnaires/questionnaire.ts';
import { CAME_TRUE } from '../session/exposures.ts';
import { MAX_ANSWER_LENGTH, type Command } from './commands.ts';
import { attemptOf, needsSignal, turnOf, type RunPlan, type RunState } from './run-state.ts';

/** Each problem is answered after `responseSec`; rightly or not by `right`, which is gone through again and again. */
const solverSchema = z.object({
  responseSec: z.number().positive().max(600),
  right: z.array(z.boolean()).min(1).max(1000),
});

/** One rating is given at each ask, and null leaves one unanswered. The exposure ends with the last. */
const exposuresSchema = z
  .array(
    z.strictObject({
      item: rungSchema.shape.title,
      expected: outOf100,
      expectation: z.string().max(MAX_ANSWER_LENGTH).optional(),
      likelihood: outOf100.optional(),
      ratings: z.array(outOf100.nullable()).min(1).max(1000),
      outcome: z.string().max(MAX_ANSWER_LENGTH).optional(),
      cameTrue: z.literal(range(CAME_TRUE.length)).optional(),
      learned: z.string().max(MAX_ANSWER_LENGTH).optional(),
    }),
  )
  .min(1)
  .max(50);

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
    case 'exposure-plan':
      return exposuresSchema;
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

function answerCommands(
  stepIndex: number,
  answers: Record<string, number | string | null | undefined>,
): Command[] {
  return Object.entries(answers).flatMap(([item, value]) =>
    value === undefined || value === null ? [] : { type: 'answer', stepIndex, item, value },
  );
}

/** It changes whenever the script has something new to answer. Null while it has nothing. */
export function scriptedCue({ steps }: RunPlan, state: RunState): string | null {
  const step = steps[state.stepIndex];
  if (needsSignal(step) && !isExposure(step)) return null;
  return `${state.stepIndex} ${turnOf(state)} ${state.exposure?.askCount}`;
}

/** The commands that fill in the current form and go on. A situation that is not on the `ladder` is run all the same. */
export function scriptedCommands(
  { steps }: RunPlan,
  state: RunState,
  script: ScriptedAnswers,
  ladder: readonly Rung[] = [],
): Command[] {
  const { stepIndex } = state;
  const step = steps[stepIndex];
  const next: Command = { type: 'next', stepIndex, despiteSevere: true };
  const exposure = steps.filter(isExposure).find(({ unit }) => unit === step.unit);
  if (!exposure) return [...answerCommands(stepIndex, answersFor(step, script)), next];

  const all = script[exposure.name] as z.infer<typeof exposuresSchema>;
  const attempt = attemptOf(state, step);
  const { item, expected, expectation, likelihood, ratings, outcome, cameTrue, learned } = all[attempt - 1];
  if (step.kind === 'exposure-plan') {
    const rung = ladder.find(({ title }) => title === item) ?? {
      id: OFF_LADDER,
      title: item,
      expected,
      script: '',
      media: [],
    };
    return [
      { type: 'choose', stepIndex, rung },
      ...answerCommands(stepIndex, { expected, expectation, likelihood }),
      next,
    ];
  }
  if (step.kind === 'exposure-review')
    return [
      ...answerCommands(stepIndex, { outcome, 'came-true': cameTrue, learned }),
      attempt < all.length ? { type: 'repeat' } : next,
    ];
  // The last rating needs some time to lie in, so a single one waits for the second ask.
  const { askCount } = state.exposure!;
  const value = ratings.at(askCount - 1) ?? null;
  return [
    ...(value === null ? [] : [{ type: 'rate', stepIndex, value } as const]),
    ...(askCount >= Math.max(2, ratings.length) ? [next] : []),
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
