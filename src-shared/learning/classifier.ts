import type { Random } from '../random.ts';

export interface TrainingSet {
  rows: number[][];
  /** Class indices, from 0. */
  labels: number[];
  classCount: number;
}

/** A score per class, summing to 1. The highest wins, and ties go to the lower class. */
export type Scorer = (row: readonly number[]) => number[];

/** `Fitted` is plain data, so that a model can be stored as JSON. */
export interface Classifier<Settings, Fitted> {
  fit(training: TrainingSet, settings: Settings, random: Random): Fitted;
  scorer(fitted: Fitted): Scorer;
}

export function squaredDistance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) ** 2;
  return total;
}
