import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startCyton } from '../../emulators/cyton.js';
import { hasSocat } from '../../emulators/pty.js';
import { cliJson, runCli } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';

test.runIf(hasSocat)(
  'doctor --device prompts, checks, saves its report once, and stores no session',
  async () => {
    const cyton = await startCyton();
    onTestFinished(cyton.close);
    const [workspace, out] = [temporaryFolder(), join(temporaryFolder(), 'report.json')];
    const run = () =>
      runCli(workspace, ['doctor', '--device', cyton.deviceId, '--out', out], {
        STILLWAVE_HEADSETS: 'cyton',
      });
    const { stdout, stderr } = await run();
    expect(stderr).toMatch(/open eyes[^]*close your eyes/);
    // The emulator's alpha never changes.
    expect(stdout).toMatch(
      /Rate +ok[^]*Losses +ok[^]*Scale +ok[^]*Mains +ok[^]*Alpha +fault[^]*holds the EEG signal/,
    );
    expect(JSON.parse(readFileSync(out, 'utf8'))).toMatchObject({
      driver: 'cyton',
      headset: { sampleRateHz: 250 },
    });
    expect(await run()).toMatchObject({ status: 1, stderr: expect.stringMatching(/--force/) });
    expect(await cliJson(workspace, 'sessions')).toEqual([]);
  },
);
