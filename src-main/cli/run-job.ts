import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { JobServices } from '../../src-shared/api/job-services.ts';
import type { Job, JobResult } from '../../src-shared/pipeline/jobs.ts';
import { requestJob } from '../../src-shared/pipeline/worker-channel.ts';
import { BUILD_FOLDER } from '../build-folder.ts';
import { progressLine } from './progress.ts';

/** Runs a job in a worker thread, with its progress on standard error. */
export async function runInThread<J extends Job>(job: J, services: JobServices): Promise<JobResult<J>> {
  const worker = new Worker(join(BUILD_FOLDER, 'main', 'analysis-worker.js'));
  const { report, clear } = progressLine();
  try {
    return await Promise.race([
      requestJob(
        {
          send: (message) => worker.postMessage(message),
          listen: (receive) => worker.on('message', receive),
        },
        job,
        { ...services, report },
      ),
      new Promise<never>((_resolve, reject) => worker.on('error', reject)),
    ]);
  } finally {
    clear();
    await worker.terminate();
  }
}
