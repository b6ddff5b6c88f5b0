import { extname } from 'node:path';
import { brainVision } from './brainvision/read-brainvision.ts';
import { edf } from './edf/read-edf.ts';
import { emotivPro, testBench } from './emotiv/read-emotiv.ts';
import type { Format } from './format.ts';
import { mindMonitor, museLsl } from './muse/read-muse.ts';
import { brainFlow } from './openbci/read-brainflow.ts';
import { openBciGui } from './openbci/read-gui.ts';
import { sampleTable } from './sample-table/read-sample-table.ts';
import { xdf } from './xdf/read-xdf.ts';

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

/** The first that recognises a file reads it. */
export const FORMATS: readonly Format[] = [edf, xdf, brainVision, ...TEXT_FORMATS];

export function hasRecordingExtension(name: string): boolean {
  return FORMATS.some(({ extensions }) => extensions.includes(extname(name).toLowerCase()));
}
