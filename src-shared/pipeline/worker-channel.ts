// The talk between a job's worker and its owner, the same for Web Workers and worker threads.
// The worker asks for samples piece by piece, so it needs no access to the store.
import { type Failure, fromFailure, toFailure } from '../errors.ts';
import type { SampleBlock, Span } from '../signal/signal.ts';
import type { JobContext, Progress } from './epochs.ts';
import type { Job, JobResult } from './jobs.ts';

export type ToWorker = { type: 'job'; job: Job } | { type: 'samples'; block: SampleBlock };
export type FromWorker =
  | { type: 'read'; sessionId: number; span: Span }
  | { type: 'progress'; progress: Progress }
  | { type: 'done'; result: JobResult<Job> }
  | { type: 'failed'; failure: Failure };

export interface Port<Out, In> {
  send(message: Out): void;
  listen(receive: (message: In) => void): void;
}

/** The worker's side. */
export function serveJob(
  port: Port<FromWorker, ToWorker>,
  run: (job: Job, context: JobContext) => Promise<JobResult<Job>>,
): void {
  const waiting: ((block: SampleBlock) => void)[] = [];
  const context: JobContext = {
    readSamples: (sessionId, span) =>
      new Promise((resolve) => {
        waiting.push(resolve);
        port.send({ type: 'read', sessionId, span });
      }),
    report: (progress) => port.send({ type: 'progress', progress }),
  };
  port.listen((message) => {
    if (message.type === 'samples') return waiting.shift()?.(message.block);
    run(message.job, context).then(
      (result) => port.send({ type: 'done', result }),
      (error: unknown) => port.send({ type: 'failed', failure: toFailure(error) }),
    );
  });
}

/** The owner's side. To cancel, end the worker. */
export function requestJob<J extends Job>(
  port: Port<ToWorker, FromWorker>,
  job: J,
  context: JobContext,
): Promise<JobResult<J>> {
  return new Promise((resolve, reject) => {
    port.listen((message) => {
      if (message.type === 'read') {
        context
          .readSamples(message.sessionId, message.span)
          .then((block) => port.send({ type: 'samples', block }), reject);
      } else if (message.type === 'progress') context.report(message.progress);
      else if (message.type === 'done') resolve(message.result as JobResult<J>);
      else reject(fromFailure(message.failure));
    });
    port.send({ type: 'job', job });
  });
}
