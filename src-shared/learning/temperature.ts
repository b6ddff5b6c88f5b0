// Makes scores probabilities without changing which is the highest (Guo et al. 2017).
import { sum } from '../numbers.ts';
import { meanOf } from '../signal/statistics.ts';
import { softmax } from './classifier.ts';

/** Votes can be exactly 0, which no probability is. */
const FLOOR = 1e-3;
const LOG_WEIGHT = { least: Math.log(0.01), most: Math.log(10) };
const SEARCH_STEPS = 30;

export const logitsOf = (scores: readonly number[]): number[] =>
  scores.map((score) => Math.log(score + FLOOR));
export const tempered = (scores: readonly number[], weight: number): number[] =>
  softmax(logitsOf(scores).map((logit) => weight * logit));

/** The inverse temperature with the least log loss on held-out scores. That loss has one minimum. */
export function fitWeight(scores: readonly (readonly number[])[], labels: readonly number[]): number {
  if (scores.length === 0) return 1;
  const lossAt = (logWeight: number): number =>
    -sum(scores.map((own, row) => Math.log(tempered(own, Math.exp(logWeight))[labels[row]])));
  let { least, most } = LOG_WEIGHT;
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const third = (most - least) / 3;
    if (lossAt(least + third) < lossAt(most - third)) most -= third;
    else least += third;
  }
  return Math.exp((least + most) / 2);
}

const BIN_COUNT = 10;

/** Of all scores, by tenths: their mean, and how often the class was the true one. */
export function reliabilityOf(
  scores: readonly (readonly number[])[],
  labels: readonly number[],
): { score: number; share: number; count: number }[] {
  // With two classes, one score mirrors the other.
  const pairs = scores.flatMap((own, row) =>
    own.map((score, label) => [score, Number(label === labels[row])]).slice(own.length === 2 ? 1 : 0),
  );
  return [...Map.groupBy(pairs, ([score]) => Math.min(BIN_COUNT - 1, Math.floor(score * BIN_COUNT))).values()]
    .map((own) => ({
      score: meanOf(own.map(([score]) => score)),
      share: meanOf(own.map(([, hit]) => hit)),
      count: own.length,
    }))
    .sort((a, b) => a.score - b.score);
}
