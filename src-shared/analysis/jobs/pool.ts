// Spreads a job's tasks over the cores. The job's own worker only hands them out and passes on their requests.
import { range } from '../../numbers.ts';
import type { JobContext, Pool, Task } from '../context.ts';
import { requestJob, type WorkerHandle } from './worker-channel.ts';

/** More would gain little on 23 folds, and each holds a copy of the features. */
const MAX_WORKERS = 8;

/** Workers start when they are first needed, and end at the latest with the worker that started them. */
export function withPool(context: JobContext, coreCount: number, start: () => WorkerHandle): JobContext {
  if (coreCount < 2) return context;
  const workers: { handle: WorkerHandle; shared?: unknown }[] = [];
  const pool: Pool = async <Shared, Input, Output>(
    { name, pack }: Task<Shared, Input, Output>,
    shared: Shared,
    inputs: readonly Input[],
    onDone: (count: number) => void,
  ) => {
    const outputs: Output[] = [];
    let [takenCount, doneCount] = [0, 0];
    await Promise.all(
      range(Math.min(coreCount, MAX_WORKERS, inputs.length)).map(async (index) => {
        const worker = (workers[index] ??= { handle: start() });
        while (takenCount < inputs.length) {
          const at = takenCount++;
          // A worker keeps what is shared until it is sent another.
          const news = worker.shared === shared ? {} : { packed: pack(shared) };
          worker.shared = shared;
          const job = { kind: 'task', name, input: inputs[at], ...news } as const;
          outputs[at] = (await requestJob(worker.handle, job, context)) as Output;
          onDone(++doneCount);
        }
      }),
    );
    return outputs;
  };
  return { ...context, pool, endPool: () => workers.splice(0).forEach(({ handle }) => handle.end()) };
}
