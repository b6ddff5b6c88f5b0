import { range, sum } from '../numbers.ts';
import type { Random } from '../random.ts';

/** Counts by true class (row) and predicted class (column). */
export type Confusion = number[][];

export interface Metrics {
  accuracy: number;
  /** Mean sensitivity of the classes that occur. */
  balancedAccuracy: number;
  /** Cohen's κ. */
  kappa: number;
  /** The accuracy of always naming the commonest class. */
  majorityRate: number;
  /** The balanced accuracy of any guess that ignores the signal. */
  chanceRate: number;
}

export function confusionOf(
  truth: readonly number[],
  predicted: readonly number[],
  classCount: number,
): Confusion {
  const confusion = range(classCount).map(() => new Array<number>(classCount).fill(0));
  truth.forEach((label, row) => confusion[label][predicted[row]]++);
  return confusion;
}

export function metricsOf(confusion: Confusion): Metrics {
  const trueCounts = confusion.map((row) => sum(row));
  const total = sum(trueCounts);
  const present = range(confusion.length).filter((label) => trueCounts[label] > 0);
  const accuracy = sum(confusion.map((row, label) => row[label])) / total;
  const agreementByChance =
    sum(trueCounts.map((count, label) => count * sum(confusion.map((row) => row[label])))) / total ** 2;
  return {
    accuracy,
    balancedAccuracy:
      sum(present.map((label) => confusion[label][label] / trueCounts[label])) / present.length,
    kappa: agreementByChance === 1 ? 0 : (accuracy - agreementByChance) / (1 - agreementByChance),
    majorityRate: Math.max(...trueCounts) / total,
    chanceRate: 1 / present.length,
  };
}

export function addConfusions(confusions: readonly Confusion[]): Confusion {
  return confusions[0].map((row, i) =>
    row.map((_, j) => sum(confusions.map((confusion) => confusion[i][j]))),
  );
}

const RESAMPLE_COUNT = 2000;
const MAX_DRAWS = 20 * RESAMPLE_COUNT;

/**
 * 95% percentile interval of the balanced accuracy. People are resampled, not epochs, because one person's epochs
 * are not independent. A resample that lacks a class would have another chance rate, so it is drawn again. Null if
 * nearly all do, because the classes have too few people each.
 */
export function balancedAccuracyInterval(
  byParticipant: readonly Confusion[],
  random: Random,
): [number, number] | null {
  const { chanceRate } = metricsOf(addConfusions(byParticipant));
  const values: number[] = [];
  for (let draw = 0; values.length < RESAMPLE_COUNT; draw++) {
    if (draw === MAX_DRAWS) return null;
    const resample = byParticipant.map(() => byParticipant[Math.floor(random() * byParticipant.length)]);
    const metrics = metricsOf(addConfusions(resample));
    if (metrics.chanceRate === chanceRate) values.push(metrics.balancedAccuracy);
  }
  values.sort((a, b) => a - b);
  return [values[RESAMPLE_COUNT * 0.025], values[RESAMPLE_COUNT * 0.975 - 1]];
}
