import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { eegViewOf } from '../../../src-main/formats/eeg-view.ts';
import { openRecordingFile } from '../../../src-main/formats/open.ts';
import { cliJson, runCli } from '../../support/cli.js';
import { testCore } from '../../support/core.js';
import { daspsFile, dataPath, hasData } from '../../support/data.js';
import { temporaryFolder } from '../../support/folders.js';
import { isSlowRun } from '../../support/slow.js';
import { answersFile } from '../../support/visit-answers.js';

describe.skipIf(!hasData)('DASPS', () => {
  const workspace = temporaryFolder();
  const edf = join(temporaryFolder(), 'S02.edf');
  const evaluate = (...args) => cliJson(workspace, 'evaluate', '--recipe', 'wavelet-knn', ...args);
  let imported;

  beforeAll(async () => {
    writeFileSync(edf, daspsFile('/S02.edf'));
    imported = await cliJson(workspace, 'import', dataPath('dasps.zip'));
  });

  test('imports as 23 sessions, and not twice', async () => {
    expect(imported.sessions).toHaveLength(23);
    expect(await cliJson(workspace, 'import', dataPath('dasps.zip'))).toMatchObject({
      sessions: [],
      warnings: expect.arrayContaining([expect.stringContaining('23 sessions were already')]),
    });
    expect((await cliJson(workspace, 'sessions')).map(({ id }) => id)).toEqual(imported.sessions);
  });

  test.each([
    ['sam', 156, 20, 10, 90],
    ['sam-graded', 68, 74, 44, 90],
    ['hama', 2, 5, 3, 13],
    ['hama-before', 4, 6, 6, 7],
  ])('has the known counts of %s labels', async (scheme, normal, light, moderate, severe) => {
    expect((await cliJson(workspace, 'labels', '--labels', scheme)).counts).toEqual({
      normal,
      light,
      moderate,
      severe,
    });
  });

  // Percentages from scikit-learn and PyWavelets on the same files.
  test.each(
    [
      ['sam', '2', 57.92, 52.35, 63.8],
      ['hama', '4', 31.06, 18.37, 56.5],
      ['sam', '4', 50.24, 26.21, 56.5],
      ['hama', '2', 58.02, 48.24, 69.6],
    ].slice(0, isSlowRun ? 4 : 2),
  )(
    'gives the reference accuracy on unseen people for %s with %s levels',
    async (scheme, levels, ...percents) => {
      const result = await evaluate('--labels', scheme, '--levels', levels);
      expect(result).toMatchObject({
        split: 'participant',
        foldCount: 23,
        epochCount: 4140,
        optimistic: false,
      });
      ['accuracy', 'balancedAccuracy', 'majorityRate'].forEach((key, index) =>
        expect(Math.abs(100 * result[key] - percents[index]), key).toBeLessThanOrEqual(0.3),
      );
    },
  );

  test('gives a high accuracy on shuffled epochs, flagged as optimistic', async () => {
    const result = await evaluate('--labels', 'sam', '--split', 'epoch');
    expect(result).toMatchObject({
      optimistic: true,
      validated: false,
      verdict: expect.stringMatching(/optimistic/i),
    });
    expect(result.accuracy).toBeGreaterThan(0.8);
  });

  test("the protocol on a replayed recording stores the file's values", async () => {
    const folder = temporaryFolder();
    const args = [
      '--protocol',
      'six-situations',
      '--answers',
      answersFile(),
      '--no-baseline',
      '--speed',
      '1000',
    ];
    const { status } = await runCli(folder, [
      'record',
      '--device',
      `replay:${edf}`,
      '--participant',
      'S02',
      ...args,
    ]);
    expect(status).toBe(0);

    const core = testCore(folder);
    const [{ id, phases }] = await core.call('sessions.list');
    expect(phases.map(({ sampleCount }) => sampleCount)).toEqual(Array(12).fill(1920));
    const file = await openRecordingFile(edf);
    const bytesOf = (block) => Buffer.concat(block.map((channel) => new Uint8Array(channel.buffer)));
    for (const { startSample, sampleCount } of phases) {
      const stored = await core.call('sessions.samples', { id, startSample, sampleCount });
      expect(bytesOf(stored).equals(bytesOf(eegViewOf(file).read({ startSample, sampleCount })))).toBe(true);
    }
    file.close();
  });

  test.runIf(isSlowRun)(
    'a trained model knows a session it has seen, and treats a file like its replay',
    async () => {
      const model = String(
        (await cliJson(workspace, 'train', '--recipe', 'wavelet-knn', '--labels', 'hama', '--levels', '4'))
          .model,
      );
      const seen = await cliJson(workspace, 'predict', '--model', model, '--session', '2');
      const { labels } = await cliJson(workspace, 'show', '2');
      expect(seen.phases.map(({ label }) => label)).toEqual(Array(12).fill(labels.hama));
      expect(seen.validated).toBe(false);

      const ofFile = await cliJson(workspace, 'predict', '--model', model, edf);
      expect(ofFile.warnings.join()).toMatch(/cleaned elsewhere/);
      await runCli(workspace, [
        'record',
        '--device',
        `replay:${edf}`,
        '--participant',
        'R',
        '--seconds',
        '70',
        '--speed',
        '1000',
      ]);
      const ofReplay = await cliJson(workspace, 'predict', '--model', model, '--session', '24');
      // The first minute is cleaned in one piece, with the seconds after it.
      const firstMinute = ({ epochs }) => epochs.filter(({ onsetSec }) => onsetSec < 60);
      expect(firstMinute(ofFile).length).toBeGreaterThan(40);
      expect(firstMinute(ofReplay)).toEqual(firstMinute(ofFile));
    },
  );
});
