import * as fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import {
  congruent,
  eigenpairs,
  inverse,
  matrixOf,
  product,
  square,
  timesTransposed,
  transposedTimes,
} from '../../src-shared/matrix.ts';
import { gaussian, seededRandom } from '../../src-shared/random.ts';

const copyOf = ({ rows, columns, values }) => Matrix.from1DArray(rows, columns, values);
const gapTo = (ours, theirs) => copyOf(ours).sub(theirs).abs().max();
const sizes = fc.integer({ min: 1, max: 19 });

function noise(rows, columns, seed) {
  const random = seededRandom(seed);
  return matrixOf(rows, columns, () => gaussian(random));
}

describe('matrices, beside ml-matrix', () => {
  it('multiplies any shapes', () => {
    fc.assert(
      fc.property(sizes, sizes, sizes, (height, depth, width) => {
        const [a, b] = [noise(height, depth, 1), noise(depth, width, 2)];
        const [c, d] = [noise(width, depth, 3), noise(height, width, 4)];
        expect(gapTo(product(a, b), copyOf(a).mmul(copyOf(b)))).toBeLessThan(1e-12);
        expect(gapTo(timesTransposed(a, c), copyOf(a).mmul(copyOf(c).transpose()))).toBeLessThan(1e-12);
        expect(gapTo(transposedTimes(a, d), copyOf(a).transpose().mmul(copyOf(d)))).toBeLessThan(1e-12);
        const both = [timesTransposed(b, b), transposedTimes(c, c)];
        const results = congruent(a, Float64Array.from(both.flatMap(({ values }) => [...values])));
        both.forEach((one, k) => {
          const expected = copyOf(a).mmul(copyOf(one)).mmul(copyOf(a).transpose());
          const ours = square(results.subarray(k * height ** 2, (k + 1) * height ** 2));
          expect(gapTo(ours, expected)).toBeLessThan(1e-11);
        });
      }),
    );
  });

  it('inverts, also with zeros on the diagonal', () => {
    for (const size of [2, 3, 14, 33]) {
      const matrix = noise(size, size, size);
      for (let k = 0; k < size; k++) matrix.values[k * size + k] = 0;
      expect(gapTo(product(matrix, inverse(matrix)), Matrix.eye(size))).toBeLessThan(1e-11);
    }
  });

  it('finds the eigenpairs at any rank and scale', () => {
    fc.assert(
      fc.property(
        sizes,
        sizes,
        fc.constantFrom(1e-180, 1, -1, 1e180),
        fc.nat(),
        (size, rank, scale, seed) => {
          const factor = noise(size, rank, seed);
          const unscaled = timesTransposed(factor, factor).values.map((value) => value * Math.sign(scale));
          const { values, vectors } = eigenpairs(unscaled.map((value) => value * Math.abs(scale)));
          const ours = values.map((value) => value / Math.abs(scale));
          const matrix = copyOf(square(unscaled));
          const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
          ours.forEach((value, k) => expect(value).toBeCloseTo(realEigenvalues[k], 10));
          expect(gapTo(timesTransposed(vectors, vectors), Matrix.eye(size))).toBeLessThan(1e-13);
          expect(gapTo(square(congruent(vectors, unscaled)), Matrix.diag(ours))).toBeLessThan(1e-11);
        },
      ),
    );
  });

  it.each([
    ['zeros', [0, 0, 0, 0], [0, 0]],
    ['a diagonal', [3, 0, 0, 0, 1, 0, 0, 0, 1], [1, 1, 3]],
    ['NaN', [1, NaN, NaN, 1], [NaN, NaN]],
    ['infinity', [Infinity, 0, 0, 1], [NaN, NaN]],
  ])('gives the eigenvalues of %s', (_, matrix, expected) => {
    expect(eigenpairs(Float64Array.from(matrix)).values).toEqual(expected);
  });
});
