import { z } from 'zod';
import { argMax, range, sum } from '../numbers.ts';
import { confusionOf, metricsOf } from './metrics.ts';

const rate = z.number().min(0).max(1);

export const scoresSchema = z.strictObject({
  count: z.int(),
  accuracy: rate,
  balancedAccuracy: rate,
  kappa: z.number(),
  majorityRate: rate,
  chanceRate: rate,
  /** By true class (row) and estimated class (column). */
  confusion: z.array(z.array(z.int())),
  /** Null where the class never occurs or is never named. */
  perClass: z.array(
    z.strictObject({
      sensitivity: rate.nullable(),
      specificity: rate.nullable(),
      precision: rate.nullable(),
      f1: rate.nullable(),
      auc: rate.nullable(),
    }),
  ),
  /** The mean over classes, each against the rest. */
  auc: rate.nullable(),
  /** Between the scores and the true class as ones and zeros, over all classes. */
  mae: z.number(),
  rmse: z.number(),
});

export type Scores = z.infer<typeof scoresSchema>;

type Point = [number, number];

const MAX_ROC_POINTS = 100;

/**
 * False and true positives as the threshold falls. Tied scores make one diagonal step.
 * Empty unless there are rows both of the class and of the rest.
 */
function rocCounts(labels: readonly number[], scores: readonly number[][], label: number): Point[] {
  const values = Float64Array.from(scores, (row) => row[label]);
  const order = range(labels.length).sort((a, b) => values[b] - values[a]);
  const points: Point[] = [[0, 0]];
  let hits = 0;
  order.forEach((row, rank) => {
    if (labels[row] === label) hits++;
    if (rank === order.length - 1 || values[order[rank + 1]] !== values[row])
      points.push([rank + 1 - hits, hits]);
  });
  return hits === 0 || hits === labels.length ? [] : points;
}

function areaUnder(counts: readonly Point[]): number | null {
  if (counts.length === 0) return null;
  let twice = 0;
  for (let i = 1; i < counts.length; i++)
    twice += (counts[i][0] - counts[i - 1][0]) * (counts[i][1] + counts[i - 1][1]);
  const [negatives, positives] = counts.at(-1)!;
  return twice / (2 * negatives * positives);
}

const shareOf = (part: number, whole: number): number | null => (whole === 0 ? null : part / whole);

/** Of at least one row, with a score per class in each. */
export function scoresOf(labels: readonly number[], scores: readonly number[][], classCount: number): Scores {
  const count = labels.length;
  const confusion = confusionOf(labels, scores.map(argMax), classCount);
  const perClass = confusion.map((row, label) => {
    const [hits, occurring, named] = [row[label], sum(row), sum(confusion.map((other) => other[label]))];
    return {
      sensitivity: shareOf(hits, occurring),
      specificity: shareOf(count - occurring - named + hits, count - occurring),
      precision: shareOf(hits, named),
      f1: occurring === 0 || named === 0 ? null : (2 * hits) / (occurring + named),
      auc: areaUnder(rocCounts(labels, scores, label)),
    };
  });
  const areas = perClass.flatMap(({ auc }) => auc ?? []);

  let [absolute, squared] = [0, 0];
  for (let row = 0; row < count; row++) {
    for (let label = 0; label < classCount; label++) {
      const error = scores[row][label] - Number(labels[row] === label);
      absolute += Math.abs(error);
      squared += error * error;
    }
  }
  return {
    count,
    ...metricsOf(confusion),
    confusion,
    perClass,
    auc: shareOf(sum(areas), areas.length),
    mae: absolute / (count * classCount),
    rmse: Math.sqrt(squared / (count * classCount)),
  };
}

/** Keeps the points on either side of evenly spaced marks along the curve, so that long steps keep their corners. */
function thinned(points: Point[]): Point[] {
  if (points.length <= MAX_ROC_POINTS) return points;
  const stretches = points.map(([x, y]) => Math.floor(((x + y) / 2) * (MAX_ROC_POINTS / 2 - 1)));
  return points.filter((_, i) => stretches[i] !== stretches[i - 1] || stretches[i] !== stretches[i + 1]);
}

/** Per class against the rest: false-positive rate and sensitivity. Empty if either side has no row. */
export function rocCurves(
  labels: readonly number[],
  scores: readonly number[][],
  classCount: number,
): Point[][] {
  return range(classCount).map((label) => {
    const counts = rocCounts(labels, scores, label);
    const [negatives, positives] = counts.at(-1) ?? [0, 0];
    return thinned(counts.map(([alarms, hits]) => [alarms / negatives, hits / positives]));
  });
}
