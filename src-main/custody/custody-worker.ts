import { parentPort, workerData } from 'node:worker_threads';
import type { Reply } from '../../src-shared/api/contract.ts';
import { toFailure, UserError } from '../../src-shared/errors.ts';
import { logError } from '../log.ts';
import { withAdvice } from '../store/soundness.ts';
import { backUp } from './backup.ts';
import { checkSamples } from './check-samples.ts';
import { merge } from './merge.ts';
import type { Place } from './place.ts';
import { restore } from './restore.ts';
import { withdraw } from './withdrawal.ts';

const TASKS = { backUp, checkSamples, merge, restore, withdraw };
export type Tasks = typeof TASKS;

const { name, folder, scratch, cancelled, request } = workerData as Pick<Place, 'folder' | 'scratch'> & {
  name: keyof Tasks;
  cancelled: Int32Array;
  request: never;
};
const place: Place = { folder, scratch, isCancelled: () => Atomics.load(cancelled, 0) === 1 };
let reply: Reply;
try {
  reply = { ok: true, value: await TASKS[name](place, request) };
} catch (caught) {
  const error = withAdvice(caught);
  if (!(error instanceof UserError)) logError(error);
  reply = { ok: false, failure: toFailure(error) };
}
parentPort!.postMessage(reply);
