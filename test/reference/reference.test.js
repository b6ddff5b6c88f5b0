import { describe, expect, test } from 'vitest';
import { reference } from '../support/reference.js';
import { DEFAULT_TOLERANCE, loadFamilies, relativeError, thinned } from './compare.js';
import { SYNTHETIC_INPUTS } from './inputs.js';

describe.each(Object.entries(await loadFamilies()))('%s equals its reference tools', (family, cases) => {
  const expected = reference(`values/${family}`);
  const runs = Object.entries(cases).flatMap(([name, { inputs }]) => inputs.map((input) => [name, input]));
  test.each(runs)('%s on "%s"', (name, input) => {
    const { compute, tolerance = DEFAULT_TOLERANCE } = cases[name];
    const actual = thinned(Array.from(compute(SYNTHETIC_INPUTS[input])));
    expect(relativeError(actual, expected[`${name} on ${input}`])).toBeLessThanOrEqual(tolerance);
  });
});

test('the comparison notices a small error, a missing value and an undefined one', () => {
  expect(relativeError([1, 2.00001], [1, 2])).toBeGreaterThan(DEFAULT_TOLERANCE);
  expect([relativeError([1], [1, 2]), relativeError([NaN], [1]), relativeError([1], [null])]).toEqual([
    Infinity,
    Infinity,
    Infinity,
  ]);
  expect(relativeError([NaN, 1e-17, 5], [null, 0, 5])).toBeLessThan(DEFAULT_TOLERANCE);
});
