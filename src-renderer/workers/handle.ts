import { messageOf } from '../../src-shared/errors.ts';
import type { FromWorker, WorkerHandle } from '../../src-shared/analysis/jobs/worker-channel.ts';

export function handleOf(worker: Worker): WorkerHandle {
  return {
    send: (message) => worker.postMessage(message),
    listen: (receive) => (worker.onmessage = ({ data }: MessageEvent<FromWorker>) => receive(data)),
    onCrash: (fail) =>
      (worker.onerror = (event) => fail(new Error(`The analysis failed: ${messageOf(event.message)}`))),
    end: () => worker.terminate(),
  };
}
