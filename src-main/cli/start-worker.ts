import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { WorkerHandle } from '../../src-shared/analysis/jobs/worker-channel.ts';
import { BUILD_FOLDER } from '../build-folder.ts';

/** A quarter of Node's own limit. The difference would be held by each worker, and makes none quicker. */
const YOUNG_GENERATION_MB = 48;

export function startWorker(): WorkerHandle {
  const worker = new Worker(join(BUILD_FOLDER, 'main', 'analysis-worker.js'), {
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  });
  return {
    send: (message) => worker.postMessage(message),
    listen: (receive) => worker.removeAllListeners('message').on('message', receive),
    onCrash: (fail) => worker.removeAllListeners('error').on('error', fail),
    end: () => worker.terminate(),
  };
}
