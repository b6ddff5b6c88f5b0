import SVM from 'ml-svm';
import { UserError } from '../../errors.ts';
import type { Random } from '../../random.ts';
import { squaredDistance } from '../classifier.ts';
import { fastDot } from './algebra.ts';
import type { Solution } from './smo.ts';

/** ml-svm holds the whole kernel matrix: 512 MB at this size. */
export const ML_SVM_MAX_ROWS = 8000;

/** Version 2.1 bounds a step between opposite classes by C + αj + αi, not C + αj − αi, so α can exceed C. */
export function solveWithMlSvm(
  rows: Float64Array[],
  signs: number[],
  cost: number,
  gamma: number | null,
  random: Random,
): Solution {
  const solver = new SVM({
    C: cost,
    tol: 1e-3,
    maxPasses: 5,
    maxIterations: 100_000,
    // Its own linear kernel needs matrix methods that the bundles leave out.
    kernel: {
      compute: (a, b) => (gamma === null ? fastDot(a, b) : Math.exp(-gamma * squaredDistance(a, b))),
    },
    whitening: false,
    random,
  });
  try {
    solver.train(rows, signs);
  } catch (error) {
    if (error instanceof Error && error.message === 'max iterations reached')
      throw new UserError('ml-svm does not converge. Lower the cost, or use the solver "smo".');
    throw error;
  }
  const { Y, alphas, b } = solver.toJSON();
  const coefficients = new Float64Array(rows.length);
  solver.supportVectors().forEach((row, i) => (coefficients[row] = alphas[i] * Y[i]));
  return { coefficients, bias: b };
}
