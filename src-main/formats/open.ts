import { tmpdir } from 'node:os';
import { UserError } from '../../src-shared/errors.ts';
import { type Entry, fileEntry } from './archive.ts';
import { fileError } from './files.ts';
import { HEAD_BYTES, type OpenContext } from './format.ts';
import type { RecordingFile } from './recording-file.ts';
import { FORMATS } from './registry.ts';

/** Opens a recording of any known format, told by its content. */
export async function openRecording(entry: Entry, given: Partial<OpenContext> = {}): Promise<RecordingFile> {
  const context: OpenContext = {
    options: {},
    siblings: entry.siblings,
    scratchFolder: tmpdir(),
    tick: () => Promise.resolve(),
    ...given,
  };
  const source = await entry.open(context);
  try {
    if (source.size === 0) throw new UserError('the file is empty');
    const head = source.read(0, HEAD_BYTES);
    const format = FORMATS.find((candidate) => candidate.recognises(head));
    if (!format && /\.(eeg|vmrk)$/i.test(entry.name))
      throw new UserError('this is only a part of a BrainVision recording. Choose its .vhdr file');
    if (!format)
      throw new UserError(
        `this is not a recording that Stillwave reads (${FORMATS.map(({ name }) => name).join(', ')})`,
      );
    const file = await format.open(source, context);
    return {
      ...file,
      close() {
        file.close();
        source.close();
      },
    };
  } catch (error) {
    source.close();
    throw fileError(entry.name, error);
  }
}

export function openRecordingFile(path: string, given?: Partial<OpenContext>): Promise<RecordingFile> {
  return openRecording(fileEntry(path), given);
}
