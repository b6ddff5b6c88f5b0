import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Restored, Source } from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { finishRestore } from '../store/copies.ts';
import { FeatureCache } from '../store/feature-cache.ts';
import { Presence, tryRecordingLock } from '../store/locks.ts';
import { updateRegister } from '../store/register.ts';
import { withOpen } from '../store/soundness.ts';
import { openWorkspace } from '../store/workspace.ts';
import { runTask } from './thread.ts';

/** Restores without opening the workspace, which may be damaged, newer or missing. */
export function restoreClosed(given: string, { path, passphrase }: Source): Promise<Restored> {
  const folder = resolve(given);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return new Presence(folder).alone(async () => {
    // A window that is about to restore or erase has left for a moment, with its file open, and holds only this.
    const release = tryRecordingLock(folder);
    if (!release) throw new UserError(say`Another Stillwave has this workspace open. Close it first.`);
    try {
      finishRestore(folder);
      const restored = await runTask('restore', folder, { path: resolve(path), passphrase, isOpen: false });
      new FeatureCache(folder).clear();
      const workspace = openWorkspace(folder);
      withOpen(workspace.db, () => updateRegister(workspace));
      return restored;
    } finally {
      release();
    }
  });
}
