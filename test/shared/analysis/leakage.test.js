import { expect, test } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { fitFold, foldsFor } from '../../../src-shared/analysis/evaluation/cross-validate.ts';
import { featureTable } from '../../../src-shared/analysis/evaluation/feature-table.ts';
import { fixedVoters } from '../../../src-shared/analysis/evaluation/fixed-voters.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { recipeSchema } from '../../../src-shared/analysis/evaluation/recipe.ts';
import { verdictOf } from '../../../src-shared/analysis/evaluation/verdict.ts';
import { seededRandom, shuffled } from '../../../src-shared/random.ts';
import { signalSession } from '../../support/signal-cohort.js';
import { contextOf, experimentOn } from '../../support/toy-study.js';

/** Every kind of step that learns anything. */
const EVERYTHING = recipeSchema.parse({
  id: 'everything',
  title: 'Everything',
  cleaning: [{ id: 'band-pass' }, { id: 'repair', folds: 3, consensusShares: [0.7, 1] }],
  epochSec: 1,
  features: [
    { id: 'microstates', mapCount: 3, restarts: 2 },
    { id: 'band-power', only: ['theta', 'alpha'] },
  ],
  relativeTo: 'nothing',
  selection: [
    { id: 'channels', alpha: 0.5 },
    { id: 'bands' },
    { id: 'ridge-rfe', count: 8 },
    { id: 'recursive', step: 0.5 },
    { id: 'forward', maxCount: 2 },
  ],
  classifier: { id: 'forest', trees: 3 },
  grid: { maxDepth: [1, 4] },
  twoStage: {},
});
const RELATIVE = recipeSchema.parse({
  id: 'relative',
  title: 'Relative',
  epochSec: 1,
  features: [{ id: 'covariance', only: ['alpha'] }],
  relativeTo: 'mean',
  classifier: { id: 'logistic' },
  grid: { cost: [0.1, 1] },
});

/** What each fold fitted. The first fold holds out the first person. */
async function fittedIn(first, recipe, plan) {
  const sessions = [
    first,
    ...[2, 3, 4].map((id) => signalSession(id, [0, 1, 2, 3], { channelCount: 6, effect: 0.8 })),
  ];
  const experiment = experimentOn(sessions, { recipe, plan, levels: 4 });
  const folds = [];
  const table = await featureTable(recipe, experiment.dataSet, contextOf(sessions));
  for (const fold of await foldsFor(table, experiment.plan, 4, 0))
    folds.push((await fitFold(table.data, fold())).traces);
  return folds;
}

const person = (levels, seed) => signalSession(1, levels, { channelCount: 6, seed });

test.each([EVERYTHING, RELATIVE])(
  'a held-out person’s labels and signal change nothing that was fitted ($id)',
  async (recipe) => {
    const before = await fittedIn(person([0, 1, 2, 3], 1), recipe);
    for (const changed of [person([3, 3, 0, 1], 1), person([0, 1, 2, 3], 99), person([2], 7)]) {
      const after = await fittedIn(changed, recipe);
      expect(after[0]).toEqual(before[0]);
      expect(after[1]).not.toEqual(before[1]);
    }
  },
);

test('choosing on all rows does leak, which is why it is flagged', async () => {
  const plan = { selectOnAllRows: true };
  const [before, after] = [
    await fittedIn(person([0, 1, 2, 3], 1), EVERYTHING, plan),
    await fittedIn(person([3, 3, 0, 1], 1), EVERYTHING, plan),
  ];
  expect(after[0]).not.toEqual(before[0]);
});

const evaluateOn = (sessions, plan) =>
  runJob({ kind: 'evaluate', experiment: experimentOn(sessions, { plan }) }, contextOf(sessions));

test('with personal signatures and random labels, unseen people are at chance while shuffled epochs score high', async () => {
  const levels = shuffled(
    range(24).map((index) => 3 * (index % 2)),
    seededRandom(1),
  );
  const sessions = levels.map((level, index) => signalSession(index + 1, [level, level, level]));
  const [unseen, epochs] = [await evaluateOn(sessions), await evaluateOn(sessions, { split: 'epoch' })];
  expect(verdictOf(unseen).kind).toBe('chance');
  expect(unseen.interval[0] < 0.5 && unseen.interval[1] > 0.5).toBe(true);
  expect(unseen.identity.accuracy).toBeGreaterThan(0.8);
  expect(epochs.balancedAccuracy).toBeGreaterThan(0.9);
});

test('a planted effect is found in unseen people, through the same signatures', async () => {
  const result = await evaluateOn(
    range(12).map((index) => signalSession(index + 1, [0, 3, 3, 0, 0, 3], { effect: 0.9 })),
  );
  expect(verdictOf(result).kind).toBe('above-chance');
  expect(result.balancedAccuracy).toBeGreaterThan(0.75);
});

test('permutations that search for neighbours once give the p-value of refitting', async () => {
  const sessions = [1, 2, 3, 4].map((id) => signalSession(id, [0, 3, 3, 0, 0, 3], { seed: id }));
  const pValueWith = async (folds) => {
    const experiment = experimentOn(sessions, { plan: { folds, permutations: 40 } });
    const table = await featureTable(experiment.recipe, experiment.dataSet, contextOf(sessions));
    expect((await fixedVoters(table, experiment.plan, 2)) !== null).toBe(folds === null);
    return (await runJob({ kind: 'evaluate', experiment }, contextOf(sessions))).pValue;
  };
  // Four folds of four people are the same folds, but are refitted.
  const refitted = await pValueWith(4);
  expect(await pValueWith(null)).toBe(refitted);
  expect(refitted > 0.1 && refitted < 0.95).toBe(true);
});

test('a person’s mean is the same whichever of their situations were rated', async () => {
  const startsOfMean = async (first) => {
    const sessions = [first, signalSession(2, [0, 1, 2, 3], { channelCount: 6 })];
    const { dataSet } = experimentOn(sessions, { recipe: RELATIVE });
    const { epochs } = await featureTable(RELATIVE, dataSet, contextOf(sessions));
    return epochs[0].reference.map(({ startSample }) => startSample);
  };
  const rated = person([0, 1, 2, 3], 1);
  const partly = { ...rated, responses: rated.responses.filter(({ trial }) => trial !== 4) };
  expect(await startsOfMean(partly)).toEqual(await startsOfMean(rated));
});
