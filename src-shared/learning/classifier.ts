import { z } from 'zod';
import type { Words } from '../messages/message.ts';
import type { Random } from '../random.ts';

export interface TrainingSet {
  /** Z-scored and finite. Never changed. */
  rows: Float64Array[];
  /** Class indices, from 0. A class may have no row. */
  labels: number[];
  classCount: number;
  /** Rows with the same number stay together in any inner fold. */
  groups: number[];
}

/** A score per class, summing to 1. The highest wins, and ties go to the lower class. */
export type Scorer = (row: Float64Array) => number[];

/** Both schemas have the same literal `id`, and the settings a default for everything else. */
export interface Classifier<
  Settings extends z.ZodObject = z.ZodObject,
  Fitted extends z.ZodObject = z.ZodObject,
> {
  title: Words;
  schema: Settings;
  /** Plain JSON data. It refuses sizes and indices that do not fit together, since models are imported from files. */
  fittedSchema: Fitted;
  fit(training: TrainingSet, settings: z.output<Settings>, random: Random): z.output<Fitted>;
  scorer(fitted: z.output<Fitted>): Scorer;
  /** For a classifier whose scores are the equal votes of training rows, chosen without regard to their labels. */
  voters?(fitted: z.output<Fitted>): (row: Float64Array) => Int32Array;
  /** Whether its scores are meant as probabilities, and not only as a ranking. */
  givesProbabilities(settings: z.output<Settings>): boolean;
  /** How much each column counts, never negative; null if this model cannot say. */
  importances?(fitted: z.output<Fitted>): number[] | null;
}

export function defineClassifier<Settings extends z.ZodObject, Fitted extends z.ZodObject>(
  classifier: Classifier<Settings, Fitted>,
): Classifier<Settings, Fitted> {
  return classifier;
}

export const classWeightSchema = z.enum(['none', 'balanced']).default('none');

/** `balanced` gives every class that occurs the same total weight, as in scikit-learn. */
export function classWeights(
  { labels, classCount }: TrainingSet,
  choice: z.output<typeof classWeightSchema>,
): number[] {
  const counts = new Array<number>(classCount).fill(0);
  for (const label of labels) counts[label]++;
  const presentCount = counts.filter(Boolean).length;
  return counts.map((count) =>
    choice === 'none' || count === 0 ? 1 : labels.length / (presentCount * count),
  );
}

export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) * (a[i] - b[i]);
  return total;
}

/** In place, and without overflow. */
export function softmax(values: number[]): number[] {
  const highest = Math.max(...values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] = Math.exp(values[i] - highest);
  for (let i = 0; i < values.length; i++) values[i] /= total;
  return values;
}

/** For a fitted model, which is JSON. Several times faster than `Array.from`. */
export function plainCopy(row: Float64Array): number[] {
  const copy = new Array<number>(row.length);
  for (let at = 0; at < row.length; at++) copy[at] = row[at];
  return copy;
}
