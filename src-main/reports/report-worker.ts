import { parentPort, workerData } from 'node:worker_threads';
import type { FigureFormat } from '../../src-shared/api/statistics.ts';
import type { Language } from '../../src-shared/messages/languages.ts';
import type { Paper } from '../../src-shared/paper/paper.ts';
import type { Summary } from '../../src-shared/reports/sections.ts';
import type { Pdf } from './pdf.ts';

/** Each loads only its own libraries. */
const TASKS = {
  summary: async ({ summary, language }: { summary: Summary; language: Language }): Promise<Pdf> =>
    (await import('./pdf.ts')).renderPdf(summary, new Date(), language),
  figure: async ({ svg, format }: { svg: string; format: FigureFormat }): Promise<Uint8Array> =>
    (await import('./figure-file.ts')).figureFile(svg, format),
  paper: async (paper: Paper): Promise<[path: string, content: string | Uint8Array][]> =>
    (await import('./paper-files.ts')).paperFiles(paper),
};
export type ReportTasks = typeof TASKS;

const { name, input } = workerData as { name: keyof ReportTasks; input: never };
parentPort!.postMessage(await TASKS[name](input));
