// Real processes, killed or paused just before each of their steps in turn.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { restoreClosed } from '../../../src-main/custody/restore-closed.ts';
import { spawnCli } from '../../support/cli.js';
import { ROOT } from '../../support/data.js';
import { temporaryFolder } from '../../support/folders.js';
import { unbrokenRampEdf } from '../../support/ramp-edf.js';
import { isSlowRun } from '../../support/slow.js';
import { copyOfFixture, filesHolding, visiting, workspaceWith } from '../../support/workspace-files.js';

vi.mock('../../../src-main/custody/thread.ts', () => import('../../support/tasks-in-process.js'));

const PRELOAD = pathToFileURL(join(ROOT, 'test', 'support', 'stop-at-step.js'));
const GONE = 'Withdrawn-07';
const codesIn = (folder) =>
  visiting(folder, async (core) => (await core.call('sessions.list')).map((one) => one.participant).join());

function copyOf(folder) {
  const copy = temporaryFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** Null if the command has fewer steps, and so ran to its end. */
async function stoppedAt(step, signal, folder, args) {
  const log = join(temporaryFolder(), 'steps');
  writeFileSync(log, '');
  const env = { NODE_OPTIONS: `--import=${PRELOAD}`, STOP_AT: step, STOP_SIGNAL: signal, STOP_LOG: log };
  const child = spawnCli(folder, args, env);
  onTestFinished(() => void child.kill('SIGKILL'));
  const exited = once(child, 'exit');
  const hasStopped = () => readFileSync(log, 'utf8').includes('stopped');
  await vi.waitUntil(() => hasStopped() || child.exitCode !== null, { timeout: 60_000, interval: 10 });
  if (!hasStopped()) return (expect(child.exitCode).toBe(0), null);
  if (signal === 'SIGKILL') await exited;
  // The log is written a moment before the signal is sent.
  return async () => {
    const waking = setInterval(() => child.kill('SIGCONT'), 10);
    return (await exited.finally(() => clearInterval(waking)))[0];
  };
}

/** What `check` returns after each kill, without repeats. */
async function afterEachKill(start, argsOf, check) {
  const outcomes = [];
  for (let step = 1; ; step++) {
    const [folder, elsewhere] = [copyOf(start), temporaryFolder()];
    if (!(await stoppedAt(step, 'SIGKILL', folder, argsOf(elsewhere)))) return outcomes;
    const outcome = await check(folder, elsewhere);
    if (outcome !== outcomes.at(-1)) outcomes.push(outcome);
  }
}

describe.skipIf(process.platform === 'win32')('a real process', { timeout: 300_000 }, () => {
  let backup, both;
  beforeAll(async () => {
    backup = join(temporaryFolder(), 'one.stillwave');
    both = workspaceWith({ participant: 'Stays' }, { participant: GONE });
    await visiting(workspaceWith({ participant: 'Earlier' }), (core) =>
      core.call('safety.backUp', { path: backup }),
    );
  });

  test('that is killed in a restore leaves the old workspace or the restored one, and keeps the old', async () => {
    const outcomes = await afterEachKill(
      both,
      () => ['restore', backup],
      async (folder) => {
        const codes = await codesIn(folder);
        if (codes === 'Earlier') {
          const [kept] = readdirSync(join(folder, 'copies'));
          expect(await codesIn(join(folder, 'copies', kept))).toBe(`Stays,${GONE}`);
        }
        return codes;
      },
    );
    expect(outcomes).toEqual([`Stays,${GONE}`, 'Earlier']);
  });

  test('that is killed in a withdrawal leaves the person whole, or no trace once it has been run again', async () => {
    const start = copyOf(both);
    await restoreClosed(start, { path: both });
    const outcomes = await afterEachKill(
      start,
      () => ['withdraw', GONE, '--yes', '--delete-copies'],
      async (folder) => {
        const codes = await codesIn(folder);
        if (filesHolding(folder, GONE).length > 0)
          await visiting(folder, (core) => core.call('safety.withdraw', { code: GONE, deleteCopies: true }));
        expect(filesHolding(folder, GONE)).toEqual([]);
        return codes;
      },
    );
    expect(outcomes).toEqual([`Stays,${GONE}`, 'Stays']);
  });

  test('that is killed in a backup leaves a whole one, or nothing that outlives a withdrawal', async () => {
    const outcomes = await afterEachKill(
      both,
      (elsewhere) => ['backup', '--out', join(elsewhere, 'out.stillwave')],
      async (folder, elsewhere) => {
        const wasHidden = filesHolding(elsewhere, GONE).some((name) => name.endsWith('.partial'));
        const { backups } = await visiting(folder, (core) => core.call('safety.withdraw', { code: GONE }));
        expect(filesHolding(folder, GONE)).toEqual([]);
        if (readdirSync(elsewhere).length === 0) return wasHidden ? 'removed' : 'nothing';
        expect(readdirSync(elsewhere)).toEqual(['out.stillwave']);
        const restored = await restoreClosed(temporaryFolder(), { path: join(elsewhere, 'out.stillwave') });
        expect(restored.sessionCount).toBe(2);
        expect(backups.map(({ path }) => path)).toEqual([join(elsewhere, 'out.stillwave')]);
        return 'whole';
      },
    );
    expect(outcomes).toEqual(['nothing', 'removed', 'whole']);
  });

  test('that is killed in an upgrade leaves a workspace that opens whole', async () => {
    const outcomes = await afterEachKill(copyOfFixture(1), () => ['sessions'], codesIn);
    expect(outcomes).toEqual([await codesIn(copyOfFixture(1))]);
  });

  test('that is paused while it records is never restored over', async () => {
    const outcomes = new Set();
    const args = [
      'record',
      '--device',
      'simulator',
      '--participant',
      'New',
      '--seconds',
      '1',
      '--speed',
      '20',
    ];
    for (let step = 1; !outcomes.has('refused while recording'); step++) {
      const folder = copyOf(both);
      const resume = await stoppedAt(step, 'SIGSTOP', folder, args);
      const isRecording = filesHolding(folder, 'New').length > 0;
      const isRestored = await restoreClosed(folder, { path: backup }).then(Boolean, (error) => {
        expect(error.message).toMatch(/Another Stillwave/);
        return false;
      });
      expect(await resume()).toBe(0);
      expect(await codesIn(folder)).toBe(isRestored ? 'Earlier,New' : `Stays,${GONE},New`);
      outcomes.add(isRestored ? 'restored' : isRecording ? 'refused while recording' : 'refused');
    }
    expect(outcomes).toContain('refused');
  });

  test('that is paused in a restore lets nobody in', async () => {
    const outcomes = [];
    // Whoever is kept out waits for two seconds first.
    for (let step = 1; ; step += isSlowRun ? 1 : 8) {
      const folder = copyOf(both);
      const resume = await stoppedAt(step, 'SIGSTOP', folder, ['restore', backup]);
      if (!resume) break;
      const seen = await codesIn(folder).catch(({ message }) => /Another Stillwave/.exec(message)[0]);
      if (seen !== outcomes.at(-1)) outcomes.push(seen);
      expect([await resume(), await codesIn(folder)]).toEqual([0, 'Earlier']);
    }
    expect(outcomes.filter((seen) => seen !== `Stays,${GONE}` && seen !== 'Earlier')).toEqual([
      'Another Stillwave',
    ]);
  });

  test.each([
    ['import', () => [unbrokenRampEdf(2000)]],
    ['backup', () => ['--out', join(temporaryFolder(), 'out.stillwave')]],
    ['withdraw', () => ['SIM-04', '--yes']],
  ])('that may not write a large file says one true line in %s', async (command, argsOf) => {
    const folder = copyOfFixture();
    const before = await codesIn(folder);
    const cli = [process.execPath, join(ROOT, 'dist', 'main', 'cli.js'), '--workspace', folder];
    const { status, stderr } = spawnSync(
      'sh',
      ['-c', 'ulimit -f 400; exec "$@"', 'sh', ...cli, command, ...argsOf()],
      { encoding: 'utf8' },
    );
    expect(
      stderr
        .trim()
        .split('\n')
        .filter((line) => !line.endsWith('…')),
    ).toEqual([expect.stringMatching(/disk/)]);
    expect(status).toBe((await codesIn(folder)) === before ? 1 : 0);
  });
});
