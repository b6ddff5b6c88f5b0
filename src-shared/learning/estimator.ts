import { z } from 'zod';
import { UserError } from '../errors.ts';
import type { Column } from '../features/feature.ts';
import { say } from '../messages/message.ts';
import { rule } from '../messages/schema.ts';
import { range } from '../numbers.ts';
import { shuffled, type Random } from '../random.ts';
import type { Scorer, TrainingSet } from './classifier.ts';
import { CLASSIFIERS, classifierSchema, fittedClassifierSchema, type FittedClassifier } from './registry.ts';
import {
  fitRegressor,
  fittedRegressorSchema,
  halved,
  isRegressor,
  regressorImportances,
  regressorScorer,
  regressorWidth,
  type FittedRegressor,
} from './regression/regressors.ts';
import { gridCandidates, gridSchema, searchGrid } from './selection/grid.ts';
import { withRows } from './selection/inner-folds.ts';
import type { SelectionNote } from './selection/notes.ts';
import { scalingOf, withColumns, zScored, zScores } from './selection/scaling.ts';
import type { Choice } from './selection/step.ts';
import { runStep, stepSchema } from './selection/steps.ts';

/** How to learn from rows: the selection steps in turn, then the grid search, then the classifier. */
export const learnerSchema = z.strictObject({
  selection: z.array(stepSchema).max(10).default([]),
  classifier: classifierSchema,
  grid: gridSchema.default({}),
  innerFolds: z.int().min(2).max(20).default(3),
  /** Steps that try classifiers judge them on at most this many rows, drawn at random. */
  searchRows: z.int().min(100).optional(),
});
export type Learner = z.infer<typeof learnerSchema>;

type Fitted = FittedClassifier | FittedRegressor;

function scorerFor(fitted: Fitted): Scorer {
  return isRegressor(fitted) ? regressorScorer(fitted) : CLASSIFIERS[fitted.id].scorer(fitted);
}

/** Everything that is learned from rows. It is made from a training set alone, so held-out rows cannot shape it. */
export const estimatorSchema = z
  .strictObject({
    /** Places in a full row, rising. The other fields know only these columns. */
    kept: z.array(z.int().min(0)).min(1),
    means: z.array(z.number()),
    scales: z.array(z.number().positive()),
    classifier: z.discriminatedUnion('id', [
      ...fittedClassifierSchema.options,
      ...fittedRegressorSchema.options,
    ]),
  })
  .refine(
    ({ kept, means, scales, classifier }) => {
      const width = isRegressor(classifier)
        ? (regressorWidth(classifier) ?? 0)
        : classifier.id === 'knn'
          ? classifier.rows[0].length
          : importancesOf({ classifier })?.length;
      return (
        kept.every((column, at) => at === 0 || column > kept[at - 1]) &&
        [means.length, scales.length, width ?? kept.length].every((length) => length === kept.length) &&
        // A classifier that does not tell its width shows it by reading past the end of a row.
        scorerFor(classifier)(new Float64Array(kept.length)).every(Number.isFinite)
      );
    },
    {
      error: rule`The columns, scaling and classifier of this model do not fit together.`,
      when: ({ issues }) => issues.length === 0,
    },
  );
export type Estimator = z.infer<typeof estimatorSchema>;

/** The rows are raw and may hold NaN. Each step sees only what the one before it kept. */
export function selectColumns(
  training: TrainingSet,
  columns: readonly Column[],
  { selection, classifier, innerFolds, searchRows = Infinity }: Learner,
  random: Random,
): Choice {
  let kept = range(columns.length);
  const notes: SelectionNote[] = [];
  const whole = training.classCount === 0 && selection.length > 0 ? halved(training) : training;
  const { length } = whole.rows;
  const few =
    length > searchRows ? withRows(whole, shuffled(range(length), random).slice(0, searchRows)) : whole;
  for (const step of selection) {
    const found = runStep(step, {
      training: withColumns(['bands', 'forward', 'recursive'].includes(step.id) ? few : whole, kept),
      columns: kept.map((column) => columns[column]),
      classifier,
      innerFolds,
      random,
    });
    kept = found.kept.map((at) => kept[at]);
    notes.push(...found.notes);
  }
  return { kept, notes };
}

/** The rows are raw and may hold NaN. A `choice` takes the place of selecting, and its notes are passed on. */
export function fitEstimator(
  training: TrainingSet,
  columns: readonly Column[],
  learner: Learner,
  random: Random,
  choice?: Choice,
): { estimator: Estimator; notes: SelectionNote[] } {
  // First, so that a fault in the grid shows before a long selection.
  const candidates = gridCandidates(learner.classifier, learner.grid);
  const { kept, notes } = choice ?? selectColumns(training, columns, learner, random);
  const narrowed = withColumns(training, kept);
  if (training.classCount === 0) {
    const scaling = scalingOf(narrowed.rows);
    const classifier = fitRegressor(
      zScored(narrowed, scaling),
      learner.classifier,
      learner.innerFolds,
      random,
    );
    return { estimator: { kept, ...scaling, classifier }, notes };
  }
  const search = searchGrid(narrowed, candidates, learner.innerFolds, random);
  const settings = search?.settings ?? learner.classifier;
  const scaling = scalingOf(narrowed.rows);
  const classifier = CLASSIFIERS[settings.id].fit(
    zScored(narrowed, scaling),
    settings,
    random,
  ) as FittedClassifier;
  return { estimator: { kept, ...scaling, classifier }, notes: search ? [...notes, search.note] : notes };
}

/** Its scorer takes a full raw row. */
export function scorerOf(estimator: Estimator): Scorer {
  const { kept, classifier } = estimator;
  const score = scorerFor(classifier);
  const leastWidth = kept[kept.length - 1] + 1;
  return (row) => {
    if (row.length < leastWidth) {
      throw new UserError(
        say`The model reads column ${leastWidth}, but its features give only ${row.length}. Train it again.`,
      );
    }
    const values = new Float64Array(kept.length);
    for (let at = 0; at < kept.length; at++) values[at] = row[kept[at]];
    return score(zScores(values, estimator));
  };
}

/** One for each of `kept`; null if the classifier cannot say. */
export function importancesOf({ classifier }: { classifier: Fitted }): number[] | null {
  if (isRegressor(classifier)) return regressorImportances(classifier);
  return CLASSIFIERS[classifier.id].importances?.(classifier) ?? null;
}

/** For a classifier that has voters, and an estimator that keeps every column. */
export function votersOf(estimator: Estimator): (row: Float64Array) => Int32Array {
  const find = CLASSIFIERS[(estimator.classifier as FittedClassifier).id].voters!(estimator.classifier);
  return (row) => find(zScores(row, estimator));
}
