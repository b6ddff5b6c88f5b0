import { extname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ReportTasks } from './report-worker.ts';

/** The worker lies beside this file, both in the source and in the build. */
const WORKER = join(import.meta.dirname, `report-worker${extname(import.meta.filename)}`);

/** Loading fonts and shaping text would otherwise hold up a recording. */
export function inReportThread<Name extends keyof ReportTasks>(
  name: Name,
  input: Parameters<ReportTasks[Name]>[0],
): ReturnType<ReportTasks[Name]> {
  return new Promise((resolve, reject) => {
    new Worker(WORKER, { workerData: { name, input } }).once('message', resolve).once('error', reject);
  }) as ReturnType<ReportTasks[Name]>;
}
