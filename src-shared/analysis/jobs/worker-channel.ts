// The talk between a job's worker and its owner, the same for Web Workers and worker threads.
// The worker asks for samples and cached features piece by piece, so it needs no access to the store.
import { fromFailure, toFailure, type Failure } from '../../errors.ts';
import type { JobContext, Progress } from '../context.ts';
import type { Job, JobResult } from './jobs.ts';

type Service = Exclude<keyof JobContext, 'report' | 'pool' | 'endPool'>;

export type ToWorker = { type: 'job'; job: Job } | { type: 'answer'; id: number; value: unknown };
export type FromWorker =
  | { type: 'ask'; id: number; service: Service; args: unknown[] }
  | { type: 'progress'; progress: Progress }
  | { type: 'done'; result: JobResult<Job> }
  | { type: 'failed'; failure: Failure };

export interface Port<Out, In> {
  send(message: Out): void;
  /** In place of any earlier listener. */
  listen(receive: (message: In) => void): void;
}

export interface WorkerHandle extends Port<ToWorker, FromWorker> {
  onCrash(fail: (error: Error) => void): void;
  end(): unknown;
}

/** The worker's side. */
export function serveJob(
  port: Port<FromWorker, ToWorker>,
  run: (job: Job, context: JobContext) => Promise<JobResult<Job>>,
): void {
  const waiting = new Map<number, (value: unknown) => void>();
  let lastId = 0;
  const asking = <S extends Service>(service: S): JobContext[S] =>
    ((...args: unknown[]) =>
      new Promise((resolve) => {
        waiting.set(++lastId, resolve);
        port.send({ type: 'ask', id: lastId, service, args });
      })) as JobContext[S];
  const context: JobContext = {
    readSamples: asking('readSamples'),
    readStreams: asking('readStreams'),
    readCache: asking('readCache'),
    writeCache: asking('writeCache'),
    nextLive: asking('nextLive'),
    report: (progress) => port.send({ type: 'progress', progress }),
  };
  port.listen((message) => {
    if (message.type === 'answer') {
      waiting.get(message.id)?.(message.value);
      waiting.delete(message.id);
    } else {
      run(message.job, context).then(
        (result) => port.send({ type: 'done', result }),
        (error: unknown) => port.send({ type: 'failed', failure: toFailure(error) }),
      );
    }
  });
}

/** The owner's side. To cancel, end the worker. */
export function requestJob<J extends Job>(
  port: WorkerHandle,
  job: J,
  context: JobContext,
): Promise<JobResult<J>> {
  return new Promise((resolve, reject) => {
    port.onCrash(reject);
    port.listen((message) => {
      if (message.type === 'ask') {
        const serve = context[message.service] as (...args: unknown[]) => Promise<unknown>;
        serve(...message.args).then((value) => port.send({ type: 'answer', id: message.id, value }), reject);
      } else if (message.type === 'progress') context.report(message.progress);
      else if (message.type === 'done') resolve(message.result as JobResult<J>);
      else reject(fromFailure(message.failure));
    });
    port.send({ type: 'job', job });
  });
}
