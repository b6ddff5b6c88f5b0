import { expect, it } from 'vitest';
import { squaredDistance } from '../../../src-shared/learning/classifier.ts';
import { affinities, gradientAt, tsne } from '../../../src-shared/learning/tsne.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { meanOf, varianceOf } from '../../../src-shared/signal/statistics.ts';
import { largestError, reference } from '../../support/reference.js';

const expected = reference('learning/statistics').tsne;
const raw = reference('learning').rows.slice(0, expected.rowCount);
const columns = raw[0].map((_, column) => raw.map((row) => row[column]));
const rows = raw.map((row) =>
  Float64Array.from(row, (value, i) => (value - meanOf(columns[i])) / varianceOf(columns[i]) ** 0.5),
);

function divergence(points, joint) {
  const kernels = points.flatMap((a, i) => points.slice(0, i).map((b) => 1 / (1 + squaredDistance(a, b))));
  const total = 2 * sum(kernels);
  return 2 * sum(joint.map((p, pair) => p && p * Math.log((p * total) / kernels[pair])));
}

function byNearness(points, i) {
  const distances = points.map((point) => squaredDistance(points[i], point));
  return range(points.length)
    .filter((j) => j !== i)
    .sort((a, b) => distances[a] - distances[b]);
}

/** Venna and Kaski 2001, with five neighbours. */
function trustworthiness(points) {
  const penalties = points.flatMap((_, i) => {
    const ranked = byNearness(rows, i);
    return byNearness(points, i)
      .slice(0, 5)
      .map((j) => Math.max(0, ranked.indexOf(j) - 4));
  });
  return 1 - (2 * sum(penalties)) / (rows.length * 5 * (2 * rows.length - 16));
}

it('embeds within scikit-learn’s spread over seeds, or better', () => {
  const embeddings = range(3).map((seed) => tsne(rows, seededRandom(seed)));
  const joint = affinities(rows);
  expect(meanOf(embeddings.map((points) => divergence(points, joint)))).toBeLessThan(
    Math.max(...expected.divergences),
  );
  expect(meanOf(embeddings.map(trustworthiness))).toBeGreaterThan(Math.min(...expected.trustworthiness));
});

it('follows the numerical gradient', () => {
  const random = seededRandom(1);
  const joint = affinities(rows.slice(0, 10));
  const flat = new Float64Array(20).map(() => gaussian(random));
  const at = (values) =>
    divergence(
      range(10).map((i) => values.subarray(2 * i, 2 * i + 2)),
      joint,
    );
  const slopes = flat.map(
    (value, i) => (at(flat.with(i, value + 1e-5)) - at(flat.with(i, value - 1e-5))) / 2e-5,
  );
  expect(largestError(gradientAt(flat, joint, 1), slopes)).toBeLessThan(1e-8);
});

it.each([0, 1, 2, 3, 12])('gives finite points for %i rows, also if all are the same', (count) => {
  for (const few of [rows.slice(0, count), range(count).map(() => rows[0])]) {
    const points = tsne(few, seededRandom(1));
    expect(points.flat().filter(Number.isFinite)).toHaveLength(2 * count);
    expect(tsne(few, seededRandom(1))).toEqual(points);
  }
});

it('keeps duplicates together', () => {
  const points = tsne(
    range(30).map((row) => rows[row % 3]),
    seededRandom(1),
  );
  expect(points.map((_, i) => byNearness(points, i)[0] % 3)).toEqual(range(30).map((row) => row % 3));
});
