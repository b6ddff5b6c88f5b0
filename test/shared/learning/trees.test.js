import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { forest, tree, TREE_CLASSIFIERS } from '../../../src-shared/learning/trees/index.ts';
import { argMax, range } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { meanOf } from '../../../src-shared/signal/statistics.ts';
import { largestError, reference } from '../../support/reference.js';

const source = reference('learning');
const sklearn = reference('learning/trees');
const ROWS = source.rows.map((row) => Float64Array.from(row));
const labelsFor = (classCount) => source.classifiers.find((entry) => entry.classCount === classCount).labels;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const columnMeans = (table) => table[0].map((_, column) => meanOf(table.map((row) => row[column])));

function fit(settings, rows, labels, classCount, seed = 1) {
  const classifier = { tree, forest }[settings.id];
  const training = {
    rows: rows.map((row) => Float64Array.from(row)),
    labels,
    classCount,
    groups: range(rows.length),
  };
  return classifier.fit(training, classifier.schema.parse(settings), seededRandom(seed));
}

function leftOut({ settings, classCount }, seed) {
  const scores = [];
  const importances = range(source.participantCount).map((group) => {
    const kept = (_, row) => row % source.participantCount !== group;
    const fitted = fit(
      settings,
      ROWS.filter(kept),
      labelsFor(classCount).filter(kept),
      classCount,
      seed * 100 + group,
    );
    const classifier = { tree, forest }[settings.id];
    const score = classifier.scorer(fitted);
    for (let row = group; row < ROWS.length; row += source.participantCount) scores[row] = score(ROWS[row]);
    return classifier.importances(fitted);
  });
  return { scores, importances: columnMeans(importances) };
}

describe('against scikit-learn', () => {
  it.each(sklearn.limited)('predicts the same with $classCount classes and $settings', (expected) => {
    const { scores } = leftOut(expected, 1);
    const untied = range(ROWS.length).filter((row) => expected.predicted[row] !== '-');
    expect(untied.length).toBeGreaterThan(340);
    expect(untied.filter((row) => argMax(scores[row]) !== Number(expected.predicted[row]))).toEqual([]);
  });

  it.each(sklearn.limited.filter(({ exact }) => exact))(
    'has the same probabilities and importances with $classCount classes and $settings',
    (expected) => {
      const { scores, importances } = leftOut(expected, 1);
      const sharpness = meanOf(scores.map((shares) => sum(shares.map((share) => share ** 2))));
      expect(largestError([sharpness, ...importances], expected.exact)).toBeLessThan(1e-9);
    },
  );

  it.each(sklearn.random)(
    'is within the spread over seeds with $classCount classes and $settings',
    (expected) => {
      const labels = labelsFor(expected.classCount);
      const runs = range(4).map((seed) => {
        const { scores, importances } = leftOut(expected, seed);
        return [
          meanOf(scores.map((shares, row) => Number(argMax(shares) === labels[row]))),
          meanOf(scores.map((shares, row) => shares[labels[row]])),
          meanOf(scores.map((shares) => shares[0])),
          ...importances,
        ];
      });
      columnMeans(runs).forEach((figure, i) => {
        expect(figure).toBeGreaterThanOrEqual(expected.lowest[i]);
        expect(figure).toBeLessThanOrEqual(expected.highest[i]);
      });
    },
  );
});

// Few distinct values, so that equal values, constant columns and absent classes are common.
const tables = fc.integer({ min: 1, max: 6 }).chain((width) =>
  fc.array(
    fc.record({
      row: fc.array(fc.constantFrom(-2.5, -1, -0, 0, 0.1, 3), { minLength: width, maxLength: width }),
      label: fc.constantFrom(0, 1, 3),
    }),
    { minLength: 1, maxLength: 70, size: 'max' },
  ),
);
const fitTable = (settings, table) =>
  fit(
    settings,
    table.map(({ row }) => row),
    table.map(({ label }) => label),
    4,
  );

describe('a tree', () => {
  it.each(['gini', 'entropy'])('takes the split that a full search finds best by %s', async (criterion) => {
    function impurity(part) {
      const shares = range(4).map(
        (label) => part.filter((entry) => entry.label === label).length / part.length,
      );
      return (
        part.length *
        sum(shares.filter(Boolean).map((p) => p * (criterion === 'gini' ? 1 - p : -Math.log(p))))
      );
    }
    await fc.assert(
      fc.property(tables, fc.integer({ min: 1, max: 5 }), (table, minLeaf) => {
        function cost(column, threshold) {
          const left = table.filter(({ row }) => row[column] <= threshold);
          const right = table.filter(({ row }) => row[column] > threshold);
          return Math.min(left.length, right.length) < minLeaf ? Infinity : impurity(left) + impurity(right);
        }
        const best = Math.min(
          ...table[0].row.flatMap((_, column) => [-2, -0.5, 0.05, 1].map((cut) => cost(column, cut))),
        );
        const [{ columns, thresholds }] = fitTable(
          { id: 'tree', criterion, minLeaf, maxDepth: 1 },
          table,
        ).trees;
        if (best === Infinity || impurity(table) === 0) expect(columns).toEqual([]);
        else expect(cost(columns[0], thresholds[0])).toBeCloseTo(best, 9);
      }),
    );
  });

  it('ranks more rows than 16 bits can count', () => {
    const rows = range(66_000).map((row) => [row]);
    const fitted = fit(
      { id: 'tree' },
      rows,
      rows.map(([value]) => Number(value >= 65_900)),
      2,
    );
    expect(fitted.trees[0].thresholds).toEqual([65_899.5]);
  });

  it('learns exclusive or, whose first split gains nothing', () => {
    const rows = range(4).map((i) => [i >> 1, i & 1]);
    const score = tree.scorer(fit({ id: 'tree' }, rows, [0, 1, 1, 0], 2));
    expect(rows.map((row) => score(row)[1])).toEqual([0, 1, 1, 0]);
  });
});

it('a forest looks past constant columns when there are more columns than rows', () => {
  const rows = range(20).map((row) => range(200).map((column) => (column === 77 ? row % 2 : 0)));
  const fitted = fit(
    { id: 'forest', trees: 10 },
    rows,
    rows.map((row) => row[77]),
    2,
  );
  expect(fitted.importances[77]).toBe(1);
  expect(forest.scorer(fitted)(rows[1])).toEqual([0, 1]);
});

describe.each(TREE_CLASSIFIERS)('$title', (classifier) => {
  const id = classifier.schema.shape.id.value;
  const settings = id === 'forest' ? { id, trees: 3, maxFeatures: 4 } : { id };

  it('survives JSON and gives probabilities on any table', async () => {
    await fc.assert(
      fc.property(
        tables,
        fc.constantFrom('none', 'balanced'),
        fc.constantFrom('gini', 'entropy'),
        (table, classWeight, criterion) => {
          const fitted = fitTable({ ...settings, classWeight, criterion }, table);
          const restored = classifier.fittedSchema.parse(JSON.parse(JSON.stringify(fitted)));
          expect(restored).toEqual(fitted);
          const scores = classifier.scorer(restored)(table[0].row);
          expect(sum(scores)).toBeCloseTo(1, 12);
          expect(scores[2]).toBe(0);
        },
      ),
      { numRuns: 50 },
    );
  });

  it('copes with a single class and refuses no rows', () => {
    const fitted = fit(settings, [[0], [1]], [1, 1], 2);
    expect(classifier.scorer(fitted)([5])).toEqual([0, 1]);
    expect(classifier.importances(fitted)).toEqual([0]);
    expect(() => fit(settings, [], [], 2)).toThrow('no rows');
  });

  it('depends on the seed alone', () => {
    const grow = (seed) => fit(settings, ROWS, labelsFor(4), 4, seed);
    expect(grow(1)).toEqual(grow(1));
    expect(grow(1)).not.toEqual(grow(2));
  });

  it.each([
    ['a split that is its own child', { children: [0, -1, -2, -3] }],
    ['a link back to the parent', { children: [1, -1, 0, -3] }],
    ['a missing split', { children: [2, -1, -2, -3] }],
    ['a missing leaf', { children: [1, -1, -2, -4] }],
    ['a missing link', { children: [1, -1, -2] }],
    ['a missing root', { root: 2 }],
    ['a missing column', { columns: [0, 1] }],
    ['a missing threshold', { thresholds: [0] }],
    ['half a leaf', { shares: [0.5, 0.5, 1] }],
    ['shares that do not sum to 1', { shares: [0.5, 0.1] }],
  ])('refuses %s', (_, damage) => {
    const sound = {
      root: 0,
      columns: [0, 0],
      thresholds: [1, 0],
      children: [1, -1, -2, -3],
      shares: [0.5, 0.5],
    };
    const accepts = (one) =>
      classifier.fittedSchema.safeParse({ id, classCount: 2, importances: [1], trees: [one] }).success;
    expect(accepts(sound)).toBe(true);
    expect(accepts({ ...sound, ...damage })).toBe(false);
  });
});
