import { emotivPro, testBench } from './emotiv/read-emotiv.ts';
import type { Format } from './format.ts';
import { mindMonitor, museLsl } from './muse/read-muse.ts';
import { brainFlow } from './openbci/read-brainflow.ts';
import { openBciGui } from './openbci/read-gui.ts';
import { sampleTable } from './sample-table/read-sample-table.ts';

/** The plain table comes last, as it would take most of the others. */
export const TEXT_FORMATS: Format[] = [
  emotivPro,
  testBench,
  mindMonitor,
  museLsl,
  openBciGui,
  brainFlow,
  sampleTable,
];
