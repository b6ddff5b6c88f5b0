// Estimating a number. The labels of a training set are then the numbers, and its class count is 0.
import { z } from 'zod';
import { say, type Message } from '../../messages/message.ts';
import type { Random } from '../../random.ts';
import { meanOf, quantileOf } from '../../signal/statistics.ts';
import { plainCopy, type Scorer, type TrainingSet } from '../classifier.ts';
import { neighbourFinder } from '../knn.ts';
import type { ClassifierSettings } from '../registry.ts';
import { innerTestRows } from '../selection/inner-folds.ts';
import { isSoundModel } from '../trees/model.ts';
import { fitForest, fittedForestSchema, forestScorer } from './forest.ts';
import { fitRidge, valueOnLine } from './ridge.ts';
import { fitSvr, fittedSvrSchema, svrScorer, svrWidth } from './svr.ts';

export const fittedRegressorSchema = z.discriminatedUnion('id', [
  z.strictObject({
    id: z.literal('ridge'),
    weights: z.array(z.number()),
    intercept: z.number(),
    penalty: z.number(),
  }),
  z.strictObject({
    id: z.literal('knn-mean'),
    neighbours: z.int().min(1),
    rows: z.array(z.array(z.number())).min(1),
    values: z.array(z.number()),
  }),
  fittedForestSchema,
  fittedSvrSchema,
]);
export type FittedRegressor = z.infer<typeof fittedRegressorSchema>;

export function isRegressor(fitted: { id: string }): fitted is FittedRegressor {
  return fittedRegressorSchema.options.some(({ shape }) => shape.id.value === fitted.id);
}

/** The counterpart of a classifier, or else ridge. */
export function regressorFor({ id }: ClassifierSettings): FittedRegressor['id'] {
  return id === 'knn'
    ? 'knn-mean'
    : id === 'svm'
      ? 'svr'
      : id === 'forest' || id === 'tree'
        ? 'forest-mean'
        : 'ridge';
}

export const REGRESSOR_TITLES: Record<FittedRegressor['id'], Message> = {
  ridge: say`Ridge regression`,
  'forest-mean': say`Regression trees`,
  svr: say`Support vector regression`,
  'knn-mean': say`Mean of the nearest neighbours`,
};

/** The lower and the upper half as two classes, for what chooses features and folds by class. */
export function halved(training: TrainingSet): TrainingSet {
  const { labels } = training;
  const median = quantileOf(labels, 0.5);
  const hasAbove = labels.some((label) => label > median);
  return {
    ...training,
    classCount: 2,
    labels: labels.map((label) => Number(hasAbove ? label > median : label >= median)),
  };
}

export function fitRegressor(
  training: TrainingSet,
  settings: ClassifierSettings,
  innerFolds: number,
  random: Random,
): FittedRegressor {
  if (settings.id === 'svm') return fitSvr(training, settings);
  if (settings.id === 'forest' || settings.id === 'tree') return fitForest(training, settings, random);
  if (settings.id === 'knn')
    return {
      id: 'knn-mean',
      neighbours: settings.neighbours,
      rows: training.rows.map(plainCopy),
      values: training.labels,
    };
  return { id: 'ridge', ...fitRidge(training, innerTestRows(halved(training), innerFolds, random)) };
}

/** Null if its parts do not fit together. */
export function regressorWidth(fitted: FittedRegressor): number | null {
  if (fitted.id === 'ridge') return fitted.weights.length;
  if (fitted.id === 'svr') return svrWidth(fitted);
  if (fitted.id === 'forest-mean')
    return fitted.classCount === 2 && isSoundModel(fitted) ? fitted.importances.length : null;
  const { rows, values } = fitted;
  return values.length === rows.length && rows.every((row) => row.length === rows[0].length)
    ? rows[0].length
    : null;
}

/** Its one score is the estimate. */
export function regressorScorer(fitted: FittedRegressor): Scorer {
  if (fitted.id === 'ridge') return (row) => [valueOnLine(fitted, row)];
  if (fitted.id === 'svr') return svrScorer(fitted);
  if (fitted.id === 'forest-mean') return forestScorer(fitted);
  const find = neighbourFinder(fitted);
  return (row) => [meanOf(Array.from(find(row), (at) => fitted.values[at]))];
}

export function regressorImportances(fitted: FittedRegressor): number[] | null {
  if (fitted.id === 'forest-mean') return fitted.importances;
  return fitted.id === 'ridge' || (fitted.id === 'svr' && fitted.gamma === null)
    ? fitted.weights.map(Math.abs)
    : null;
}
