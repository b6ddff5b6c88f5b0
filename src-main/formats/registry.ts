import { extname } from 'node:path';
import { brainVision } from './brainvision/read-brainvision.ts';
import { edf } from './edf/read-edf.ts';
import { emotivPro, testBench } from './emotiv/read-emotiv.ts';
import { fif } from './fif/read-fif.ts';
import type { Format, Wrapping } from './format.ts';
import { intervalList } from './interval-list.ts';
import { matFile } from './mat/read-mat.ts';
import { mindMonitor, museLsl } from './muse/read-muse.ts';
import { brainFlow } from './openbci/read-brainflow.ts';
import { openBciGui } from './openbci/read-gui.ts';
import { sampleTable } from './sample-table/read-sample-table.ts';
import { musePlayer } from './vendors/museplayer.ts';
import { openSignals } from './vendors/opensignals.ts';
import { openVibe } from './vendors/openvibe.ts';
import { channelRows } from './wrappings/channel-rows.ts';
import { gzip } from './wrappings/gzip.ts';
import { workbook } from './wrappings/workbook.ts';
import { xdf } from './xdf/read-xdf.ts';

/** The plain table comes last, as it would take most of the others. */
export const TEXT_FORMATS: Format[] = [
  emotivPro,
  testBench,
  mindMonitor,
  museLsl,
  openBciGui,
  brainFlow,
  openVibe,
  openSignals,
  musePlayer,
  intervalList,
  sampleTable,
];

const BINARY_FORMATS = [edf, xdf, brainVision, fif, matFile];

/** The first that recognises a file reads it. */
export const FORMATS: readonly Format[] = [...BINARY_FORMATS, ...TEXT_FORMATS];

/** From the outside in. */
export const WRAPPINGS: readonly Wrapping[] = [gzip, workbook, channelRows];

export function hasRecordingExtension(name: string): boolean {
  return [...FORMATS, ...WRAPPINGS].some(({ extensions }) =>
    extensions.includes(extname(name).toLowerCase()),
  );
}

/** Only text lies on its side, whatever the bytes of a binary format happen to look like. */
export function isWrapped(head: Buffer, wrapping: Wrapping): boolean {
  return wrapping.recognises(head) && !BINARY_FORMATS.some((format) => format.recognises(head));
}

/** Whether the start of such a file cannot be opened alone. */
export function needsWholeFile(head: Buffer): boolean {
  return (
    WRAPPINGS.some((one) => isWrapped(head, one)) ||
    FORMATS.some((one) => one.needsWholeFile && one.recognises(head))
  );
}
