// Stands in for src-main/custody/thread.ts. A worker that loads the sources takes most of a second each time.
import { backUp } from '../../src-main/custody/backup.ts';
import { checkSamples } from '../../src-main/custody/check-samples.ts';
import { merge } from '../../src-main/custody/merge.ts';
import { restore } from '../../src-main/custody/restore.ts';
import { withdraw } from '../../src-main/custody/withdrawal.ts';
import { makeScratch } from '../../src-main/store/files.ts';

export async function runTask(name, folder, request, signal) {
  const scratch = makeScratch(folder);
  const place = { folder, scratch: scratch.path, isCancelled: () => signal?.aborted };
  try {
    return await { backUp, checkSamples, merge, restore, withdraw }[name](place, request);
  } finally {
    scratch.remove();
  }
}
