import { tmpdir } from 'node:os';
import { UserError } from '../../src-shared/errors.ts';
import { joined, say } from '../../src-shared/messages/message.ts';
import { fileEntry } from './archive.ts';
import { fileError } from './files.ts';
import { HEAD_BYTES, type Entry, type OpenContext } from './format.ts';
import { guarded } from './guard.ts';
import type { RecordingFile } from './recording-file.ts';
import { FORMATS, isWrapped, WRAPPINGS } from './registry.ts';
import { unreadFormatOf } from './unread.ts';

/** Opens a recording of any known format, told by its content. */
export async function openRecording(entry: Entry, given: Partial<OpenContext> = {}): Promise<RecordingFile> {
  const context: OpenContext = {
    options: {},
    siblings: entry.siblings,
    scratchFolder: tmpdir(),
    tick: () => Promise.resolve(),
    ...given,
  };
  const sources = [await entry.open(context)];
  const closeSources = (): void => sources.splice(0).forEach((source) => source.close());
  let file: RecordingFile | undefined;
  try {
    // Each at most once, so that nothing unpacks without end.
    for (const wrapping of WRAPPINGS)
      if (isWrapped(sources[0].read(0, HEAD_BYTES), wrapping))
        sources.unshift(await wrapping.unwrap(sources[0], context));
    const [source] = sources;
    if (source.size === 0) throw new UserError(say`the file is empty`);
    const head = source.read(0, HEAD_BYTES);
    const format = FORMATS.find((candidate) => candidate.recognises(head));
    if (!format)
      throw new UserError(
        unreadFormatOf(entry.name, head) ??
          say`this is not a recording that Stillwave reads (${joined(
            FORMATS.map(({ name }) => name),
            ', ',
          )})`,
      );
    const opened = (file = await format.open(source, context));
    return {
      ...guarded(opened, context.options),
      name: entry.name,
      close() {
        opened.close();
        closeSources();
      },
    };
  } catch (error) {
    file?.close();
    closeSources();
    throw fileError(entry.name, error);
  }
}

export function openRecordingFile(path: string, given?: Partial<OpenContext>): Promise<RecordingFile> {
  return openRecording(fileEntry(path), given);
}
