import { extname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Language } from '../../src-shared/messages/languages.ts';
import type { Summary } from '../../src-shared/reports/sections.ts';
import type { Pdf } from './pdf.ts';

/** The worker lies beside this file, both in the source and in the build. */
const WORKER = join(import.meta.dirname, `report-worker${extname(import.meta.filename)}`);

/** Loading fonts and shaping text would otherwise hold up a recording. */
export function renderInThread(summary: Summary, language: Language): Promise<Pdf> {
  return new Promise((resolve, reject) => {
    new Worker(WORKER, { workerData: { summary, language } }).once('message', resolve).once('error', reject);
  });
}
