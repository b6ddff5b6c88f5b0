import { expect, it } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { evaluate } from '../../../src-shared/analysis/evaluation/evaluate.ts';
import { evaluationSchema, testPlanSchema } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { recipeSchema } from '../../../src-shared/analysis/evaluation/recipe.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { reference } from '../../support/reference.js';
import { experimentOn, toyCohort } from '../../support/toy-study.js';

const { rows, participantCount, classifiers } = reference('learning');
const base = experimentOn(toyCohort(2));
const originsOf = (labels, personCount = participantCount) =>
  labels.map((label, row) => ({ participant: `P${row % personCount}`, trialKey: String(row), label }));

/** Evaluates a table whose epochs are already rows of features. */
async function run(table, plan = {}, { classCount = 2, ...recipe } = {}) {
  const source = {
    channels: [],
    fit: () => ({ repair: null, microstates: null }),
    columns: () => table.rows[0].map((_, column) => ({ name: `f.${column}.all`, unit: '1', channels: [] })),
    rows: async (epochs) => epochs.map(({ epoch }) => epoch),
  };
  const selection = { ...base.dataSet.selection, levels: classCount, classes: range(classCount).map(String) };
  const whole = {
    recipe: recipeSchema.parse({ ...base.recipe, ...recipe }),
    source,
    epochs: table.rows.map((row) => ({ epoch: Float64Array.from(row), reference: null })),
    origins: table.origins,
    relativeTo: 'nothing',
    warnings: [],
  };
  return evaluationSchema.parse(
    await evaluate(
      { dataSet: { ...base.dataSet, selection }, plan: testPlanSchema.parse(plan) },
      { ...whole, data: whole, context: {} },
      () => {},
    ),
  );
}

it.each(classifiers)(
  'leaves one participant out as scikit-learn does, with $classCount classes',
  async ({ labels, classCount, knnLeftOutConfusion }) => {
    const result = await run({ rows, origins: originsOf(labels) }, {}, { classCount });
    expect(result).toMatchObject({ confusion: knnLeftOutConfusion, foldCount: 6, epochCount: 360 });
    expect(result.participants.map(({ epochCount }) => epochCount)).toEqual(new Array(6).fill(60));
    expect(result.interval[0]).toBeLessThan(result.balancedAccuracy);
    expect(result.interval[1]).toBeGreaterThan(result.balancedAccuracy);
  },
);

const small = { rows: rows.slice(0, 60), origins: originsOf(classifiers[0].labels.slice(0, 60), 3) };

it('gives the same result for the same seed, and a spread over repeats', async () => {
  const forest = { classifier: { id: 'forest', trees: 5 } };
  const result = await run(small, { split: 'epoch', repeats: 3 }, forest);
  expect(result).toEqual(await run(small, { split: 'epoch', repeats: 3 }, forest));
  expect(result).toMatchObject({
    epochCount: 60,
    interval: null,
    spread: { accuracy: { mean: expect.closeTo(result.accuracy, 12) } },
  });
  expect(result.spread.accuracy.sd).toBeGreaterThan(0);
});

it('finds within each person a rule that is the opposite in the next', async () => {
  const origins = originsOf(
    range(80).map((row) => (row >> 1) % 2),
    2,
  );
  const table = { origins, rows: origins.map(({ label }, row) => [(label ^ (row % 2)) + row / 1e4]) };
  expect((await run(table, { split: 'trial', withinPerson: true })).accuracy).toBe(1);
  expect((await run(table)).accuracy).toBe(0);
});

it('averages scores by trial and by person', async () => {
  // A quarter of each trial's epochs look like the other class.
  const origins = range(96).map((row) => ({
    participant: `P${row >> 4}`,
    trialKey: String(row >> 2),
    label: (row >> 4) % 2,
  }));
  const result = await run(
    { origins, rows: origins.map(({ label }, row) => [label ^ Number(row % 4 === 0)]) },
    {},
    { classifier: { id: 'lda', classWeight: 'balanced' } },
  );
  expect(result).toMatchObject({
    accuracy: 0.75,
    byTrial: { count: 24, accuracy: 1 },
    byParticipant: { count: 6, accuracy: 1 },
    permutation: { level: 'participant' },
  });
  // Two in the twenty ways to label six people mirror or match the truth, and only the match scores as well.
  expect(result.pValue).toBeCloseTo(1 / 20, 1);
});

function noise(seed, columnCount) {
  const random = seededRandom(seed);
  const origins = range(40).map((row) => ({ participant: `P${row}`, trialKey: String(row), label: row % 2 }));
  return { origins, rows: origins.map(() => range(columnCount).map(() => gaussian(random))) };
}

it('is fooled by noise when features are chosen on all rows, but not when they are chosen in each fold', async () => {
  const recipe = { selection: [{ id: 'ridge-rfe', count: 20 }], classifier: { id: 'svm', kernel: 'linear' } };
  expect((await run(noise(1, 300), { folds: 5, selectOnAllRows: true }, recipe)).accuracy).toBeGreaterThan(
    0.9,
  );
  expect((await run(noise(1, 300), { folds: 5 }, recipe)).accuracy).toBeLessThan(0.7);
});

it('refits on shuffled labels, and so sees through a choice on all rows', async () => {
  const recipe = { selection: [{ id: 'ridge-rfe', count: 10 }], classifier: { id: 'lda' } };
  const { accuracy, pValue, permutation } = await run(
    noise(2, 100),
    { folds: 4, selectOnAllRows: true, permutations: 19 },
    recipe,
  );
  expect(permutation).toEqual({ method: 'refit', count: 19, level: 'participant' });
  expect([accuracy > 0.75, pValue > 0.05]).toEqual([true, true]);
  expect((await run(small, { permutations: 19 })).pValue).toBe(1 / 20);
});

it('decides four levels in two stages, each half by a model of its own', async () => {
  // The second column separates the lower half one way, and the upper half the other.
  const origins = originsOf(
    range(96).map((row) => (row >> 2) % 4),
    4,
  );
  const table = {
    origins,
    rows: origins.map(({ label }, row) => [
      (label >> 1) + row / 1e4,
      Number(label === 1 || label === 2) + (row % 3) / 100,
    ]),
  };
  const twoStage = { lower: { id: 'svm', kernel: 'linear', nu: 0.1 } };
  const result = await run(
    table,
    {},
    { classCount: 4, classifier: { id: 'svm', kernel: 'linear' }, twoStage },
  );
  expect(result.accuracy).toBe(1);
  expect(result.findings.map(({ features }) => features[0].name)).toEqual(['f.0.all', 'f.1.all', 'f.1.all']);
});
