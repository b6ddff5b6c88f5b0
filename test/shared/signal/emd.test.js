import { expect, test } from 'vitest';
import built from '../../../native/built/sifting.js';
import { Kernel } from '../../../src-shared/kernel.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { intrinsicModes } from '../../../src-shared/signal/emd.ts';
import { correlationOf } from '../../../src-shared/signal/statistics.ts';
import { largestError } from '../../support/reference.js';

const series = (length, at) => Float64Array.from({ length }, (_, i) => at(i));

function splineThrough(positions, at, length) {
  const kernel = new Kernel(built);
  const knots = kernel.put(
    Float64Array.from(positions.flatMap((position) => [position, at(position), 0, 0])),
  );
  const out = kernel.reserve(8 * (length + 3));
  kernel.run.sampleSpline(knots, positions.length, out, length);
  return kernel.view(Float64Array, out, length);
}

test.each([[[-3, 2, 3, 20]], [[0, 1, 5, 6, 13, 19]], [[-9, -2, 7, 19, 30]]])(
  'a spline through %j reproduces a cubic',
  (positions) => {
    const cubic = (x) => 2 - x + 0.3 * x ** 2 - 0.02 * x ** 3;
    expect(largestError(splineThrough(positions, cubic, 20), series(20, cubic))).toBeLessThan(1e-10);
  },
);

test('a spline through three knots is the natural one', () => {
  const values = splineThrough([0, 2, 4], (x) => (x === 2 ? 1 : 0), 5);
  expect(largestError(values, [0, 11 / 16, 1, 11 / 16, 0])).toBeLessThan(1e-12);
});

test('sifting separates two tones from each other and from a trend', () => {
  const fast = series(1000, (i) => 10 * Math.sin(i / 2));
  const slow = series(1000, (i) => 20 * Math.sin(i / 13));
  const modes = intrinsicModes(series(1000, (i) => fast[i] + slow[i] + i / 10));
  expect(correlationOf(modes[0], fast)).toBeGreaterThan(0.99);
  expect(correlationOf(modes[1], slow)).toBeGreaterThan(0.99);
});

test('a constant, a ramp and a single wave have no modes', () => {
  for (const at of [() => 7, (i) => i, (i) => Math.sin(i / 10)])
    expect(intrinsicModes(series(64, at))).toEqual([]);
});

test('a clipped wave, whose extrema are plateaus, is one mode', () => {
  const clipped = series(200, (i) => Math.max(-5, Math.min(5, 10 * Math.sin(i / 3))));
  const modes = intrinsicModes(clipped);
  expect(modes).toHaveLength(1);
  expect(largestError(modes[0], clipped)).toBeLessThan(1e-12);
});

test('short and coarsely quantised signals give finite modes, and negating one negates them', () => {
  const random = seededRandom(5);
  for (let run = 0; run < 200; run++) {
    const signal = series(5 + (run % 40), () => Math.round(gaussian(random)));
    const values = intrinsicModes(signal).flatMap((mode) => [...mode]);
    const negated = intrinsicModes(signal.map((value) => -value)).flatMap((mode) => [...mode]);
    expect(values.every(Number.isFinite)).toBe(true);
    expect(negated.map((value) => 0 - value)).toEqual(values.map((value) => value + 0));
  }
});
