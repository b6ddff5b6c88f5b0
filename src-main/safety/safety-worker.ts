import { parentPort, workerData } from 'node:worker_threads';
import type { Reply } from '../../src-shared/api/contract.ts';
import { toFailure, UserError } from '../../src-shared/errors.ts';
import { logError } from '../log.ts';
import { withAdvice } from '../store/soundness.ts';
import { backUp } from './backup.ts';
import { merge } from './merge.ts';
import type { Place } from './place.ts';
import { restore } from './restore.ts';
import { withdraw } from './withdrawal.ts';

const TASKS = { backUp, merge, restore, withdraw };
export type Tasks = typeof TASKS;

const { name, place, request } = workerData as { name: keyof Tasks; place: Place; request: never };
let reply: Reply;
try {
  reply = { ok: true, value: await TASKS[name](place, request) };
} catch (caught) {
  const error = withAdvice(caught);
  if (!(error instanceof UserError)) logError(error);
  reply = { ok: false, failure: toFailure(error) };
}
parentPort!.postMessage(reply);
