// The browser host's messages: MessagePack, with samples as raw float32 in the machine's own byte order.
import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';
import { z } from 'zod';
import type { ApiEvent, Reply } from './contract.ts';

export const requestSchema = z.strictObject({
  id: z.int(),
  method: z.string().max(100),
  input: z.unknown().optional(),
});
export type WireRequest = z.infer<typeof requestSchema>;
export type WireMessage = { id: number; reply: Reply } | { event: ApiEvent };

const extensionCodec = new ExtensionCodec();
extensionCodec.register({
  type: 0,
  encode: (value) =>
    value instanceof Float32Array ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
  // Copied, because a Float32Array must start on a multiple of four bytes.
  decode: (bytes) => new Float32Array(new Uint8Array(bytes).buffer),
});

export function encodeMessage(message: WireRequest | WireMessage): Uint8Array<ArrayBuffer> {
  return encode(message, { extensionCodec, ignoreUndefined: true });
}

export function decodeMessage(bytes: Uint8Array): unknown {
  return decode(bytes, { extensionCodec });
}
