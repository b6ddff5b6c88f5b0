import SVM from 'ml-svm';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import type { Random } from '../../random.ts';
import { dot } from '../../signal/statistics.ts';
import { squaredDistance } from '../classifier.ts';
import { addScaled } from './algebra.ts';
import type { Solution } from './smo.ts';

/** ml-svm holds the whole kernel matrix: 512 MB at this size. */
export const ML_SVM_MAX_ROWS = 8000;

/** Of a coefficient over the cost. Sound runs stay near 1, and one that passes this goes on until it overflows. */
const RUNAWAY = 1000;
const ATTEMPTS = 8;

class Runaway extends Error {}

/**
 * ml-svm sums over all rows whenever it wants a margin, which is nine tenths of its time. This keeps the sums and
 * corrects them after each step, which can only have moved the two rows whose margins it asked for last.
 */
export class SvmWithKeptMargins extends SVM {
  readonly #sums: Float64Array;
  /** The coefficients that the sums hold. */
  readonly #counted: Float64Array;
  readonly #lastAsked = [0, 0];

  constructor(rowCount: number, options: ConstructorParameters<typeof SVM>[0]) {
    super(options);
    this.#sums = new Float64Array(rowCount);
    this.#counted = new Float64Array(rowCount);
  }

  protected override _marginOnePrecomputed(index: number, kernel: Float64Array[]): number {
    for (const row of this.#lastAsked) {
      const change = this.alphas[row] - this.#counted[row];
      if (change === 0) continue;
      if (Math.abs(this.alphas[row]) > RUNAWAY * this.options.C) throw new Runaway();
      addScaled(this.#sums, kernel[row], change * this.Y[row]);
      this.#counted[row] = this.alphas[row];
    }
    this.#lastAsked[0] = this.#lastAsked[1];
    this.#lastAsked[1] = index;
    return this.b + this.#sums[index];
  }
}

/**
 * Version 2.1 bounds a step between opposite classes by C + αj + αi, not C + αj − αi, so α can exceed C. Now and then
 * it grows without end. That depends on the random pairs, so such a run is begun again.
 */
export function solveWithMlSvm(
  rows: Float64Array[],
  signs: number[],
  cost: number,
  gamma: number | null,
  random: Random,
): Solution {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const solver = new SvmWithKeptMargins(rows.length, {
      C: cost,
      tol: 1e-3,
      maxPasses: 5,
      maxIterations: 100_000,
      // Its own linear kernel needs matrix methods that the bundles leave out.
      kernel: {
        compute: (a, b) => (gamma === null ? dot(a, b) : Math.exp(-gamma * squaredDistance(a, b))),
      },
      whitening: false,
      random,
    });
    try {
      solver.train(rows, signs);
    } catch (error) {
      if (error instanceof Runaway) continue;
      if (error instanceof Error && error.message === 'max iterations reached') break;
      throw error;
    }
    const { Y, alphas, b } = solver.toJSON();
    const coefficients = new Float64Array(rows.length);
    solver.supportVectors().forEach((row, i) => (coefficients[row] = alphas[i] * Y[i]));
    return { coefficients, bias: b };
  }
  throw new UserError(say`ml-svm does not converge. Lower the cost, or use the solver "smo".`);
}
