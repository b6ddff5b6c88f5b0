// Pictures, sounds and films. A protocol or a rung names each by the SHA-256 of its bytes, which the workspace holds.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';

const MAX_MEDIA_BYTES = 50 * 2 ** 20;
/** Of all that one protocol file or plan file carries. */
export const MAX_PACKED_BYTES = 64 * 2 ** 20;
const MAX_RUNG_MEDIA_COUNT = 12;

export const digestSchema = z.string().regex(/^[\da-f]{64}$/);
export const mediaSchema = z.strictObject({
  digest: digestSchema,
  kind: z.enum(['picture', 'sound', 'video']),
  name: z.string().min(1).max(255),
});
export type Media = z.infer<typeof mediaSchema>;

export const isSeen = ({ kind }: Pick<Media, 'kind'>): boolean => kind !== 'sound';

export const mediaListSchema = z
  .array(mediaSchema)
  .max(MAX_RUNG_MEDIA_COUNT, rule`There can be at most ${MAX_RUNG_MEDIA_COUNT} files.`)
  .refine((all) => all.filter((one) => !isSeen(one)).length <= 1, rule`There can be only one sound.`);

/** Nobody turns the pages of a timed step. */
export const stepMediaSchema = mediaListSchema
  .refine((all) => all.filter(isSeen).length <= 1, rule`There can be only one picture or video.`)
  .optional();

/** Files in base 64 by their digests, as a shared file carries them. */
export const packedSchema = z.record(digestSchema, z.string());
export type Packed = z.infer<typeof packedSchema>;

export interface MediaFile {
  type: string;
  bytes: Uint8Array;
}

/** By the bytes that each begins with, read as Latin-1. */
const SIGNATURES: [type: string, start: RegExp][] = [
  ['image/png', /^\x89PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8/],
  ['image/webp', /^RIFF.{4}WEBP/s],
  ['audio/wav', /^RIFF.{4}WAVE/s],
  ['audio/mpeg', /^(ID3|\xff[\xe0-\xfb])/],
  ['audio/flac', /^fLaC/],
  ['audio/ogg', /^OggS/],
  ['audio/mp4', /^.{4}ftypM4A/s],
  ['video/mp4', /^.{4}ftyp(?!hei|mif|avif)/s],
  ['video/webm', /^.E\xdf\xa3/s],
];

export function checkMediaSize(name: string, byteCount: number): void {
  if (byteCount > MAX_MEDIA_BYTES)
    throw new UserError(say`“${name}” is larger than the limit of ${MAX_MEDIA_BYTES / 2 ** 20} MB.`);
}

/** Its MIME type, whatever its name says. */
export function mediaTypeOf(name: string, bytes: Uint8Array): string {
  checkMediaSize(name, bytes.length);
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  const [type] = SIGNATURES.find(([, signature]) => signature.test(start)) ?? [];
  if (type) return type;
  throw new UserError(
    say`“${name}” is not a picture (PNG, JPEG, GIF, WebP), a sound (WAV, MP3, FLAC, Ogg, M4A) or a video (MP4, WebM).`,
  );
}

export const MEDIA_REMEDY = say`Add it again, or take it out.`;
