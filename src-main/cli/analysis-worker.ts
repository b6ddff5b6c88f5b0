import { availableParallelism } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { runJob } from '../../src-shared/analysis/jobs/jobs.ts';
import { withPool } from '../../src-shared/analysis/jobs/pool.ts';
import { serveJob } from '../../src-shared/analysis/jobs/worker-channel.ts';
import { startWorker } from './start-worker.ts';

serveJob(
  {
    send: (message) => parentPort?.postMessage(message),
    listen: (receive) => parentPort?.on('message', receive),
  },
  (job, context) => runJob(job, withPool(context, availableParallelism(), startWorker)),
);
