import { parentPort } from 'node:worker_threads';
import { runJob } from '../../src-shared/pipeline/jobs.ts';
import { serveJob } from '../../src-shared/pipeline/worker-channel.ts';

serveJob(
  {
    send: (message) => parentPort?.postMessage(message),
    listen: (receive) => parentPort?.on('message', receive),
  },
  runJob,
);
