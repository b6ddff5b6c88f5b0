import { extname } from 'node:path';
import { edf } from './edf/read-edf.ts';
import type { Format } from './format.ts';
import { TEXT_FORMATS } from './text-formats.ts';

/** The first that recognises a file reads it. */
export const FORMATS: readonly Format[] = [edf, ...TEXT_FORMATS];

export function hasRecordingExtension(name: string): boolean {
  return FORMATS.some(({ extensions }) => extensions.includes(extname(name).toLowerCase()));
}
