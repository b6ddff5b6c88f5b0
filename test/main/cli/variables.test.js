import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { readTable } from '../../../src-main/formats/table/read-table.ts';
import { fitRegressor, regressorScorer } from '../../../src-shared/learning/regression/regressors.ts';
import { range } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { protocolFileText } from '../../../src-shared/study/editing/protocol-file.ts';
import { cliJson, runCli } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';
import { MIXED_PROTOCOL, mixedAnswers } from '../../support/mixed-form.js';
import { hasPython, PYTHON } from '../../support/python.js';
import { filesHolding } from '../../support/workspace-files.js';

const csvOf = async (workspace, ...args) => parse((await runCli(workspace, args)).stdout, { columns: true });
const mean = (values) => values.reduce((total, one) => total + Number(one), 0) / values.length;

test('a lab’s own form goes from a protocol file to the table, and through an export and back', async () => {
  const [workspace, folder, other] = [temporaryFolder(), temporaryFolder(), temporaryFolder()];
  const [protocol, answers, edf] = ['protocol.json', 'answers.json', 'visit.edf'].map((name) =>
    join(folder, name),
  );
  writeFileSync(protocol, protocolFileText(MIXED_PROTOCOL));
  writeFileSync(
    answers,
    JSON.stringify(mixedAnswers({ day: { coffee: 'yes', cups: 4.5, why: '=1+1, "sleepless"' } })),
  );
  const { status } = await runCli(workspace, [
    'record',
    '--device',
    'simulator',
    '--speed',
    '50',
    '--participant',
    'P1',
    '--protocol',
    protocol,
    '--answers',
    answers,
  ]);
  expect(status).toBe(0);
  expect(await cliJson(workspace, 'variables')).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ id: 'gad7', title: 'GAD-7', scope: 'session', type: 'number' }),
      expect.objectContaining({ id: 'distress', scope: 'trial' }),
      expect.objectContaining({ id: 'day_coffee', type: 'category' }),
    ]),
  );
  const expected = [
    { data: 'simulated', day: 7.5, gad7: 7, distress: 40, day_cups: 4.5, day_why: '=1+1, "sleepless"' },
  ];
  expect(await cliJson(workspace, 'table')).toMatchObject(expected);
  expect((await csvOf(workspace, 'table'))[0].day_why).not.toMatch(/^=/);

  await cliJson(workspace, 'export', '--format', 'edf', '--session', '1', '--out', edf);
  await cliJson(other, 'import', edf);
  expect(await cliJson(other, 'table')).toMatchObject(expected);

  const { paths } = await cliJson(
    workspace,
    'table',
    '--columns',
    'gad7',
    '--out',
    join(folder, 'table.xlsx'),
  );
  const [data, codebook] = (await readTable(readFileSync(paths[0]))).sheets;
  expect([data[1], codebook[1].slice(0, 2)]).toEqual([
    ['P1', '1', 'simulated', '7'],
    ['gad7', 'GAD-7'],
  ]);
  expect((await runCli(workspace, ['table', '--out', paths[0]])).stderr).toContain('--force');

  await cliJson(workspace, 'withdraw', 'P1', '--yes');
  expect(filesHolding(workspace, Buffer.from('sleepless'))).toEqual([]);
});

describe('on the simulated cohort', () => {
  const simulated = async () => {
    const workspace = temporaryFolder();
    await cliJson(workspace, 'simulate');
    return workspace;
  };

  test('a variable with cut-offs gives what the preset with those bands gives', async () => {
    const workspace = await simulated();
    const counts = async (...args) => Object.values((await cliJson(workspace, 'labels', ...args)).counts);
    expect(await counts('--target', 'hamaAfter', '--cut', '13,20,26')).toEqual(
      await counts('--labels', 'hama'),
    );
    const confusion = async (...args) =>
      (await cliJson(workspace, 'evaluate', '--recipe', 'wavelet-knn', ...args)).confusion;
    expect(await confusion('--target', 'hamaAfter', '--cut', '20')).toEqual(
      await confusion('--labels', 'hama'),
    );
    for (const [args, message] of [
      [['--target', 'nothing'], 'There is no variable "nothing"'],
      [['--target', 'arousal', '--cut', '6,3'], 'above the one before'],
      [['--target', 'sam', '--cut', '1'], 'takes no cut-offs'],
      [['--target', 'debriefing'], 'cannot be learned'],
    ])
      expect((await runCli(workspace, ['labels', ...args])).stderr).toContain(message);
  });

  test('a number is regressed against the training mean, and its model estimates it', async () => {
    const workspace = await simulated();
    const result = await cliJson(
      workspace,
      'train',
      '--recipe',
      'wavelet-knn',
      '--variant',
      'svm,5s',
      '--target',
      'arousal',
      '--permutations',
      '1',
    );
    const trials = await cliJson(workspace, 'table', '--level', 'trial');
    const meanWithout = (code) =>
      mean(trials.filter(({ participant }) => participant !== code).map(({ arousal }) => arousal));
    expect(result.baselineMae).toBeCloseTo(
      mean(trials.map(({ participant, arousal }) => Math.abs(arousal - meanWithout(participant)))),
      9,
    );
    expect(result).toMatchObject({ regressor: 'svr', validated: false });
    expect(result.mae).toBeLessThan(result.baselineMae);
    const file = join(temporaryFolder(), 'model.json');
    await cliJson(workspace, 'models', '--export', '1', '--out', file);
    const other = await simulated();
    await cliJson(other, 'models', '--import', file);
    const { phases } = await cliJson(other, 'predict', '--model', '1', '--session', '1');
    expect(phases.every(({ value }) => value > -3 && value < 13)).toBe(true);

    await cliJson(other, 'withdraw', 'SIM-01', '--yes');
    expect((await cliJson(other, 'models'))[0].scatter).toHaveLength(42);
  });

  test('a feature’s column is the mean of its epochs', async () => {
    const workspace = await simulated();
    const epochs = await csvOf(workspace, 'features', '--features', 'hjorth');
    const name = Object.keys(epochs[0]).at(-1);
    const rows = await csvOf(workspace, 'table', '--level', 'trial', '--features', 'hjorth');
    expect(rows).toHaveLength(48);
    for (const { session, trial, [name]: value } of rows)
      expect(Number(value)).toBeCloseTo(
        mean(epochs.filter((one) => one.session === session && one.trial === trial).map((one) => one[name])),
        9,
      );
  });
});

test.runIf(hasPython)(
  'the regressors agree with scikit-learn, with more rows than columns and with fewer',
  () => {
    const random = seededRandom(5);
    const cases = [
      [60, 8, 'logistic'],
      [12, 30, 'logistic'],
      [60, 8, 'knn'],
    ].map(([count, width, id]) => {
      const draw = () => Float64Array.from(range(width), () => gaussian(random) + 1);
      const [rows, queries] = [range(count).map(draw), range(5).map(draw)];
      const values = rows.map((row) => 3 * row[0] - row[1] + gaussian(random));
      const fitted = fitRegressor(
        { rows, labels: values, classCount: 0, groups: range(count) },
        { id, neighbours: 5 },
        3,
        random,
      );
      const plain = (all) => all.map((row) => [...row]);
      return {
        ...fitted,
        rows: plain(rows),
        values,
        queries: plain(queries),
        ours: queries.flatMap(regressorScorer(fitted)),
      };
    });
    const theirs = JSON.parse(
      execFileSync(PYTHON, [join(import.meta.dirname, 'ridge.py')], { input: JSON.stringify(cases) }),
    );
    expect(cases.map(({ ours }) => ours)).toEqual(
      theirs.map((all) => all.map((value) => expect.closeTo(value, 8))),
    );
  },
);
