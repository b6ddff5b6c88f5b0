import { z } from 'zod';
import type { Column } from '../features/feature.ts';
import { scorerOf } from '../learning/estimator.ts';
import { addConfusions, balancedAccuracyInterval, confusionOf, metricsOf } from '../learning/metrics.ts';
import { type Split, SPLITS, testFolds } from '../learning/splits.ts';
import { argMax, range, sum } from '../numbers.ts';
import { seededRandom } from '../random.ts';
import { classNames } from '../study/labels.ts';
import { type DataSet, selectionSchema } from './data-set.ts';
import type { JobContext } from './context.ts';
import type { FeatureTable } from './feature-table.ts';
import { fitOn } from './fit.ts';
import { omissionWarnings, undefinedWarnings } from './omissions.ts';
import { type Recipe, recipeSchema } from './recipe.ts';

export const seedSchema = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);
export const DEFAULT_SEED = 1;

const rate = z.number().min(0).max(1);

/** A result, with everything that is needed to make it again. */
export const evaluationSchema = z.strictObject({
  accuracy: rate,
  balancedAccuracy: rate,
  kappa: z.number(),
  majorityRate: rate,
  chanceRate: rate,
  /** 95% interval of the balanced accuracy; null with too few people to resample. */
  interval: z.tuple([rate, rate]).nullable(),
  classes: z.array(z.string()),
  confusion: z.array(z.array(z.int())),
  participants: z.array(z.strictObject({ participant: z.string(), epochCount: z.int(), accuracy: rate })),
  epochCount: z.int(),
  foldCount: z.int(),
  recipe: recipeSchema,
  selection: selectionSchema,
  split: z.enum(SPLITS),
  seed: seedSchema,
  sessionIds: z.array(z.int()),
  warnings: z.array(z.string()),
});
export type Evaluation = z.infer<typeof evaluationSchema>;

export interface Experiment {
  recipe: Recipe;
  dataSet: DataSet;
  split: Split;
  seed: number;
}

/** Below this, resampling people gives an interval that is far too narrow to trust. */
export const LEAST_PARTICIPANTS_FOR_INTERVAL = 6;

/** Cross-validates. Each epoch is predicted once, by an estimator fitted without its fold. */
export async function evaluate(
  { recipe, dataSet, split, seed }: Experiment,
  table: FeatureTable,
  report: JobContext['report'],
): Promise<Evaluation> {
  const random = seededRandom(seed);
  const { selection } = dataSet;
  const classCount = selection.levels;
  const { origins } = table;
  const folds = testFolds(origins, split, random);
  const predicted = new Map<number, number>();
  const tested: Float64Array[] = [];
  let columns: Column[] = [];
  for (const [done, fold] of folds.entries()) {
    report({ stage: 'Testing folds', done, total: folds.length });
    const heldOut = new Set(fold);
    const { extraction, estimator } = await fitOn(
      table,
      range(origins.length).filter((row) => !heldOut.has(row)),
      recipe,
      classCount,
      random,
    );
    const score = scorerOf(estimator);
    const rows = await table.engine.rows(
      fold.map((row) => table.epochs[row]),
      extraction,
    );
    columns = table.engine.columns(extraction);
    rows.forEach((values, index) => {
      if (!values) return;
      predicted.set(fold[index], argMax(score([...values])));
      tested.push(values);
    });
  }

  const people = [...Map.groupBy(predicted.keys(), (row) => origins[row].participant)].map(
    ([participant, own]) => ({
      participant,
      confusion: confusionOf(
        own.map((row) => origins[row].label),
        own.map((row) => predicted.get(row)!),
        classCount,
      ),
    }),
  );
  const confusions = people.map(({ confusion }) => confusion);
  const confusion = addConfusions(confusions);
  return {
    ...metricsOf(confusion),
    interval:
      people.length >= LEAST_PARTICIPANTS_FOR_INTERVAL ? balancedAccuracyInterval(confusions, random) : null,
    classes: classNames(classCount),
    confusion,
    participants: people.map((person) => ({
      participant: person.participant,
      epochCount: sum(person.confusion.flat()),
      accuracy: metricsOf(person.confusion).accuracy,
    })),
    epochCount: predicted.size,
    foldCount: folds.length,
    recipe,
    selection,
    split,
    seed,
    sessionIds: dataSet.sessions.map(({ session }) => session.id),
    warnings: [
      ...dataSet.warnings,
      ...table.warnings,
      ...omissionWarnings({ lostCount: 0, gatedCount: 0, rejectedCount: origins.length - predicted.size }),
      ...undefinedWarnings(tested, columns, 'Each takes the mean of the training fold.'),
    ],
  };
}
