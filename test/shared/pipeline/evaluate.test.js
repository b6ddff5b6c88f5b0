import { describe, expect, it, vi } from 'vitest';
import { fitEstimator } from '../../../src-shared/learning/estimator.ts';
import { range } from '../../../src-shared/numbers.ts';
import { evaluate, evaluationSchema } from '../../../src-shared/pipeline/evaluate.ts';
import { RECIPES } from '../../../src-shared/pipeline/recipe.ts';
import { reference } from '../../support/reference.js';
import { experimentOn, SELECTION, toyCohort } from '../../support/toy-study.js';

vi.mock('../../../src-shared/learning/estimator.ts', { spy: true });

const { rows, participantCount, classifiers } = reference('learning');
const base = experimentOn(toyCohort(2));
/** Each epoch is its own row of features. */
const engine = {
  fit: () => ({}),
  columns: () => [],
  rows: async (epochs) => epochs.map((row) => Float64Array.from(row)),
};
const run = (table, changes) =>
  evaluate(
    { ...base, ...changes },
    { engine, epochs: table.rows, origins: table.origins, warnings: [] },
    () => {},
  );
const originsOf = (labels, personCount = participantCount) =>
  labels.map((label, row) => ({ participant: `P${row % personCount}`, trialKey: String(row), label }));

it.each(classifiers)(
  'leaves one participant out as scikit-learn does, with $classCount classes',
  async (sklearn) => {
    const dataSet = {
      ...base.dataSet,
      selection: { ...SELECTION, dataKind: 'measured', levels: sklearn.classCount },
    };
    const result = evaluationSchema.parse(
      await run({ rows, origins: originsOf(sklearn.labels) }, { dataSet }),
    );
    expect(result).toMatchObject({ confusion: sklearn.knnLeftOutConfusion, foldCount: 6, epochCount: 360 });
    expect(result.participants.map(({ epochCount }) => epochCount)).toEqual(new Array(6).fill(60));
    expect(result.interval[0]).toBeLessThan(result.balancedAccuracy);
    expect(result.interval[1]).toBeGreaterThan(result.balancedAccuracy);
  },
);

describe.each(RECIPES)('$id', (recipe) => {
  const table = { rows: rows.slice(0, 60), origins: originsOf(classifiers[0].labels.slice(0, 60), 3) };

  async function estimatorsOf(own) {
    fitEstimator.mockClear();
    await run(own, { recipe });
    return fitEstimator.mock.results.map(({ value }) => value);
  }

  it('fits the same whatever the held-out rows and labels are', async () => {
    const isFirst = (row) => table.origins[row].participant === 'P0';
    const tables = [
      table,
      {
        rows: table.rows.map((values, row) =>
          isFirst(row) ? values.map((value) => 50 - 3 * value) : values,
        ),
        origins: table.origins.map((one, row) => (isFirst(row) ? { ...one, label: 1 - one.label } : one)),
      },
    ];
    const [before, after] = [await estimatorsOf(tables[0]), await estimatorsOf(tables[1])];
    expect(after[0]).toEqual(before[0]);
    expect(after[1]).not.toEqual(before[1]);
  });

  it('gives the same result for the same seed', async () => {
    expect(await run(table, { recipe, split: 'epoch' })).toEqual(
      await run(table, { recipe, split: 'epoch' }),
    );
  });
});

it('is fooled by features that only name the person when epochs are shuffled, but not otherwise', async () => {
  const table = {
    rows: range(160).map((row) => [(row % 8) + row / 1e4]),
    origins: originsOf(
      range(160).map((row) => row % 2),
      8,
    ),
  };
  expect((await run(table, { split: 'epoch' })).accuracy).toBe(1);
  expect((await run(table, { split: 'participant' })).accuracy).toBe(0);
});

it('gives no interval for five people', async () => {
  expect((await run({ rows, origins: originsOf(classifiers[0].labels, 5) })).interval).toBeNull();
});
