import { pipeline } from 'node:stream/promises';
import { constants, createUnzip, gunzipSync } from 'node:zlib';
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { clamp } from '../../../src-shared/numbers.ts';
import { EXPANSION_APPLIES_FROM_BYTES, MAX_EXPANSION, MAX_FILE_BYTES } from '../archive.ts';
import { ScratchFile, scratchWith, type ByteSource } from '../byte-source.ts';
import { MEGABYTE } from '../files.ts';
import { HEAD_BYTES, type OpenContext, type Wrapping } from '../format.ts';

const PIECE_BYTES = 2 ** 16;

export function unpackedLimitOf(packedBytes: number): number {
  return clamp(MAX_EXPANSION * packedBytes, EXPANSION_APPLIES_FROM_BYTES, MAX_FILE_BYTES);
}

export function tooLargeUnpacked(limitBytes: number): UserError {
  return new UserError(
    say`it unpacks to more than the limit of ${Math.floor(limitBytes / MEGABYTE).toLocaleString('en')} MB for a file of its size`,
  );
}

/** Adds a gzip or zlib stream, which lies from `start` to `end` of the source, to `into`. */
export async function inflateInto(
  into: ScratchFile,
  source: ByteSource,
  [start, end]: [number, number],
  { tick }: OpenContext,
): Promise<void> {
  const limitBytes = unpackedLimitOf(source.size);
  async function* pieces(): AsyncGenerator<Buffer> {
    for (let at = start; at < end; at += PIECE_BYTES) {
      await tick(at / source.size / 2);
      yield source.read(at, Math.min(PIECE_BYTES, end - at));
    }
  }
  try {
    await pipeline(pieces, createUnzip({ chunkSize: 2 ** 18 }), async (unpacked: AsyncIterable<Buffer>) => {
      for await (const piece of unpacked) {
        if (into.size + piece.length > limitBytes) throw tooLargeUnpacked(limitBytes);
        into.append(piece);
      }
    });
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw new UserError(say`its compressed data is damaged or incomplete. Copy it again`);
  }
}

export const gzip: Wrapping = {
  extensions: ['.gz', '.xdfz'],
  recognises: (head) => head[0] === 0x1f && head[1] === 0x8b && head[2] === 8,
  unwrap: (source, context) =>
    scratchWith(context.scratchFolder, source.name.replace(/\.gz$|(?<=\.xdf)z$/i, ''), (file) =>
      inflateInto(file, source, [0, source.size], context),
    ),
};

/** How the file within begins; as it was given, if it is not compressed or is damaged. */
export function unpackedHead(head: Buffer): Buffer {
  try {
    // Only the start is unpacked, because gzip can grow a thousandfold.
    return gzip.recognises(head)
      ? gunzipSync(head.subarray(0, 2 ** 14), { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, HEAD_BYTES)
      : head;
  } catch {
    return head;
  }
}
