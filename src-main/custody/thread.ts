import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Reply } from '../../src-shared/api/contract.ts';
import { fromFailure } from '../../src-shared/errors.ts';
import { makeScratch } from '../store/files.ts';
import type { Tasks } from './custody-worker.ts';

/** The worker lies beside this file, both in the source and in the build. */
const WORKER = join(import.meta.dirname, `custody-worker${extname(import.meta.filename)}`);

/** These tasks go through the whole workspace, which would hold up a recording and the window. */
export async function runTask<Name extends keyof Tasks>(
  name: Name,
  folder: string,
  request: Parameters<Tasks[Name]>[1],
  signal?: AbortSignal,
): Promise<Awaited<ReturnType<Tasks[Name]>>> {
  // A task does not yield, so it would never read a message. Ending its thread would skip its clearing up.
  const cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  signal?.addEventListener('abort', () => Atomics.store(cancelled, 0, 1));
  const scratch = makeScratch(folder);
  try {
    const worker = new Worker(WORKER, {
      workerData: { name, folder, scratch: scratch.path, cancelled, request },
    });
    const [[reply]] = (await Promise.all([once(worker, 'message'), once(worker, 'exit')])) as [
      [Reply],
      unknown,
    ];
    if (!reply.ok) throw fromFailure(reply.failure);
    return reply.value as Awaited<ReturnType<Tasks[Name]>>;
  } finally {
    // Deleting a large file takes long enough to be felt.
    await rm(scratch.path, { recursive: true, force: true });
  }
}
