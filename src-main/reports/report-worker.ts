import { parentPort, workerData } from 'node:worker_threads';
import type { Language } from '../../src-shared/messages/languages.ts';
import type { Summary } from '../../src-shared/reports/sections.ts';
import { renderPdf } from './pdf.ts';

const { summary, language } = workerData as { summary: Summary; language: Language };
parentPort?.postMessage(await renderPdf(summary, new Date(), language));
