import { z } from 'zod';
import { range } from '../../numbers.ts';
import type { TrainingSet } from '../classifier.ts';
import { CLASSIFIERS, classifierSchema } from '../registry.ts';
import { anova, byClass } from './anova.ts';
import { innerFoldsOf, pooledScore, tryOnFold } from './inner-folds.ts';
import { scalingOf, withColumns, zScored } from './scaling.ts';
import { type Choice, keepAll, type StepInput } from './step.ts';

export const recursiveStepSchema = z.strictObject({
  id: z.literal('recursive'),
  /** The share of the remaining columns that each round drops, rounded down but at least one. */
  step: z.number().min(0).max(0.9).default(0.2),
  classifier: classifierSchema.optional(),
});

/** Drops all but the `count` most important columns; without importances, by their ANOVA F in `training`. */
type Eliminate = (kept: number[], importances: number[] | null | undefined, count: number) => number[];

function eliminatorOf({ rows, labels, classCount }: TrainingSet): Eliminate {
  const known: number[] = [];
  const fOf = (column: number): number =>
    (known[column] ??=
      anova(
        byClass(
          rows.map((row) => row[column]),
          labels,
          classCount,
        ),
      )?.f ?? 0);
  return (kept, importances, count) => {
    const worth = importances ?? kept.map(fOf);
    return range(kept.length)
      .sort((a, b) => worth[b] - worth[a] || a - b)
      .slice(0, count)
      .sort((a, b) => a - b)
      .map((at) => kept[at]);
  };
}

/**
 * Each inner fold eliminates by itself, and together they choose only the size. One ranking from all rows would
 * have seen the rows that score it (Ambroise and McLachlan 2002).
 */
export function selectRecursively(step: z.output<typeof recursiveStepSchema>, input: StepInput): Choice {
  const folds = innerFoldsOf(input.training, input.innerFolds, input.random);
  if (folds.length === 0) return keepAll(input);
  const settings = step.classifier ?? input.classifier;
  const method = CLASSIFIERS[settings.id];
  const width = input.columns.length;
  const sizes: number[] = [];
  for (let size = width; size > 0; size -= Math.max(1, Math.floor(size * step.step))) sizes.push(size);

  const confusions = folds.map((fold) => {
    const eliminate = eliminatorOf(fold.training);
    let kept = range(width);
    return sizes.map((_, round) => {
      const { fitted, confusion } = tryOnFold(fold, kept, settings);
      if (round + 1 < sizes.length) kept = eliminate(kept, method.importances?.(fitted), sizes[round + 1]);
      return confusion;
    });
  });
  const scores = sizes.map((_, round) => pooledScore(confusions.map((ofFold) => ofFold[round])));
  const bestRound = scores.lastIndexOf(Math.max(...scores));

  const training = zScored(input.training, scalingOf(input.training.rows));
  const eliminate = eliminatorOf(training);
  let kept = range(width);
  for (const size of sizes.slice(1, bestRound + 1)) {
    const importances = method.importances?.(method.fit(withColumns(training, kept), settings, input.random));
    kept = eliminate(kept, importances, size);
  }
  return { kept, notes: [] };
}
