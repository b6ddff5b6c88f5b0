import type { FromWorker, WorkerHandle } from '../../src-shared/analysis/jobs/worker-channel.ts';
import { messageOf } from '../../src-shared/errors.ts';
import { t } from '../i18n.ts';

export function handleOf(worker: Worker): WorkerHandle {
  return {
    send: (message) => worker.postMessage(message),
    listen: (receive) => (worker.onmessage = ({ data }: MessageEvent<FromWorker>) => receive(data)),
    onCrash: (fail) =>
      (worker.onerror = (event) => fail(new Error(`The analysis failed: ${t(messageOf(event.message))}`))),
    end: () => worker.terminate(),
  };
}
