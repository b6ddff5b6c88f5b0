import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cliJson, runCli } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';
import { rampEdf } from '../../support/ramp-edf.js';

const path = rampEdf([0, 3], ['Cz']);

test('a file is described without touching the workspace', async () => {
  const workspace = temporaryFolder();
  expect(await cliJson(workspace, 'inspect', path)).toEqual({
    format: 'EDF+D',
    startedAt: '2020-01-01T00:00:00',
    channels: [
      { name: 'Cz', kind: 'eeg', unit: 'µV', sampleRateHz: 128, samples: 256, mean: 127.5, min: 0, max: 255 },
    ],
    annotations: [],
    gaps: [{ onsetSec: 1, durationSec: 2 }],
    // The test signal is a ramp.
    warnings: [expect.stringMatching(/same step throughout.*: Cz\./)],
  });
  expect(readdirSync(workspace)).toEqual([]);
});

test('without --json it is a table', async () => {
  const { stdout } = await runCli(temporaryFolder(), ['inspect', path]);
  expect(stdout).toMatch(/^Cz +eeg +µV +128 +256 +127\.5 +0 +255$/m);
  expect(stdout).toMatch(/^1 +2 +\(gap\)$/m);
});
