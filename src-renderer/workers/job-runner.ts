import { servicesThrough } from '../../src-shared/api/job-services.ts';
import type { JobContext, Progress } from '../../src-shared/analysis/context.ts';
import type { Job, JobResult } from '../../src-shared/analysis/jobs/jobs.ts';
import { requestJob } from '../../src-shared/analysis/jobs/worker-channel.ts';
import { call } from '../api/client.ts';
import { t } from '../i18n.ts';
import { createStore } from '../store.ts';
import { handleOf } from './handle.ts';

export interface RunningJob extends Progress {
  /** From the pace of this stage so far; null until there is one. */
  remainingSec: number | null;
  cancel(): void;
}

/** Runs one job at a time in a Web Worker. It goes on while the user looks at other screens. */
export class JobRunner {
  readonly running = createStore<RunningJob | null>(null);

  /** Resolves to null if it is cancelled. */
  async run<J extends Job>(job: J, nextLive?: JobContext['nextLive']): Promise<JobResult<J> | null> {
    this.running.get()?.cancel();
    const worker = new Worker(new URL('./analysis.ts', import.meta.url), { type: 'module' });
    const cutShort = Promise.withResolvers<null>();
    const cancel = (): void => cutShort.resolve(null);

    let stageStartMs = 0;
    const report = (progress: Progress): void => {
      const { done, total } = progress;
      if (done === 0) stageStartMs = performance.now();
      const remainingSec =
        done === 0 ? null : (((performance.now() - stageStartMs) / 1000) * (total - done)) / done;
      this.running.set({ ...progress, remainingSec, cancel });
    };
    report({ stage: t('Starting'), done: 0, total: 1 });
    try {
      return await Promise.race([
        cutShort.promise,
        requestJob(handleOf(worker), job, { ...servicesThrough(call), nextLive, report }),
      ]);
    } finally {
      worker.onmessage = null;
      worker.terminate();
      if (this.running.get()?.cancel === cancel) this.running.set(null);
    }
  }
}
