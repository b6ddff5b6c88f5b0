import { z } from 'zod';
import hama from '../../../resources/questionnaires/hama.json' with { type: 'json' };
import sam from '../../../resources/questionnaires/sam.json' with { type: 'json' };
import staiY1 from '../../../resources/questionnaires/stai-y1.json' with { type: 'json' };
import staiY2 from '../../../resources/questionnaires/stai-y2.json' with { type: 'json' };
import { say } from '../../messages/message.ts';
import { faultAt, rule } from '../../messages/schema.ts';
import { sum } from '../../numbers.ts';
import { keySchema, textSchema } from './schema-parts.ts';

/** The item under which a total is kept when its source has no item answers. */
export const TOTAL_ITEM = 'total';

/** One key for each point. */
const point = z
  .int(rule`Enter a whole number.`)
  .min(0, rule`A scale lies within 0 to 9.`)
  .max(9, rule`A scale lies within 0 to 9.`);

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
});

export const questionnaireSchema = z
  .strictObject({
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
    /** A word for each point of the scale. */
    anchors: z
      .array(
        z
          .string()
          .trim()
          .max(40, rule`This can have at most 40 characters.`),
      )
      .optional(),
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
  })
  .superRefine(({ min, max, anchors, items, scoring, cutoffs = [] }, context) => {
    const fault = faultAt(context);
    if (max <= min) fault(['max'], say`The highest point must be above the lowest.`);
    else if (anchors && anchors.length !== max - min + 1)
      fault(['anchors'], say`Give one word for each point.`);
    items.forEach(({ id }, index) => {
      if (items.findIndex((other) => other.id === id) < index)
        fault(['items', index, 'id'], say`Another item has this name.`);
    });
    const times = scoring === 'sum' ? items.length : 1;
    cutoffs.forEach(({ from }, index) => {
      const path = ['cutoffs', index, 'from'];
      if (scoring === 'none') fault(path, say`Cut-offs need a score.`);
      else if (from < min * times || from > max * times)
        fault(path, say`Scores run from ${min * times} to ${max * times}.`);
      else if (from <= cutoffs[index - 1]?.from) fault(path, say`Each band must start above the one before.`);
    });
  });
export type Questionnaire = z.infer<typeof questionnaireSchema>;

export const QUESTIONNAIRES = {
  hama: questionnaireSchema.parse(hama),
  sam: questionnaireSchema.parse(sam),
  'stai-y1': questionnaireSchema.parse(staiY1),
  'stai-y2': questionnaireSchema.parse(staiY2),
};

/** One form's answers, by item. An unanswered item is absent, never zero. */
export type Answers = Partial<Record<string, number | string>>;

export function isOnScale({ min, max }: Pick<Questionnaire, 'min' | 'max'>, value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max;
}

/** The score of all items, or of one subscale; null while any item of the form is unanswered. */
export function totalOf(questionnaire: Questionnaire, answers: Answers, subscale?: string): number | null {
  const { items, min, max, scoring } = questionnaire;
  if (scoring === 'none') return null;
  if (items.every(({ id }) => typeof answers[id] === 'number')) {
    const points = items
      .filter((item) => !subscale || item.subscale === subscale)
      .map(({ id, reversed }) => (reversed ? min + max - Number(answers[id]) : Number(answers[id])));
    return sum(points) / (scoring === 'mean' ? points.length : 1);
  }
  const stated = answers[TOTAL_ITEM];
  return !subscale && typeof stated === 'number' ? stated : null;
}

export function scoreText({ scoring }: Questionnaire, score: number): string {
  return score.toFixed(scoring === 'mean' ? 2 : 0);
}

/** Of the score as it is shown, so that 5/3 reaches a band from 1.67. Null below the first cut-off. */
export function bandOf(scale: Questionnaire, total: number): string | null {
  const shown = (score: number): number =>
    scale.scoring === 'mean' ? Number(scoreText(scale, score)) : score;
  return scale.cutoffs?.findLast(({ from }) => shown(total) >= shown(from))?.label ?? null;
}
