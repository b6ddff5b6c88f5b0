import { extname } from 'node:path';
import { brainVision } from './brainvision/read-brainvision.ts';
import { edf } from './edf/read-edf.ts';
import type { Format } from './format.ts';
import { TEXT_FORMATS } from './text-formats.ts';
import { xdf } from './xdf/read-xdf.ts';

/** The first that recognises a file reads it. */
export const FORMATS: readonly Format[] = [edf, xdf, brainVision, ...TEXT_FORMATS];

export function hasRecordingExtension(name: string): boolean {
  return FORMATS.some(({ extensions }) => extensions.includes(extname(name).toLowerCase()));
}
