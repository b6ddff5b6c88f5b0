import SVM from 'ml-svm';
import { z } from 'zod';
import { UserError } from '../errors.ts';
import { range, sum } from '../numbers.ts';
import { countOf } from '../text.ts';
import { type Classifier, squaredDistance } from './classifier.ts';

export const svmSchema = z.strictObject({
  id: z.literal('svm'),
  solver: z.literal('ml-svm'),
  kernel: z.literal('rbf'),
  cost: z.number().positive(),
});

const machineSchema = z.strictObject({
  lowerClass: z.int().min(0),
  upperClass: z.int().min(0),
  supportVectors: z.array(z.array(z.number())),
  weights: z.array(z.number()),
  bias: z.number(),
});

export const fittedSvmSchema = svmSchema.extend({
  gamma: z.number().positive(),
  classCount: z.int().min(2),
  machines: z.array(machineSchema),
  /** The answer when the training rows held a single class, and so no pair to separate. */
  onlyClass: z.int().min(0).nullable(),
});

/** ml-svm holds the whole kernel matrix: 512 MB at this size. */
const MAX_ROWS_PER_PAIR = 8000;

/** One machine per pair of classes, then a vote, as in LIBSVM. */
export const svm: Classifier<z.infer<typeof svmSchema>, z.infer<typeof fittedSvmSchema>> = {
  fit({ rows, labels, classCount }, settings, random) {
    // On z-scored columns this equals scikit-learn's gamma="scale".
    const gamma = 1 / rows[0].length;
    const present = range(classCount).filter((label) => labels.includes(label));
    const pairs = present.flatMap((lowerClass, index) =>
      present.slice(index + 1).map((upperClass) => ({
        lowerClass,
        upperClass,
        members: range(rows.length).filter((row) => labels[row] === lowerClass || labels[row] === upperClass),
      })),
    );
    const largest = Math.max(0, ...pairs.map(({ members }) => members.length));
    if (largest > MAX_ROWS_PER_PAIR) {
      throw new UserError(
        `ml-svm can separate at most ${countOf(MAX_ROWS_PER_PAIR, 'epoch')} at a time, and this needs ${countOf(largest, 'epoch')}. Use the nearest-neighbour recipe.`,
      );
    }
    const machines = pairs.map(({ lowerClass, upperClass, members }) => {
      const solver = new SVM({
        C: settings.cost,
        tol: 1e-3,
        maxPasses: 5,
        maxIterations: 100_000,
        kernel: 'rbf',
        kernelOptions: { sigma: Math.sqrt(1 / (2 * gamma)) },
        whitening: false,
        random,
      });
      solver.train(
        members.map((row) => rows[row]),
        members.map((row) => (labels[row] === upperClass ? 1 : -1)),
      );
      const { X, Y, alphas, b } = solver.toJSON();
      return {
        lowerClass,
        upperClass,
        supportVectors: X,
        weights: alphas.map((alpha, i) => alpha * Y[i]),
        bias: b,
      };
    });
    return { ...settings, gamma, classCount, machines, onlyClass: present.length === 1 ? present[0] : null };
  },

  // ml-svm's own prediction builds a matrix per support vector, so the sum is taken here.
  scorer({ gamma, classCount, machines, onlyClass }) {
    return (row) => {
      const votes = new Array<number>(classCount).fill(0);
      if (onlyClass !== null) votes[onlyClass] = 1;
      for (const { lowerClass, upperClass, supportVectors, weights, bias } of machines) {
        const margin = supportVectors.reduce(
          (total, vector, i) => total + weights[i] * Math.exp(-gamma * squaredDistance(row, vector)),
          bias,
        );
        votes[margin > 0 ? upperClass : lowerClass]++;
      }
      const voteCount = sum(votes);
      return votes.map((count) => count / voteCount);
    };
  },
};
