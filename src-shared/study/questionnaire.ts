import { z } from 'zod';
import hama from '../../resources/questionnaires/hama.json' with { type: 'json' };
import sam from '../../resources/questionnaires/sam.json' with { type: 'json' };
import { sum } from '../numbers.ts';

const questionnaireSchema = z.strictObject({
  id: z.string(),
  title: z.string(),
  min: z.int(),
  max: z.int(),
  /** A word for each point of the scale. */
  anchors: z.array(z.string()).optional(),
  items: z.array(
    z.strictObject({
      id: z.string(),
      title: z.string(),
      hint: z.string(),
      subscale: z.string().optional(),
      /** Words for the lowest and the highest point. */
      ends: z.tuple([z.string(), z.string()]).optional(),
    }),
  ),
});
export type Questionnaire = z.infer<typeof questionnaireSchema>;

export const QUESTIONNAIRES = { hama: questionnaireSchema.parse(hama), sam: questionnaireSchema.parse(sam) };

/** One form's answers, by item. An unanswered item is absent, never zero. */
export type Answers = Partial<Record<string, number | string>>;

/** The item under which a total is kept when its source has no item answers. */
export const TOTAL_ITEM = 'total';

export function isOnScale({ min, max }: Questionnaire, value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max;
}

/** The sum of all items, or of one subscale; null while any item of the form is unanswered. */
export function totalOf(questionnaire: Questionnaire, answers: Answers, subscale?: string): number | null {
  const { items } = questionnaire;
  if (items.every(({ id }) => typeof answers[id] === 'number')) {
    return sum(
      items.filter((item) => !subscale || item.subscale === subscale).map(({ id }) => Number(answers[id])),
    );
  }
  const stated = answers[TOTAL_ITEM];
  return !subscale && typeof stated === 'number' ? stated : null;
}
