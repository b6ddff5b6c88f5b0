import type { JobServices } from '../../src-shared/api/job-services.ts';
import type { Job, JobResult } from '../../src-shared/analysis/jobs/jobs.ts';
import { requestJob } from '../../src-shared/analysis/jobs/worker-channel.ts';
import { progressLine } from './progress.ts';
import { startWorker } from './start-worker.ts';

/** Runs a job in a worker thread, with its progress on standard error. */
export async function runInThread<J extends Job>(job: J, services: JobServices): Promise<JobResult<J>> {
  const worker = startWorker();
  const { report, clear } = progressLine();
  try {
    return await requestJob(worker, job, { ...services, report });
  } finally {
    clear();
    await worker.end();
  }
}
