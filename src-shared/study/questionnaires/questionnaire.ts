// A questionnaire as labs write it.
import { z } from 'zod';
import { say, type Message } from '../../messages/message.ts';
import { faultAt, rule } from '../../messages/schema.ts';
import { isWhole, sum } from '../../numbers.ts';
import { keySchema, textSchema } from './schema-parts.ts';

/** The item under which a total is kept when its source has no item answers. */
export const TOTAL_ITEM = 'total';
const MAX_SIZE = 1_000_000;
/** Up to here a scale is a row of points, and beyond it a slider. */
export const MAX_POINT_COUNT = 11;

const limit = z
  .number(rule`Enter a number.`)
  .min(-MAX_SIZE, rule`This is too large.`)
  .max(MAX_SIZE, rule`This is too large.`);
const point = limit.int(rule`Enter a whole number.`);
/** A word for each point of the scale. */
const anchors = z
  .array(
    z
      .string()
      .trim()
      .max(40, rule`This can have at most 40 characters.`),
  )
  .optional();

const answerSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('scale'), min: point, max: point, anchors }),
  z.strictObject({
    type: z.literal('slider'),
    min: limit,
    max: limit,
    step: limit.positive(rule`It must be above 0.`).optional(),
  }),
  z.strictObject({
    type: z.literal('number'),
    min: limit.optional(),
    max: limit.optional(),
    unit: textSchema(20).optional(),
  }),
  z.strictObject({
    type: z.literal('choice'),
    options: z
      .array(textSchema(60))
      .min(2, rule`Give at least two options.`)
      .max(20, rule`There can be at most 20 options.`),
  }),
  z.strictObject({ type: z.literal('text') }),
]);
export type AnswerType = z.infer<typeof answerSchema>;

const itemSchema = z.strictObject({
  id: keySchema.refine((id) => id !== TOTAL_ITEM, rule`This name is kept for the total.`),
  title: textSchema(300),
  hint: z
    .string()
    .trim()
    .max(300, rule`This can have at most 300 characters.`)
    .optional(),
  subscale: textSchema(40).optional(),
  /** Scored from the other end of the scale. */
  reversed: z.boolean().optional(),
  /** Words for the lowest and the highest point. */
  ends: z.tuple([textSchema(40), textSchema(40)]).optional(),
  /** Without it, the item is answered on the questionnaire's own scale. */
  answer: answerSchema.optional(),
  optional: z.boolean().optional(),
  /** It is asked only if an earlier item has this option, or a number within these limits. */
  showIf: z
    .strictObject({
      item: z.string(),
      is: z.string().optional(),
      atLeast: limit.optional(),
      atMost: limit.optional(),
    })
    .optional(),
});
export type Item = z.infer<typeof itemSchema>;

const shapeSchema = z.strictObject({
  id: keySchema,
  title: textSchema(80),
  /** Only a participant's own questionnaire is shown on their screen. */
  respondent: z.enum(['participant', 'clinician']),
  instruction: z
    .string()
    .trim()
    .max(600, rule`This can have at most 600 characters.`)
    .optional(),
  min: point,
  max: point,
  anchors,
  items: z
    .array(itemSchema)
    .min(1, rule`Add an item.`)
    .max(100, rule`There can be at most 100 items.`),
  scoring: z.enum(['sum', 'mean', 'none']),
  /** Each band runs from its score up to the next band's. */
  cutoffs: z
    .array(z.strictObject({ from: z.number(rule`Enter a number.`), label: textSchema(40) }))
    .max(10, rule`There can be at most 10 cut-offs.`)
    .optional(),
});
export type Questionnaire = z.infer<typeof shapeSchema>;

export function answerTypeOf(
  { min, max, anchors }: Questionnaire,
  { answer }: Pick<Item, 'answer'>,
): AnswerType {
  const type = answer ?? { type: 'scale', min, max, anchors };
  return type.type === 'scale' && type.max - type.min >= MAX_POINT_COUNT
    ? { type: 'slider', min: type.min, max: type.max }
    : type;
}

export type ScoredItem = Item & Record<'min' | 'max' | 'step', number>;

/** Only scales and sliders that everyone answers, so that every score is made of the same items. */
export function scoredItemsOf(scale: Questionnaire): ScoredItem[] {
  return scale.items.flatMap((item) => {
    const answer = answerTypeOf(scale, item);
    if (item.optional || item.showIf || (answer.type !== 'scale' && answer.type !== 'slider')) return [];
    return {
      ...item,
      min: answer.min,
      max: answer.max,
      step: (answer.type === 'slider' && answer.step) || 1,
    };
  });
}

export function scoreRangeOf(scale: Questionnaire): [lowest: number, highest: number] {
  const items = scoredItemsOf(scale);
  const count = scale.scoring === 'mean' ? items.length : 1;
  return [sum(items.map(({ min }) => min)) / count, sum(items.map(({ max }) => max)) / count];
}

type Fault = [field: string, message: Message];

function rangeFault(answer: AnswerType): Fault | null {
  if (answer.type === 'text') return null;
  if (answer.type === 'choice')
    return new Set(answer.options.map((one) => one.toLowerCase())).size < answer.options.length
      ? ['options', say`Two options are the same.`]
      : null;
  const { min = -Infinity, max = Infinity } = answer;
  if (max <= min) return ['max', say`The highest point must be above the lowest.`];
  if (answer.type === 'slider' && !isWhole((max - min) / (answer.step ?? 1)))
    return ['step', say`The steps must lead from the lowest point to the highest.`];
  if (answer.type !== 'scale' || !answer.anchors) return null;
  if (max - min >= MAX_POINT_COUNT)
    return ['anchors', say`Only a scale of up to ${MAX_POINT_COUNT} points can have a word for each.`];
  return answer.anchors.length === max - min + 1 ? null : ['anchors', say`Give one word for each point.`];
}

function conditionFault(scale: Questionnaire, index: number): Fault | null {
  const { showIf } = scale.items[index];
  if (!showIf) return null;
  const source = scale.items.slice(0, index).find(({ id }) => id === showIf.item);
  if (!source) return ['item', say`It can depend only on an earlier item.`];
  const answer = answerTypeOf(scale, source);
  if (answer.type === 'text') return ['item', say`It cannot depend on a text.`];
  if (answer.type === 'choice')
    return answer.options.includes(showIf.is ?? '') ? null : ['is', say`Choose one of that item’s options.`];
  const { atLeast = answer.min ?? -Infinity, atMost = answer.max ?? Infinity } = showIf;
  if (showIf.is !== undefined || (showIf.atLeast ?? showIf.atMost) === undefined)
    return ['atLeast', say`Enter a number.`];
  const isPossible = Math.max(atLeast, answer.min ?? atLeast) <= Math.min(atMost, answer.max ?? atMost);
  return isPossible ? null : ['atLeast', say`That item can have no such answer.`];
}

export const questionnaireSchema = shapeSchema.superRefine((scale, context) => {
  const { min, max, anchors, items, scoring, cutoffs = [] } = scale;
  const fault = faultAt(context);
  const report = (path: (string | number)[], found: Fault | null | undefined): void =>
    void (found && fault([...path, found[0]], found[1]));
  report([], rangeFault({ type: 'scale', min, max, anchors }));
  items.forEach(({ id, answer }, index) => {
    if (items.findIndex((other) => other.id === id) < index)
      fault(['items', index, 'id'], say`Another item has this name.`);
    report(['items', index, 'answer'], answer && rangeFault(answer));
    report(['items', index, 'showIf'], conditionFault(scale, index));
  });
  if (scoring !== 'none' && items.length > 0 && scoredItemsOf(scale).length === 0)
    return fault(['scoring'], say`A score needs a scale or a slider that everyone answers.`);
  const [lowest, highest] = scoreRangeOf(scale);
  cutoffs.forEach(({ from }, index) => {
    const path = ['cutoffs', index, 'from'];
    if (scoring === 'none') fault(path, say`Cut-offs need a score.`);
    else if (from < lowest || from > highest) fault(path, say`Scores run from ${lowest} to ${highest}.`);
    else if (from <= cutoffs[index - 1]?.from) fault(path, say`Each band must start above the one before.`);
  });
});
