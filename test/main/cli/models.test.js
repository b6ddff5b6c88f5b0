import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { beforeAll, expect, test } from 'vitest';
import { SYNTHETIC_MONTAGE } from '../../../src-main/devices/simulator/synthetic-eeg.ts';
import { cliJson, runCli } from '../../support/cli.js';
import { testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { isSlowRun } from '../../support/slow.js';
import { rampEdf } from '../../support/ramp-edf.js';

const workspace = temporaryFolder();
const KNN = ['--recipe', 'wavelet-knn', '--labels', 'sam-graded'];
let cohort, trained;

beforeAll(async () => {
  cohort = await cliJson(workspace, 'simulate');
  // Removing blinks from all eight takes long, and has tests of its own.
  const db = new Sqlite(join(workspace, 'stillwave.sqlite'));
  db.exec('UPDATE sessions SET preprocessed = 1').close();
  trained = await cliJson(workspace, 'train', ...KNN, '--name', 'Practice');
});

test('the simulated cohort is added once', async () => {
  expect(cohort).toMatchObject({ sessions: [1, 2, 3, 4, 5, 6, 7, 8], simulated: true });
  expect(await cliJson(workspace, 'simulate')).toMatchObject({ sessions: [], existing: cohort.sessions });
});

test('a model is saved with the figures that `evaluate` gives', async () => {
  const { stdout, stderr } = await runCli(workspace, ['evaluate', ...KNN, '--json']);
  const { accuracy, balancedAccuracy, kappa, majorityRate, confusion } = JSON.parse(stdout);
  expect((confusion[0][0] + confusion[1][1]) / (8 * 12 * 15)).toBeCloseTo(accuracy, 10);
  expect(trained).toMatchObject({ model: 1, accuracy, balancedAccuracy, kappa, majorityRate, confusion });
  expect(stderr).toMatch(/Testing folds[^]*simulated data/);
  expect((await cliJson(workspace, 'models')).at(-1)).toMatchObject({
    id: 1,
    name: 'Practice',
    accuracy,
    simulated: true,
    validated: false,
  });
});

test('a session gets an estimate for each phase, with warnings', async () => {
  const { phases, epochs, warnings, simulated } = await cliJson(
    workspace,
    'predict',
    '--model',
    'Practice',
    '--session',
    '3',
  );
  expect([phases.length, epochs.length, simulated]).toEqual([13, 210, true]);
  for (const { scores } of phases) expect(scores[0] + scores[1]).toBeCloseTo(1, 10);
  expect(warnings.join()).toMatch(/simulated data.*trained on this participant/);
  expect((await runCli(workspace, ['predict', '--model', '1', '--session', '3'])).stdout).toMatch(
    /^45\.00 +recall 1 +\S.*%$/m,
  );
});

test('a file is judged in each epoch outside its gaps', async () => {
  const path = rampEdf([0, 1, 4.5], SYNTHETIC_MONTAGE.channels);
  // A ramp is no EEG, and nothing is left of it after cleaning.
  const { epochs, abstained } = await cliJson(workspace, 'predict', '--model', '1', path);
  expect([epochs, abstained.map(({ onsetSec }) => onsetSec)]).toEqual([[], [0, 1, 4.5]]);
});

test("a file without the model's channels is refused", async () => {
  expect(await runCli(workspace, ['predict', '--model', '1', rampEdf([0])])).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/lacks: F7/),
  });
});

test.runIf(isSlowRun)('an SVM is trained, saved and applied', async () => {
  const small = temporaryFolder();
  await cliJson(small, 'simulate');
  // ml-svm is slow, so it gets four people and three seconds of each recall.
  testDatabase(small).exec(`
    DELETE FROM sessions WHERE id % 2 = 0;
    DELETE FROM phases WHERE name != 'recall';
    UPDATE phases SET sample_count = 384`);
  const svm = await cliJson(small, 'train', '--recipe', 'wavelet-svm', '--labels', 'sam-graded');
  expect(svm).toMatchObject({ epochCount: 72, foldCount: 4, recipe: { classifier: { solver: 'ml-svm' } } });
  const { phases, classes } = await cliJson(small, 'predict', '--model', '1', '--session', '5');
  const { labels } = await cliJson(small, 'show', '5');
  expect(phases.map(({ label }) => classes.indexOf(label))).toEqual(
    labels['sam-graded'].map(({ label }) => Number(['moderate', 'severe'].includes(label))),
  );
});

test('a copied and edited recipe runs, and its model moves to another workspace', async () => {
  const [folder, other] = [temporaryFolder(), temporaryFolder()];
  const [recipeFile, modelFile] = [join(folder, 'mine.json'), join(folder, 'model.json')];
  writeFileSync(
    recipeFile,
    JSON.stringify({ ...(await cliJson(workspace, 'recipes', 'wavelet-knn')), id: 'mine', epochSec: 15 }),
  );
  const mine = await cliJson(
    workspace,
    'train',
    '--recipe',
    recipeFile,
    '--variant',
    'hjorth',
    '--labels',
    'sam-graded',
    '--sessions',
    '1,2,7,8',
    '--folds',
    '2',
  );
  expect(mine).toMatchObject({ recipe: { id: 'mine+hjorth' }, epochCount: 48, foldCount: 2 });
  await cliJson(workspace, 'models', '--export', String(mine.model), '--out', modelFile);
  expect(await cliJson(other, 'models', '--import', modelFile)).toMatchObject({ model: 1, validated: false });
  expect(await cliJson(other, 'models')).toMatchObject([{ accuracy: mine.accuracy, simulated: true }]);
});
