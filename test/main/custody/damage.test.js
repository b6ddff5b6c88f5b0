import { existsSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { restoreClosed } from '../../../src-main/custody/restore-closed.ts';
import { runCli } from '../../support/cli.js';
import { allSamples, testCore, testDatabase } from '../../support/core.js';
import { wave } from '../../support/exported.js';
import { temporaryFolder } from '../../support/folders.js';
import { visiting, workspaceWith } from '../../support/workspace-files.js';

vi.mock('../../../src-main/custody/thread.ts', () => import('../../support/tasks-in-process.js'));

const RAMP = { samples: [wave(8192, (i) => i / 8)] };
const NAMED = /session 2 is damaged at 0:32–0:48/;
const place = (name) => join(temporaryFolder(), name);

/** Bytes within the third chunk of session 2 are overwritten, as by a failing disk. SQLite finds nothing wrong. */
function damagedWorkspace() {
  const folder = workspaceWith({}, RAMP);
  const file = join(folder, 'stillwave.sqlite');
  const bytes = readFileSync(file);
  const at = bytes.indexOf(Buffer.from(RAMP.samples[0].buffer, 4 * 5000, 300));
  writeFileSync(file, bytes.fill(0x7e, at, at + 300));
  return folder;
}

test('damaged samples are named by whatever reads them, and the rest can be read', async () => {
  const core = testCore(damagedWorkspace());
  await expect(allSamples(core, { id: 2, sampleCount: 8192 })).rejects.toThrow(NAMED);
  expect(await allSamples(core, { id: 2, sampleCount: 4096 })).toEqual([RAMP.samples[0].slice(0, 4096)]);
  await expect(
    core.call('export.run', { format: 'edf', sessions: [2], path: place('a.edf') }),
  ).rejects.toThrow(NAMED);
  expect(await core.call('safety.checkSamples')).toEqual({
    sessionCount: 2,
    damage: [expect.stringMatching(NAMED)],
    mediaDamage: [],
  });
  expect((await runCli(core.folder, ['doctor'])).stdout).toMatch(NAMED);
});

test('a chunk that is lost whole is damage too, and not a gap', async () => {
  const core = testCore(workspaceWith({}, RAMP));
  testDatabase(core.folder).exec('DELETE FROM chunks WHERE start_sample = 4096');
  expect((await core.call('safety.checkSamples')).damage).toEqual([expect.stringMatching(NAMED)]);
});

test('a backup of damage is written only on request, and a restore of it says so', async () => {
  const [core, path] = [testCore(damagedWorkspace()), place('one.stillwave')];
  await expect(core.call('safety.backUp', { path })).rejects.toThrow(NAMED);
  expect(existsSync(path)).toBe(false);
  const warnings = [expect.stringMatching(NAMED)];
  expect(await core.call('safety.backUp', { path, allowDamaged: true })).toMatchObject({ warnings });
  expect(await restoreClosed(workspaceWith(), { path })).toMatchObject({ warnings });
});

test.each([
  ['cut to nothing', (file) => truncateSync(file), /damaged/],
  ['deleted', (file) => rmSync(file), /is missing/],
])(
  'a database that was %s is named with its backups, and a restore still knows who withdrew',
  async (_how, harm, cause) => {
    const [folder, path] = [workspaceWith({}, { participant: 'P02' }), place('one.stillwave')];
    await visiting(folder, async (core) => {
      await core.call('safety.backUp', { path });
      await core.call('safety.withdraw', { code: 'P02' });
    });
    harm(join(folder, 'stillwave.sqlite'));
    expect(() => testCore(folder)).toThrow(cause);
    expect(() => testCore(folder)).toThrow(path);
    await restoreClosed(folder, { path });
    expect(await testCore(folder).call('participants.list')).toMatchObject([{ code: 'P01' }]);
  },
);
