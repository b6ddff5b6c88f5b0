import { closeSync, openSync, readSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';
import { looksLikeEdf } from './edf/header.ts';
import { openEdf } from './edf/read-edf.ts';
import { fileError, sizeOfFile } from './files.ts';
import type { RecordingFile } from './recording-file.ts';
import type { ByteSource } from './byte-source.ts';

const FORMATS = [
  { name: 'EDF or BDF', extensions: ['.edf', '.bdf'], recognises: looksLikeEdf, open: openEdf },
];

/** Picks the recordings out of a folder without reading every file. */
export function hasRecordingExtension(name: string): boolean {
  return FORMATS.some(({ extensions }) => extensions.includes(extname(name).toLowerCase()));
}

function openSource(source: ByteSource): RecordingFile {
  if (source.size === 0) throw new UserError('the file is empty');
  const head = source.read(0, 4096);
  const format = FORMATS.find(({ recognises }) => recognises(head));
  if (!format)
    throw new UserError(
      `this is not a recording that Stillwave reads (${FORMATS.map(({ name }) => name).join(', ')})`,
    );
  return format.open(source);
}

/** Opens a recording that is in memory, such as one from a zip. It need not be closed. */
export function openRecordingBytes(name: string, bytes: Uint8Array): RecordingFile {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  try {
    return openSource({
      name,
      size: buffer.length,
      read: (position, length) => buffer.subarray(position, position + length),
      close() {},
    });
  } catch (error) {
    throw fileError(name, error);
  }
}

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
    return openSource(source);
  } catch (error) {
    source?.close();
    throw fileError(basename(path), error);
  }
}
