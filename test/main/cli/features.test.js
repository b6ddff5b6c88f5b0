import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { cliJson, runCli } from '../../support/cli.js';
import { dataPath, hasData } from '../../support/data.js';
import { temporaryFolder } from '../../support/folders.js';
import { rampUv, unbrokenRampEdf } from '../../support/ramp-edf.js';

async function tableOf(workspace, ...args) {
  const { stdout, stderr, status } = await runCli(workspace, ['features', ...args]);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return { rows: parse(stdout, { columns: true }), stderr };
}

test('a file gives a row per epoch, uncleaned, with the units beside it', async () => {
  const folder = temporaryFolder();
  const units = join(folder, 'units.csv');
  const { rows } = await tableOf(
    folder,
    unbrokenRampEdf(5),
    '--features',
    'mean',
    '--epoch',
    '2',
    '--units',
    units,
  );
  const [onset, first] = Object.keys(rows[0]);
  expect([onset, first]).toEqual(['onsetSec', expect.stringMatching(/^mean\.[\w-]+\.\w+$/)]);
  expect(rows.map((row) => row.onsetSec)).toEqual(['0', '2']);
  expect(Number(rows[1][first])).toBeCloseTo((rampUv(0, 256) + rampUv(0, 511)) / 2, 3);
  expect(parse(readFileSync(units), { columns: true })[0]).toMatchObject({ column: first, unit: 'µV' });
});

test('a code that looks like a formula stays text, and simulated rows say so', async () => {
  const workspace = temporaryFolder();
  await runCli(workspace, [
    'record',
    '--device',
    'simulator',
    '--participant',
    '=1+1,"x"',
    '--seconds',
    '2',
    '--speed',
    '100',
  ]);
  const { rows, stderr } = await tableOf(workspace, '--features', 'hjorth');
  expect(rows).toMatchObject(
    [0, 1].map((sec) => ({
      participant: `'=1+1,"x"`,
      data: 'simulated',
      phase: '',
      sam: '',
      onsetSec: String(sec),
    })),
  );
  expect(stderr).toContain('simulated');
});

test.each([
  ['--features magic', 2, /no "magic". Choose from: .*hjorth/],
  ['--features band-power:colour=red', 2, /colour/],
  ['--features hjorth --epoch 60', 1, /no unbroken stretch of 60 s/],
  ['--features wavelet-rms --clean resample:rateHz=32', 1, /32 Hz/],
])('`features %s` is refused with the reason', async (args, wanted, message) => {
  const { status, stderr, stdout } = await runCli(temporaryFolder(), [
    'features',
    unbrokenRampEdf(3),
    ...args.split(' '),
  ]);
  expect({ status, stdout, stderr }).toEqual({
    status: wanted,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

describe.skipIf(!hasData)('on DASPS', () => {
  const workspace = temporaryFolder();
  beforeAll(() => cliJson(workspace, 'import', dataPath('dasps.zip')));

  test('every row has its participant, trial, phase and labels', async () => {
    const { rows } = await tableOf(workspace, '--features', 'wavelet-rms', '--epoch', '1');
    expect(rows).toHaveLength(4140);
    expect(rows[0]).toMatchObject({
      participant: 'S01',
      trial: '1',
      phase: 'recitation',
      valence: '1',
      arousal: '8',
      sam: 'severe',
      'hama-before': 'moderate',
    });
    expect([4, 3, 2, 1].map((level) => Number(rows[0][`wavelet-rms.D${level}.AF3`]))).toEqual(
      [12.85074, 17.81281, 7.73191, 4.1675].map((value) => expect.closeTo(value, 4)),
    );
    expect(rows.filter(({ sam }) => sam === 'severe')).toHaveLength(90 * 15);
  });

  test('every cleaning step, microstates and repair run together on a session', async () => {
    const cleaning = 'notch,band-pass,eyes,muscle,reference,resample,quality,repair';
    const { columns, epochs, warnings } = await cliJson(
      workspace,
      'features',
      '--session',
      '2',
      '--features',
      'hjorth,microstates',
      '--epoch',
      '5',
      '--clean',
      cleaning,
    );
    expect(columns.filter(({ name }) => name.startsWith('microstates.')).length).toBeGreaterThanOrEqual(21);
    expect(epochs.flatMap(({ values }) => values).every(Number.isFinite)).toBe(true);
    const leftOut = [...warnings.join().matchAll(/Left out (\d+)/g)].reduce(
      (total, [, count]) => total + Number(count),
      0,
    );
    expect(epochs.length + leftOut).toBe(36);
  });
});
