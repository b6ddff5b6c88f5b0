import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';

export const MAX_ENTRY_COUNT = 20_000;

export interface ZippedFile {
  name: string;
  /** As the zip states it. Unpacking fails as soon as it gives more. */
  unpackedBytes: number;
  /** The contents, piece by piece. It throws at the end if the checksum is wrong. */
  pieces(): AsyncGenerator<Buffer>;
}

export interface Zip {
  files: ZippedFile[];
  close(): void;
}

export function looksLikeZip(head: Uint8Array): boolean {
  return head[0] === 0x50 && head[1] === 0x4b && head[2] < 0x20;
}

export function tooManyFiles(): UserError {
  return new UserError(
    say`it holds more than ${MAX_ENTRY_COUNT.toLocaleString('en')} files. Choose the data set's own folder or zip`,
  );
}

/** macOS writes UTF-8 names without the flag that says so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: yauzl.Entry): string {
  const utf8 = fileNameRaw.toString('utf8');
  return utf8.includes('\ufffd')
    ? yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false)
    : utf8.replaceAll('\\', '/');
}

async function* piecesOf(zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new Error('it is protected by a password');
  let checksum = 0;
  for await (const piece of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
    checksum = crc32(piece, checksum);
    yield piece;
  }
  if (checksum !== entry.crc32) throw new Error('its checksum is wrong, so it is damaged');
}

/** Reads only the directory. The names are never used as paths on disk. */
export async function openZip(pathOrBytes: string | Buffer): Promise<Zip> {
  const options = { autoClose: false, decodeStrings: false };
  const zip = await (typeof pathOrBytes === 'string'
    ? yauzl.openPromise(pathOrBytes, options)
    : yauzl.fromBufferPromise(pathOrBytes, options));
  try {
    if (zip.entryCount > MAX_ENTRY_COUNT) throw tooManyFiles();
    const files: ZippedFile[] = [];
    for await (const entry of zip.eachEntry()) {
      files.push({
        name: nameOf(entry),
        unpackedBytes: entry.uncompressedSize,
        pieces: () => piecesOf(zip, entry),
      });
    }
    return { files, close: () => zip.close() };
  } catch (error) {
    zip.close();
    throw error;
  }
}
