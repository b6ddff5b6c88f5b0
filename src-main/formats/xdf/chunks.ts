// XDF 1.0 (sccn/xdf): after the magic code come chunks of [width of length][length][tag][content].
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { ByteSource } from '../byte-source.ts';
import { MEGABYTE } from '../files.ts';

export const MAGIC = 'XDF:';
export const TAGS = { fileHeader: 1, streamHeader: 2, samples: 3, clockOffset: 4 } as const;

/** The content of the chunks that recorders write every few seconds, for a reader to find its place again. */
const BOUNDARY = Buffer.from('43a546dccbf5410fb30ed5467383cbe4', 'hex');
const WINDOW_BYTES = 4 * MEGABYTE;
const MAX_CHUNK_BYTES = 128 * MEGABYTE;
const MAX_PREFIX_BYTES = 11;

/** A number after a byte that gives its width. Null if it is malformed or cut off. */
export function countAt(bytes: Buffer, at: number): { value: number; end: number } | null {
  const width = bytes[at];
  const end = at + 1 + width;
  if ((width !== 1 && width !== 4 && width !== 8) || end > bytes.length) return null;
  return {
    value: width === 8 ? Number(bytes.readBigUInt64LE(at + 1)) : bytes.readUIntLE(at + 1, width),
    end,
  };
}

/**
 * Shows each chunk to `visit`, which says whether it was sound. After one that is not, reading goes on from the next
 * boundary. Gives the bytes that were passed over within the file, and at its end.
 */
export async function visitChunks(
  source: ByteSource,
  visit: (tag: number, content: Buffer) => boolean,
  tick: (doneFraction: number) => Promise<void>,
): Promise<{ skippedBytes: number; tailBytes: number }> {
  let window: Buffer = Buffer.alloc(0);
  let windowStart = 0;
  /** At least `length` bytes, if the file has them. */
  const from = (position: number, length: number): Buffer => {
    if (position < windowStart || Math.min(position + length, source.size) > windowStart + window.length)
      [window, windowStart] = [source.read(position, Math.max(length, WINDOW_BYTES)), position];
    return window.subarray(position - windowStart);
  };
  /** Where the chunk ends, or null if it is damaged. */
  const readChunk = (position: number): number | null => {
    const length = countAt(from(position, MAX_PREFIX_BYTES), 0);
    if (!length || length.value < 2 || position + length.end + length.value > source.size) return null;
    const tag = from(position, MAX_PREFIX_BYTES).readUInt16LE(length.end);
    if (tag === 0 || tag > 0xff) return null;
    if (length.value > MAX_CHUNK_BYTES)
      throw new UserError(say`a chunk is larger than the limit of ${MAX_CHUNK_BYTES / MEGABYTE} MB`);
    const size = length.end + length.value;
    return visit(tag, from(position, size).subarray(length.end + 2, size)) ? position + size : null;
  };

  let skippedBytes = 0;
  let damagedAt: number | null = null;
  for (let position = MAGIC.length, nextTick = 0; position < source.size;) {
    if (position >= nextTick) {
      await tick(position / source.size);
      nextTick = position + WINDOW_BYTES;
    }
    if (damagedAt === null) {
      const end = readChunk(position);
      if (end === null) damagedAt = position;
      else position = end;
      continue;
    }
    const bytes = from(position, 2 * BOUNDARY.length);
    const found = bytes.indexOf(BOUNDARY);
    if (found < 0) position += Math.max(1, bytes.length - BOUNDARY.length);
    else {
      position += found + BOUNDARY.length;
      skippedBytes += position - damagedAt;
      damagedAt = null;
    }
  }
  return { skippedBytes, tailBytes: source.size - (damagedAt ?? source.size) };
}
