// Which answers a questionnaire takes, and the scores that they give.
import { memoised } from '../../memoised.ts';
import { listed, say, type Message } from '../../messages/message.ts';
import { isWhole, sum, tidy } from '../../numbers.ts';
import {
  scoredItemsOf,
  scoreRangeOf,
  TOTAL_ITEM,
  type AnswerType,
  type Item,
  type Questionnaire,
} from './questionnaire.ts';

/** One form's answers, by item. An unanswered item is absent, never zero. */
export type Answers = Partial<Record<string, number | string>>;

export const MAX_TEXT_LENGTH = 1000;

export function fitsAnswer(answer: AnswerType, value: unknown): boolean {
  if (answer.type === 'text') return typeof value === 'string' && value.length <= MAX_TEXT_LENGTH;
  if (answer.type === 'choice') return answer.options.some((one) => one === value);
  const { min = -Infinity, max = Infinity } = answer;
  if (typeof value !== 'number' || !Number.isFinite(value) || value < min || value > max) return false;
  if (answer.type === 'scale') return Number.isInteger(value);
  return answer.type === 'number' || isWhole((value - min) / (answer.step ?? 1));
}

/** What `fitsAnswer` wants. */
export function answerRule(answer: AnswerType): Message {
  if (answer.type === 'text') return say`It must be a text of at most ${MAX_TEXT_LENGTH} characters.`;
  if (answer.type === 'choice') return say`It must be one of: ${listed(answer.options, 20)}.`;
  const { min, max } = answer;
  if (min === undefined)
    return max === undefined ? say`It must be a number.` : say`It must be a number up to ${max}.`;
  if (max === undefined) return say`It must be a number from ${min}.`;
  if (answer.type === 'number') return say`It must be a number from ${min} to ${max}.`;
  return answer.type === 'slider' && (answer.step ?? 1) !== 1
    ? say`It must be a number from ${min} to ${max}, in steps of ${answer.step!}.`
    : say`It must be a whole number from ${min} to ${max}.`;
}

/** The items that these answers lead to. */
export function askedItems({ items }: Questionnaire, answers: Answers): Item[] {
  const asked: Item[] = [];
  for (const item of items) {
    const { item: source, is, atLeast = -Infinity, atMost = Infinity } = item.showIf ?? {};
    const value = source !== undefined && asked.some(({ id }) => id === source) ? answers[source] : undefined;
    const isMet =
      typeof value === 'number' ? value >= atLeast && value <= atMost : value !== undefined && value === is;
    if (source === undefined || isMet) asked.push(item);
  }
  return asked;
}

/** Those that must still be answered. */
export function openItems(scale: Questionnaire, answers: Answers): Item[] {
  return askedItems(scale, answers).filter(({ id, optional }) => !optional && answers[id] === undefined);
}

const scoredItems = memoised(scoredItemsOf);

/** The score of all items, or of one subscale; null while any scored item of the form is unanswered. */
export function totalOf(scale: Questionnaire, answers: Answers, subscale?: string): number | null {
  if (scale.scoring === 'none') return null;
  const items = scoredItems(scale);
  if (items.every(({ id }) => typeof answers[id] === 'number')) {
    const points = items
      .filter((item) => !subscale || item.subscale === subscale)
      .map(({ id, reversed, min, max }) =>
        reversed ? min + max - Number(answers[id]) : Number(answers[id]),
      );
    return scale.scoring === 'mean' ? sum(points) / points.length : tidy(sum(points));
  }
  const stated = answers[TOTAL_ITEM];
  return !subscale && typeof stated === 'number' ? stated : null;
}

export function subscalesOf(scale: Questionnaire): string[] {
  return scale.scoring === 'none'
    ? []
    : [...new Set(scoredItems(scale).flatMap(({ subscale }) => subscale ?? []))];
}

export function scoreDecimals(scale: Questionnaire): number {
  const areWhole = scoredItems(scale).every(
    ({ min, step }) => Number.isInteger(min) && Number.isInteger(step),
  );
  return scale.scoring === 'mean' || !areWhole ? 2 : 0;
}

export function scoreText(scale: Questionnaire, score: number): string {
  return score.toFixed(scoreDecimals(scale));
}

/** Of the score as it is shown, so that 5/3 reaches a band from 1.67. Null below the first cut-off. */
export function bandOf(scale: Questionnaire, total: number): string | null {
  const shown = (score: number): number =>
    scoreDecimals(scale) > 0 ? Number(scoreText(scale, score)) : score;
  return scale.cutoffs?.findLast(({ from }) => shown(total) >= shown(from))?.label ?? null;
}

/** Of a total that is given without its items. */
export function totalTypeOf(scale: Questionnaire): AnswerType {
  const [min, max] = scoreRangeOf(scale);
  return { type: scoreDecimals(scale) > 0 ? 'number' : 'scale', min, max };
}
