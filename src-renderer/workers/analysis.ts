import '../no-eval.ts';
import { runJob } from '../../src-shared/analysis/jobs/jobs.ts';
import { withPool } from '../../src-shared/analysis/jobs/pool.ts';
import { serveJob, type ToWorker } from '../../src-shared/analysis/jobs/worker-channel.ts';
import { handleOf } from './handle.ts';

serveJob(
  {
    send: (message) => self.postMessage(message),
    listen: (receive) =>
      self.addEventListener('message', ({ data }: MessageEvent<ToWorker>) => receive(data)),
  },
  (job, context) =>
    runJob(
      job,
      withPool(context, navigator.hardwareConcurrency, () =>
        handleOf(new Worker(location.href, { type: 'module' })),
      ),
    ),
);
