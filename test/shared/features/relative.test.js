import { describe, expect, test } from 'vitest';
import { Epoch } from '../../../src-shared/features/epoch.ts';
import { covariance } from '../../../src-shared/features/papers/covariance.ts';
import { relativeColumns, relativeTo } from '../../../src-shared/features/relative.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { riemannianMean, tangentMap } from '../../../src-shared/signal/riemann.ts';
import { meanOf } from '../../../src-shared/signal/statistics.ts';
import { largestError, largestRelativeError, reference } from '../../support/reference.js';

const expected = reference('learning/statistics');

function prepared(channels, settings = {}, epochSamples = 256) {
  const full = { ...covariance.schema.parse({ id: 'covariance' }), ...settings };
  const { columns, compute } = covariance.prepare(full, { channels, sampleRateHz: 128, epochSamples });
  return { columns, rowOf: (samples) => Float64Array.from(compute(new Epoch(samples, 128))) };
}

function noise(epochCount, channelCount, spread = 0.5, length = 256) {
  const random = seededRandom(1);
  const channel = (sizeUv) => new Float64Array(length).map(() => sizeUv * gaussian(random));
  return range(epochCount).map(() =>
    range(channelCount).map(() => channel(Math.exp(spread * gaussian(random)))),
  );
}

test('the covariance is SciPy’s cross-spectrum, summed over a band and shrunk', () => {
  const bands = [
    { name: 'low', lowHz: 0, highHz: 8 },
    { name: 'high', lowHz: 8, highHz: 64 },
  ];
  const { samples, values } = expected.covariance;
  const { rowOf } = prepared(['F3', 'F4'], { bands, only: ['low', 'high'] }, 64);
  expect(largestRelativeError(rowOf(samples.map((one) => Float64Array.from(one))), values)).toBeLessThan(
    1e-10,
  );
});

describe('the Riemannian geometry', () => {
  const matrices = expected.geometry.matrices.map((one) => Float64Array.from(one));

  test('agrees with SciPy', () => {
    const { mean, tangent } = expected.geometry;
    expect(largestRelativeError(riemannianMean(matrices), mean)).toBeLessThan(1e-4);
    expect(largestError(tangentMap(Float64Array.from(mean))(matrices[0]), tangent)).toBeLessThan(1e-10);
  });

  test('has the identity as the mean of a matrix and its inverse', () => {
    const mean = riemannianMean([Float64Array.of(5, 2, 2, 1), Float64Array.of(1, -2, -2, 5)]);
    expect(largestError(mean, [1, 0, 0, 1])).toBeLessThan(1e-10);
  });

  test('has a single matrix as its own mean', () => {
    expect(largestError(riemannianMean([matrices[0]]), matrices[0])).toBeLessThan(1e-9);
  });
});

describe('relative rows', () => {
  const pair = prepared(['F3', 'F4'], { only: ['alpha'] });
  const columns = [{ name: 'time.sum.F3', unit: 'µV', channels: ['F3'] }, ...pair.columns];
  const typed = (rows) => rows.map((row) => Float64Array.from(row));

  test('have their own names', () => {
    expect(relativeColumns(columns).map(({ name, unit }) => `${name} ${unit}`)).toEqual([
      'relative-time.sum.F3 µV',
      'tangent.alpha.F3-F3 1',
      'tangent.alpha.F3-F4 1',
      'tangent.alpha.F4-F4 1',
    ]);
  });

  test('lose the median and the geometric mean of what the reference defines', () => {
    const rows = typed([
      [1, 1, 0, 1],
      [2, 4, 0, 4],
      [90, 0, 0, 0],
      [NaN, NaN, NaN, NaN],
    ]);
    const actual = relativeTo(columns, rows)(Float64Array.of(7, 4, 2, 4));
    const half = Math.log(3) / 2;
    expect(largestError(actual, [5, half, half * Math.SQRT2, half])).toBeLessThan(1e-10);
  });

  test('are NaN where the row or the whole reference is undefined', () => {
    const flat = pair.rowOf(range(2).map(() => new Float64Array(256).fill(4200.1)));
    const [good, ...bad] = typed([
      [1, 1, 0, 1],
      [NaN, ...flat],
      [NaN, 1, NaN, 1],
    ]);
    for (const row of bad) expect([...relativeTo(columns, [good])(row)]).toEqual([NaN, NaN, NaN, NaN]);
    for (const rows of [bad, []]) expect([...relativeTo(columns, rows)(good)]).toEqual([NaN, NaN, NaN, NaN]);
  });

  test('refuse part of a matrix', () => {
    expect(() => relativeTo(columns.slice(0, 3), [])).toThrow('not one whole matrix');
  });

  test('are centred on the reference, even with a flat channel and more channels than bins', () => {
    const { columns: wide, rowOf } = prepared(
      range(14).map((i) => `Ch${i}`),
      { only: ['theta'] },
      128,
    );
    const rows = noise(12, 14, 1.5, 128).map((epoch) => rowOf(epoch.with(0, new Float64Array(128))));
    const relative = rows.map(relativeTo(wide, rows));
    expect(Math.hypot(...wide.map((_, i) => meanOf(relative.map((row) => row[i]))))).toBeLessThan(1e-5);
  });

  test('keep their distances when a person’s channels are mixed', () => {
    const mixing = [
      [3, 1, 0],
      [-1, 0.5, 2],
      [0.2, 4, 1],
    ];
    const mixed = (epoch) =>
      mixing.map((weights) =>
        epoch[0].map((_, i) => sum(weights.map((weight, from) => weight * epoch[from][i]))),
      );
    // Shrinkage is the one step that depends on the mixing.
    const three = prepared(['F3', 'F4', 'Cz'], { shrinkage: 0 });
    const distances = (epochs) => {
      const rows = epochs.map(three.rowOf);
      const relative = rows.map(relativeTo(three.columns, rows.slice(0, 5)));
      return relative.flatMap((a, i) =>
        relative.slice(0, i).map((b) => Math.hypot(...a.map((value, j) => value - b[j]))),
      );
    };
    expect(largestRelativeError(distances(noise(8, 3).map(mixed)), distances(noise(8, 3)))).toBeLessThan(
      1e-8,
    );
  });
});
