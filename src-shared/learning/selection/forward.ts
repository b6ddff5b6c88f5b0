import { z } from 'zod';
import { argMax, range } from '../../numbers.ts';
import { classifierSchema } from '../registry.ts';
import { innerFoldsOf, innerScore } from './inner-folds.ts';
import { type Choice, keepAll, type StepInput } from './step.ts';

export const forwardStepSchema = z.strictObject({
  id: z.literal('forward'),
  maxCount: z.int().min(1).max(200).default(10),
  classifier: classifierSchema.optional(),
});

/** Adds the column that raises the inner score most, until none raises it. */
export function selectForward(step: z.output<typeof forwardStepSchema>, input: StepInput): Choice {
  const folds = innerFoldsOf(input.training, input.innerFolds, input.random);
  if (folds.length === 0) return keepAll(input);
  let kept: number[] = [];
  let keptScore = -Infinity;
  while (kept.length < Math.min(step.maxCount, input.columns.length) && keptScore < 1) {
    const candidates = range(input.columns.length)
      .filter((column) => !kept.includes(column))
      .map((column) => [...kept, column].sort((a, b) => a - b));
    const scores = candidates.map((subset) => innerScore(folds, subset, step.classifier ?? input.classifier));
    const best = argMax(scores);
    if (scores[best] <= keptScore) break;
    [kept, keptScore] = [candidates[best], scores[best]];
  }
  return { kept, notes: [] };
}
