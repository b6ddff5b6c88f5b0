import { argMax, range, sum } from '../../numbers.ts';
import { seededRandom, shuffled, type Random } from '../../random.ts';
import type { TrainingSet } from '../classifier.ts';
import { addConfusions, confusionOf, metricsOf, type Confusion } from '../metrics.ts';
import { CLASSIFIERS, type ClassifierSettings, type FittedClassifier } from '../registry.ts';
import { scalingOf, withColumns, zScored } from './scaling.ts';

/** Both parts are z-scored on the training part. */
export interface InnerFold {
  training: TrainingSet;
  heldOut: TrainingSet;
  /** The same for every candidate, so that none wins by a luckier draw. */
  seed: number;
}

/** The rows that each fold holds out: whole groups, with each class spread evenly. None if there is one group. */
export function innerTestRows(
  { labels, classCount, groups }: TrainingSet,
  foldCount: number,
  random: Random,
): number[][] {
  const members = [...Map.groupBy(range(labels.length), (row) => groups[row]).values()];
  if (members.length < 2) return [];
  const countsOf = (rows: number[]): number[] => {
    const counts = new Array<number>(classCount).fill(0);
    for (const row of rows) counts[labels[row]]++;
    return counts;
  };
  const totals = countsOf(range(labels.length));
  const overlap = (a: number[], b: number[]): number =>
    sum(totals.map((total, label) => (total === 0 ? 0 : (a[label] * b[label]) / total ** 2)));

  // Weightiest group first, each to the fold that so far has the least of its classes.
  const dealt = shuffled(members, random)
    .map((rows) => {
      const counts = countsOf(rows);
      return { rows, counts, weight: overlap(counts, counts) };
    })
    .sort((a, b) => b.weight - a.weight);
  const folds = range(Math.min(foldCount, members.length)).map(() => ({
    rows: [] as number[],
    counts: countsOf([]),
  }));
  for (const { rows, counts } of dealt) {
    const fold = folds.reduce((best, other) =>
      (overlap(other.counts, counts) - overlap(best.counts, counts) || other.rows.length - best.rows.length) <
      0
        ? other
        : best,
    );
    for (const row of rows) {
      fold.rows.push(row);
      fold.counts[labels[row]]++;
    }
  }
  return folds.map(({ rows }) => rows.sort((a, b) => a - b));
}

export function withRows({ rows, labels, classCount, groups }: TrainingSet, chosen: number[]): TrainingSet {
  return {
    rows: chosen.map((row) => rows[row]),
    labels: chosen.map((row) => labels[row]),
    classCount,
    groups: chosen.map((row) => groups[row]),
  };
}

/** Columns are scaled one by one, so a fold is scaled once and serves every subset of them. */
export function innerFoldsOf(raw: TrainingSet, foldCount: number, random: Random): InnerFold[] {
  return innerTestRows(raw, foldCount, random).map((testRows) => {
    const isHeldOut = new Set(testRows);
    const training = withRows(
      raw,
      range(raw.rows.length).filter((row) => !isHeldOut.has(row)),
    );
    const scaling = scalingOf(training.rows);
    return {
      training: zScored(training, scaling),
      heldOut: zScored(withRows(raw, testRows), scaling),
      seed: Math.floor(random() * 2 ** 31),
    };
  });
}

export function tryOnFold(
  { training, heldOut, seed }: InnerFold,
  kept: readonly number[],
  settings: ClassifierSettings,
): { fitted: FittedClassifier; confusion: Confusion } {
  const method = CLASSIFIERS[settings.id];
  const fitted = method.fit(withColumns(training, kept), settings, seededRandom(seed)) as FittedClassifier;
  const score = method.scorer(fitted);
  const predicted = withColumns(heldOut, kept).rows.map((row) => argMax(score(row)));
  return { fitted, confusion: confusionOf(heldOut.labels, predicted, heldOut.classCount) };
}

/** Balanced accuracy, pooled because a fold may lack a class, and rounded so that equal scores tie. */
export function pooledScore(confusions: readonly Confusion[]): number {
  return Math.round(metricsOf(addConfusions(confusions)).balancedAccuracy * 1e12) / 1e12;
}

export function innerScore(
  folds: readonly InnerFold[],
  kept: readonly number[],
  settings: ClassifierSettings,
): number {
  return pooledScore(folds.map((fold) => tryOnFold(fold, kept, settings).confusion));
}
