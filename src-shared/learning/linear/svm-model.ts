import { z } from 'zod';
import { rule } from '../../messages/schema.ts';
import { range, sum } from '../../numbers.ts';
import { dot } from '../../signal/statistics.ts';
import { classWeightSchema, type Scorer } from '../classifier.ts';
import { sigmoid } from './algebra.ts';
import { similaritiesTo } from './kernel.ts';
import { classesFit, classesShape, costSchema, overAllClasses } from './linear-model.ts';
import { coupled } from './platt.ts';

const gammaSchema = z.number().positive().max(1e6);

export const svmSchema = z.strictObject({
  id: z.literal('svm'),
  solver: z.enum(['smo', 'ml-svm']).default('smo'),
  kernel: z.enum(['rbf', 'linear']).default('rbf'),
  cost: costSchema,
  /** A number chooses ν-SVC, which has no use for `cost`. */
  nu: z.number().positive().max(1).nullable().default(null),
  /** Null is 1 / columns, which on z-scored columns is scikit-learn's "scale". */
  gamma: gammaSchema.nullable().default(null),
  classWeight: classWeightSchema,
  probability: z.boolean().default(false),
});

/** A positive margin speaks for the upper class of the pair. */
const machineSchema = z.strictObject({
  /** Indices into `supportVectors`; none if linear. */
  support: z.array(z.int().min(0)),
  /** One per entry of `support`, or per column if linear. */
  weights: z.array(z.number()),
  bias: z.number(),
  /** The log odds are slope × margin + offset. */
  slope: z.number(),
  offset: z.number(),
});

/** Positions in `classes`, in the order of `machines`. */
export function pairsOf(count: number): [number, number][] {
  return range(count).flatMap((lower) =>
    range(count - lower - 1).map((i): [number, number] => [lower, lower + 1 + i]),
  );
}

export const fittedSvmSchema = svmSchema
  .extend({
    ...classesShape,
    gamma: gammaSchema,
    columnCount: z.int().min(1).max(1e6),
    supportVectors: z.array(z.array(z.number())),
    machines: z.array(machineSchema),
  })
  .refine(
    (model) => {
      const { classes, kernel, columnCount, supportVectors, machines } = model;
      return (
        classesFit(model) &&
        machines.length === (classes.length * (classes.length - 1)) / 2 &&
        supportVectors.every((vector) => vector.length === columnCount) &&
        machines.every(
          ({ support, weights }) =>
            weights.length === (kernel === 'linear' ? columnCount : support.length) &&
            support.every((index) => index < supportVectors.length),
        )
      );
    },
    rule`The support vectors, weights and classes do not fit together.`,
  );

export type SvmSettings = z.output<typeof svmSchema>;
export type FittedSvm = z.output<typeof fittedSvmSchema>;

/** Votes, graded by less than half a vote. The other half keeps LIBSVM's winner on top: the lowest among equals. */
function gradedVotes(beats: number[][]): number[] {
  const votes = beats.map(
    (row, i) => row.filter((share, j) => share > 0.5 || (share === 0.5 && i < j)).length,
  );
  const winner = votes.indexOf(Math.max(...votes));
  const scores = votes.map(
    (count, i) => count + sum(beats[i]) / (2 * beats.length) + (i === winner ? 0.5 : 0),
  );
  const total = sum(scores);
  return scores.map((score) => score / total);
}

export function svmScorer(model: FittedSvm): Scorer {
  const { kernel, gamma, classes, machines, probability } = model;
  const pairs = pairsOf(classes.length);
  const weights = machines.map((machine) => Float64Array.from(machine.weights));
  const beats = classes.map(() => classes.map(() => 0));

  return (row) => {
    const similarities = similaritiesTo(model.supportVectors, gamma, row);
    for (let m = 0; m < machines.length; m++) {
      const { support, bias, slope, offset } = machines[m];
      let margin = bias;
      if (kernel === 'linear') margin += dot(weights[m], row);
      else for (let i = 0; i < support.length; i++) margin += weights[m][i] * similarities[support[i]];
      const [lower, upper] = pairs[m];
      beats[upper][lower] = sigmoid(slope * margin + offset);
      beats[lower][upper] = sigmoid(-slope * margin - offset);
    }
    if (classes.length === 2) return overAllClasses(model, [beats[0][1], beats[1][0]]);
    return overAllClasses(model, probability ? coupled(beats) : gradedVotes(beats));
  };
}
