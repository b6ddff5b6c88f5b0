// A protocol as labs write it, and as a session keeps it.
import { z } from 'zod';
import { say, type Message } from '../../messages/message.ts';
import { faultAt, rule } from '../../messages/schema.ts';
import { INTERVIEW, KEPT_FORMS, QUESTIONNAIRES, roleOf } from '../questionnaires/built-in.ts';
import { questionnaireSchema } from '../questionnaires/questionnaire.ts';
import { keySchema, textSchema } from '../questionnaires/schema-parts.ts';
import { stepMediaSchema } from './media.ts';

const MAX_STEP_COUNT = 1000;
const MAX_SITUATION_COUNT = 100;
export const ARITHMETIC_LEVELS = [1, 2, 3, 4] as const;
export type ArithmeticLevel = (typeof ARITHMETIC_LEVELS)[number];

const SEED_RANGE = rule`A seed lies within 0 to 2,147,483,647.`;

const title = textSchema(60);
const instruction = z
  .string()
  .trim()
  .max(600, rule`This can have at most 600 characters.`);
/** The key under which a step's answers are stored. */
const form = keySchema;
const durationSec = z
  .number(rule`Enter a number of seconds.`)
  .positive(rule`It must last longer than 0 s.`)
  .max(86_400, rule`It can last at most 24 hours.`);
const repeats = z
  .int(rule`Enter a whole number.`)
  .min(1, rule`It must run at least once.`)
  .max(50, rule`It can run at most 50 times.`)
  .optional();
/** What the participant's screen says. Without it, a timed step shows a fixation cross. */
const participantText = instruction.optional();

/** Practice goes through all four levels. */
const taskSchema = z.discriminatedUnion('mode', [
  z.strictObject({ mode: z.literal('practice') }),
  z.strictObject({ mode: z.enum(['control', 'stress']), level: z.literal(ARITHMETIC_LEVELS) }),
]);
export type ArithmeticTask = z.infer<typeof taskSchema>;

const BREATH_RULE = rule`The pace lies within 4 to 12 breaths a minute.`;
export const breathingSchema = z.strictObject({
  /** `search` goes through `SEARCHED_BREATHS_PER_MIN`. */
  breathsPerMin: z.union(
    [z.number().min(4, BREATH_RULE).max(12, BREATH_RULE), z.literal('search')],
    BREATH_RULE,
  ),
  feedback: z.enum(['heart', 'alpha', 'none']),
});
export type Breathing = z.infer<typeof breathingSchema>;

/** Shaffer and Meehan 2020, doi:10.3389/fnins.2020.570400. */
export const SEARCHED_BREATHS_PER_MIN = [6.5, 6, 5.5, 5, 4.5];

const stepSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('consent'), title, form }),
  z.strictObject({ kind: z.literal('demographics'), title, form }),
  z.strictObject({
    kind: z.literal('questionnaire'),
    title,
    form,
    /** Built in, or among the protocol's own. */
    questionnaire: keySchema,
    /** Items that are not rated again take their answer from this form. */
    startFrom: form.optional(),
    warnWhenSevere: z.boolean().optional(),
  }),
  z.strictObject({
    kind: z.literal('ready'),
    title,
    instruction,
    participantText,
    /** With the notes and the homework of the participant's last visit. */
    showsLastVisit: z.boolean().optional(),
  }),
  z.strictObject({
    kind: z.literal('timed'),
    title,
    /** Of its phase. */
    name: keySchema,
    durationSec,
    repeats,
    instruction,
    participantText,
    showPrompt: z.boolean().optional(),
    /** Its class under the scheme `condition`. An arithmetic block has its own. */
    condition: textSchema(60).optional(),
    arithmetic: taskSchema.optional(),
    media: stepMediaSchema,
  }),
  /** Rungs of the participant's own ladder, as many and as long as the therapist decides. */
  z.strictObject({
    kind: z.literal('exposure'),
    title,
    form,
    /** What is planned. Nothing ends with it. */
    durationSec,
    askEverySec: durationSec.min(10, rule`Distress can be asked at most every 10 s.`),
  }),
  z.strictObject({ kind: z.literal('breathing'), title, form, durationSec, ...breathingSchema.shape }),
  z.strictObject({ kind: z.literal('situation-choice'), title, form }),
  /** The participant is told that the comparison in the stress blocks was fictitious. */
  z.strictObject({ kind: z.literal('disclosure'), title, form }),
  z.strictObject({
    kind: z.literal('note'),
    title,
    form,
    instruction,
    /** It goes on the participant's handout. */
    isHomework: z.boolean().optional(),
  }),
  z.strictObject({ kind: z.literal('free'), title, durationSec: durationSec.optional() }),
]);
export type WrittenStep = z.infer<typeof stepSchema>;

const groupSchema = z.strictObject({
  kind: z.literal('each-situation'),
  steps: z
    .array(stepSchema)
    .min(1, rule`Add a step.`)
    .max(20, rule`A situation can have at most 20 steps.`),
  /** Rounds through all the situations. */
  repeats,
  order: z.enum(['fixed', 'random']).optional(),
});
export type SituationGroup = z.infer<typeof groupSchema>;

export const situationSchema = z.strictObject({
  title: z
    .string()
    .trim()
    .min(1, rule`A situation needs a title.`)
    .max(60, rule`A title can have at most 60 characters.`),
  prompt: z
    .string()
    .trim()
    .min(1, rule`A situation needs a text to recite.`)
    .max(600, rule`A text can have at most 600 characters.`),
});
export type Situation = z.infer<typeof situationSchema>;

const shapeSchema = z.strictObject({
  id: keySchema,
  title,
  description: instruction,
  /** Of the random order and the arithmetic problems. Without one, each session draws its own, and keeps it. */
  seed: z
    .int(rule`Enter a whole number.`)
    .min(0, SEED_RANGE)
    .max(2 ** 31 - 1, SEED_RANGE)
    .optional(),
  situations: z
    .array(situationSchema.extend({ media: stepMediaSchema }))
    .max(MAX_SITUATION_COUNT, rule`There can be at most ${MAX_SITUATION_COUNT} situations.`),
  questionnaires: z
    .array(questionnaireSchema)
    .max(20, rule`There can be at most 20 questionnaires.`)
    .optional(),
  steps: z
    .array(z.discriminatedUnion('kind', [...stepSchema.options, groupSchema]))
    .min(1, rule`Add a step.`)
    .max(200, rule`There can be at most 200 steps.`),
});
export type Protocol = z.infer<typeof shapeSchema>;

interface Placed {
  step: WrittenStep;
  path: (string | number)[];
  isInGroup: boolean;
}

/** Of an imported label, and of the solver in a file of answers. */
export const OTHER_KEPT_FORMS = ['condition', 'arithmetic'];
const ONCE_ONLY = ['demographics', 'situation-choice'];

function modeOf(step: WrittenStep): ArithmeticTask['mode'] | undefined {
  return step.kind === 'timed' ? step.arithmetic?.mode : undefined;
}

/** The field at fault and the message, for what is wrong with a step in its place. */
function faultOf(
  protocol: Protocol,
  all: readonly Placed[],
  index: number,
): [field: string, message: Message] | null {
  const { step, isInGroup } = all[index];
  const [before, after] = [all.slice(0, index), all.slice(index + 1)];
  if (step.kind === 'free' && all.length > 1) return ['kind', say`A free recording cannot have other steps.`];
  if (step.kind === 'consent' && index > 0) return ['kind', say`Consent must be the first step.`];
  if (isInGroup && !['timed', 'ready', 'questionnaire', 'note'].includes(step.kind))
    return ['kind', say`This step cannot be part of each situation.`];
  if (ONCE_ONLY.includes(step.kind) && before.some((one) => one.step.kind === step.kind))
    return ['kind', say`A protocol can have this step only once.`];
  if (step.kind === 'situation-choice' && !before.some((one) => one.isInGroup))
    return ['kind', say`This step must come after the situations.`];
  if ('form' in step) {
    if (before.some((one) => 'form' in one.step && one.step.form === step.form))
      return ['form', say`Another step stores its answers under this name.`];
    const kept = KEPT_FORMS.find(({ form }) => form === step.form)?.scale.id;
    if (
      OTHER_KEPT_FORMS.includes(step.form) ||
      (kept && !(step.kind === 'questionnaire' && step.questionnaire === kept))
    )
      return ['form', say`This name is kept for a built-in questionnaire.`];
  }
  if (step.kind === 'questionnaire') {
    if (
      !(step.questionnaire in QUESTIONNAIRES) &&
      !protocol.questionnaires?.some(({ id }) => id === step.questionnaire)
    )
      return ['questionnaire', say`There is no such questionnaire.`];
    if (step.warnWhenSevere && step.questionnaire !== INTERVIEW.scale.id)
      return ['warnWhenSevere', say`Only ${INTERVIEW.shortTitle} can warn.`];
    const isSource = ({ step: other, isInGroup: isRepeated }: Placed): boolean =>
      !isRepeated &&
      other.kind === 'questionnaire' &&
      other.form === step.startFrom &&
      other.questionnaire === step.questionnaire;
    if (step.startFrom && !before.some(isSource))
      return ['startFrom', say`There is no earlier step with the same questionnaire to start from.`];
  }
  if (
    (step.kind === 'exposure' || step.kind === 'breathing') &&
    all.some((one) => one.step.kind === 'timed' && one.step.name === step.form)
  )
    return ['form', say`A timed step records its phase under this name.`];
  if (step.kind === 'timed' && step.arithmetic && step.media?.length)
    return ['media', say`An arithmetic block cannot show a picture or play a sound.`];
  if (step.kind === 'timed' && isInGroup && (step.repeats ?? 1) > 1)
    return ['repeats', say`Repeat the situations instead.`];
  if (step.kind === 'timed' && step.showPrompt && !isInGroup)
    return ['showPrompt', say`Only a step of each situation has a prompt.`];
  if (step.kind === 'timed') {
    const classOf = (one: typeof step): string => JSON.stringify([one.condition, one.arithmetic]);
    const isRival = ({ step: other }: Placed): boolean =>
      other.kind === 'timed' && other.name === step.name && classOf(other) !== classOf(step);
    if (before.some(isRival))
      return ['name', say`An earlier step records the same phase with another condition.`];
  }
  if (modeOf(step) === 'stress') {
    if (!before.some((one) => modeOf(one.step) === 'practice'))
      return ['arithmetic', say`A stress block needs a practice block before it, which sets its time limit.`];
    if (!after.some((one) => one.step.kind === 'disclosure'))
      return [
        'arithmetic',
        say`A stress block needs a disclosure after it, as its comparison is fictitious.`,
      ];
  }
  return null;
}

export const protocolSchema = shapeSchema.superRefine((protocol, context) => {
  const fault = faultAt(context);
  const { steps, situations, questionnaires = [] } = protocol;
  const all = steps.flatMap((entry, index): Placed[] =>
    entry.kind === 'each-situation'
      ? entry.steps.map((step, inner) => ({ step, path: ['steps', index, 'steps', inner], isInGroup: true }))
      : [{ step: entry, path: ['steps', index], isInGroup: false }],
  );
  all.forEach(({ path }, index) => {
    const found = faultOf(protocol, all, index);
    if (found) fault([...path, found[0]], found[1]);
  });
  questionnaires.forEach(({ id }, index) => {
    if (roleOf(id) || questionnaires.findIndex((other) => other.id === id) < index)
      fault(['questionnaires', index, 'id'], say`Another questionnaire has this name.`);
  });
  let count = 0;
  steps.forEach((entry, index) => {
    const times = ('repeats' in entry ? entry.repeats : undefined) ?? 1;
    if (entry.kind !== 'each-situation') return void (count += times);
    count += times * situations.length * entry.steps.length;
    if (steps.findIndex(({ kind }) => kind === entry.kind) < index)
      fault(['steps', index, 'kind'], say`The situations can be gone through in one place only.`);
    if (situations.length === 0) fault(['situations'], say`Add a situation.`);
    if (times * situations.length > MAX_SITUATION_COUNT)
      fault(['steps', index, 'repeats'], say`That makes more than ${MAX_SITUATION_COUNT} situations.`);
    if (!entry.steps.some(({ kind }) => kind === 'timed'))
      fault(['steps', index, 'steps'], say`A situation needs a timed step.`);
  });
  if (count > MAX_STEP_COUNT)
    fault(['steps'], say`With its repeats it has more than ${MAX_STEP_COUNT} steps.`);
  if (!all.some(({ step }) => ['timed', 'free', 'exposure', 'breathing'].includes(step.kind)))
    fault(['steps'], say`Add a timed step, or nothing is recorded.`);
});
