import { crc32 } from 'node:zlib';
import { unzipSync } from 'fflate';

export interface ZippedFile {
  name: string;
  /** As the zip states it. It is also all the room that unpacking is given. */
  unpackedBytes: number;
  checksum: number;
}

// APPNOTE.TXT 4.3.12 to 4.3.16.
const DIRECTORY_END = 'PK\x05\x06';
const ZIP64_LOCATOR = 'PK\x06\x07';
const DIRECTORY_HEADER_BYTES = 46;

function directoryStart(zip: Buffer): number {
  const end = zip.lastIndexOf(DIRECTORY_END);
  if (zip.toString('latin1', end - 20, end - 16) !== ZIP64_LOCATOR) return zip.readUInt32LE(end + 16);
  const end64 = Number(zip.readBigUInt64LE(end - 12));
  return Number(zip.readBigUInt64LE(end64 + 48));
}

/** fflate neither checks nor reports checksums, so they are read from the directory in step with its listing. */
export function listZip(bytes: Uint8Array): ZippedFile[] {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const files: ZippedFile[] = [];
  let header: number | undefined;
  unzipSync(zip, {
    filter({ name, originalSize }) {
      const at = header ?? directoryStart(zip);
      files.push({ name, unpackedBytes: originalSize, checksum: zip.readUInt32LE(at + 16) });
      const [nameBytes, extraBytes, commentBytes] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
      header = at + DIRECTORY_HEADER_BYTES + nameBytes + extraBytes + commentBytes;
      return false;
    },
  });
  return files;
}

/** The contents of `files`, in their order. */
export function unpack(zip: Uint8Array, files: readonly ZippedFile[]): Uint8Array[] {
  const names = new Set(files.map(({ name }) => name));
  const unpacked = unzipSync(zip, { filter: ({ name }) => names.has(name) });
  return files.map(({ name, checksum }) => {
    if (crc32(unpacked[name]) !== checksum) throw new Error('its checksum is wrong, so it is damaged');
    return unpacked[name];
  });
}
