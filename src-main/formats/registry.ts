import { closeSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';
import { looksLikeEdf } from './edf/header.ts';
import { openEdf } from './edf/read-edf.ts';
import { fileError, sizeOfFile } from './files.ts';
import type { RecordingFile } from './recording-file.ts';
import type { ByteSource } from './byte-source.ts';

const FORMATS = [{ name: 'EDF or BDF', recognises: looksLikeEdf, open: openEdf }];

/** Opens a recording of any known format, told by its content. */
export function openRecordingFile(path: string): RecordingFile {
  const size = sizeOfFile(path);
  let source: ByteSource | undefined;
  try {
    const descriptor = openSync(path, 'r');
    source = {
      name: basename(path),
      size,
      read(position, length) {
        const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position)));
        if (readSync(descriptor, bytes, 0, bytes.length, position) < bytes.length)
          throw new UserError(`${basename(path)} has become shorter while it was open.`);
        return bytes;
      },
      close: () => closeSync(descriptor),
    };
    if (size === 0) throw new UserError('the file is empty');
    const head = source.read(0, 4096);
    const format = FORMATS.find(({ recognises }) => recognises(head));
    if (!format)
      throw new UserError(
        `this is not a recording that Stillwave reads (${FORMATS.map(({ name }) => name).join(', ')})`,
      );
    return format.open(source);
  } catch (error) {
    source?.close();
    throw fileError(basename(path), error);
  }
}
