import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backUp } from '../../../src-main/custody/backup.ts';
import { merge } from '../../../src-main/custody/merge.ts';
import { listHeaders } from '../../../src-main/store/sessions.ts';
import { testCore, testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { fingerprint, workspaceWith } from '../../support/workspace-files.js';

/** Cancels `task` at each of its chances in turn, until it has none left. Returns how many it had. */
async function cancelEverywhere(folder, task, checkUnchanged) {
  for (let chanceCount = 0; ; chanceCount++) {
    let askedCount = 0;
    try {
      await task({ folder, scratch: temporaryFolder(), isCancelled: () => askedCount++ >= chanceCount });
      return chanceCount;
    } catch (error) {
      expect(error.message).toBe('It was cancelled, and nothing was changed.');
      checkUnchanged();
    }
  }
}

test('a backup that is cancelled at any point leaves no file, and the one that it would replace', async () => {
  const [folder, out] = [workspaceWith({}), temporaryFolder()];
  const request = { path: join(out, 'one.stillwave'), overwrite: true };
  await backUp({ folder: workspaceWith(), scratch: temporaryFolder(), isCancelled: () => false }, request);
  const before = fingerprint(out);
  const chanceCount = await cancelEverywhere(
    folder,
    (place) => backUp(place, request),
    () => expect(fingerprint(out)).toEqual(before),
  );
  expect(chanceCount).toBeGreaterThan(2);
  expect(fingerprint(out)).not.toEqual(before);
});

test('a merge that is cancelled at any point adds nobody', async () => {
  const path = workspaceWith({ participant: 'A' }, { participant: 'B' }, { participant: 'C' });
  const folder = temporaryFolder();
  const db = testDatabase(folder);
  const chanceCount = await cancelEverywhere(
    folder,
    (place) => merge(place, { path, choices: [] }),
    () => expect(db.prepare('SELECT * FROM participants').all()).toEqual([]),
  );
  expect(chanceCount).toBeGreaterThan(3);
  expect(listHeaders(db)).toHaveLength(3);
});

test('a cancellation reaches the task’s thread', async () => {
  const [core, out] = [testCore(), temporaryFolder()];
  const running = core.call('safety.backUp', { path: join(out, 'new', 'one.stillwave') });
  await core.call('safety.cancel');
  await expect(running).rejects.toThrow(/cancelled/);
  expect(readdirSync(out)).toEqual([]);
  expect(readdirSync(core.folder).filter((name) => name.startsWith('scratch'))).toEqual([]);
  expect(await core.call('safety.backups')).toEqual([]);
});
