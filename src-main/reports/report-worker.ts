import { parentPort, workerData } from 'node:worker_threads';
import type { Summary } from '../../src-shared/reports/sections.ts';
import { renderPdf } from './pdf.ts';

parentPort?.postMessage(await renderPdf(workerData as Summary, new Date()));
