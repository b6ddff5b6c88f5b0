import '../no-eval.ts';
import { runJob } from '../../src-shared/pipeline/jobs.ts';
import { serveJob, type ToWorker } from '../../src-shared/pipeline/worker-channel.ts';

serveJob(
  {
    send: (message) => self.postMessage(message),
    listen: (receive) =>
      self.addEventListener('message', ({ data }: MessageEvent<ToWorker>) => receive(data)),
  },
  runJob,
);
