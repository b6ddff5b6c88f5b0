import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { WorkerHandle } from '../../src-shared/pipeline/worker-channel.ts';
import { BUILD_FOLDER } from '../build-folder.ts';

export function startWorker(): WorkerHandle & { end(): Promise<unknown> } {
  const worker = new Worker(join(BUILD_FOLDER, 'main', 'analysis-worker.js'));
  return {
    send: (message) => worker.postMessage(message),
    listen: (receive) => worker.removeAllListeners('message').on('message', receive),
    onCrash: (fail) => worker.removeAllListeners('error').on('error', fail),
    end: () => worker.terminate(),
  };
}
