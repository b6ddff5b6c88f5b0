import { logError } from '../log.ts';
import { needsScrub, scrub } from '../store/erasure.ts';
import type { Workspace } from '../store/files.ts';
import { tryRecordingLock } from '../store/locks.ts';
import { isWriteFailure } from '../store/soundness.ts';

/** Ends an erasure that a crash or another program cut short. If it cannot, the next start tries again. */
export function finishErasure({ db, folder }: Workspace): void {
  const release = needsScrub(db) && tryRecordingLock(folder);
  if (!release) return;
  try {
    scrub(db);
  } catch (error) {
    if (!isWriteFailure(error)) logError(error);
  } finally {
    release();
  }
}
