// FIF is a row of big-endian tags, which blocks nest. The numbers are those of MNE's fiff-constants.
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import type { ByteSource } from '../byte-source.ts';
import { MEGABYTE } from '../files.ts';
import type { OpenContext } from '../format.ts';
import { NUMBER_TYPES, viewOf, type NumberType } from '../number-types.ts';

export const TAG = {
  blockStart: 104,
  blockEnd: 105,
  referenceRole: 115,
  sampleRate: 201,
  channel: 203,
  date: 204,
  comment: 206,
  firstSample: 208,
  longName: 258,
  buffer: 300,
  skip: 301,
  nameList: 3507,
  onsets: 3568,
  ends: 3569,
};
export const BLOCK = { info: 101, channel: 113, reference: 118, badChannels: 359, annotations: 3810 };
/** Raw, continuous, and raw with active shielding. */
export const RAW_BLOCKS = [102, 112, 119];

const TYPES: Partial<Record<number, NumberType>> = {
  2: NUMBER_TYPES.int16,
  3: NUMBER_TYPES.int32,
  4: NUMBER_TYPES.float32,
  5: NUMBER_TYPES.float64,
  16: NUMBER_TYPES.int16,
};
const HEAD_BYTES_OF_TAG = 16;
const MAX_TAG_COUNT = 2_000_000;
const MAX_VALUE_BYTES = 16 * MEGABYTE;

export interface Tag {
  kind: number;
  /** Undefined for what is no plain number. */
  type: NumberType | undefined;
  /** The innermost block that it is in. */
  block: number;
  position: number;
  size: number;
}

export function looksLikeFif(head: Buffer): boolean {
  return head.toString('hex', 0, 12) === '000000640000001f00000014';
}

export function bytesOf(source: ByteSource, { position, size }: Tag): Buffer {
  if (size > MAX_VALUE_BYTES)
    throw new UserError(
      say`its header has an item larger than the limit of ${MAX_VALUE_BYTES / MEGABYTE} MB`,
    );
  return source.read(position, size);
}

export function numbersOf(source: ByteSource, tag: Tag | undefined): number[] {
  if (!tag?.type) return [];
  const { type } = tag;
  const view = viewOf(bytesOf(source, tag));
  return range(Math.floor(tag.size / type.bytes)).map((at) => type.get(view, at * type.bytes, false));
}

/** `isWhole` is false if the file ends within a tag or a block. */
export async function readTags(
  source: ByteSource,
  { tick }: OpenContext,
): Promise<{ tags: Tag[]; isWhole: boolean }> {
  const tags: Tag[] = [];
  const blocks: number[] = [];
  for (let at = 0, count = 0; at + HEAD_BYTES_OF_TAG <= source.size; count++) {
    if (count % 4096 === 0) await tick(at / source.size / 2);
    if (count > MAX_TAG_COUNT)
      throw new UserError(say`it has more than the limit of ${MAX_TAG_COUNT.toLocaleString('en')} tags`);
    const head = source.read(at, HEAD_BYTES_OF_TAG);
    const [kind, type, size, next] = [0, 4, 8, 12].map((offset) => head.readInt32BE(offset));
    const tag = {
      kind,
      type: TYPES[type],
      block: blocks.at(-1) ?? 0,
      position: at + HEAD_BYTES_OF_TAG,
      size,
    };
    if (size < 0 || (next > 0 && next <= at))
      throw new UserError(say`it is damaged at byte ${at.toLocaleString('en')}. Copy it again`);
    if (tag.position + size > source.size) return { tags, isWhole: false };
    if (kind === TAG.blockStart) blocks.push(size === 4 ? source.read(tag.position, 4).readInt32BE() : 0);
    else if (kind === TAG.blockEnd) blocks.pop();
    else if (Object.values(TAG).includes(kind)) tags.push(tag);
    if (next < 0) break;
    at = next > 0 ? next : tag.position + size;
  }
  return { tags, isWhole: blocks.length === 0 };
}
