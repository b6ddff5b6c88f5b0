// The browser host's messages: MessagePack, with arrays of floats as raw bytes in the machine's own byte order.
import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';
import { z } from 'zod';
import type { ApiEvent, Reply } from './contract.ts';

/** After the socket's address, it asks for messages as data. Without it they come as English sentences. */
export const CODED_QUERY = '?messages=coded';

export const requestSchema = z.strictObject({
  id: z.int(),
  method: z.string().max(100),
  input: z.unknown().optional(),
});
export type WireRequest = z.infer<typeof requestSchema>;
export type WireMessage<Event = ApiEvent> = { id: number; reply: Reply } | { event: Event };

const extensionCodec = new ExtensionCodec();
[Float32Array, Float64Array].forEach((Values, type) =>
  extensionCodec.register({
    type,
    encode: (value) =>
      value instanceof Values ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
    // Copied, because a typed array must start on a multiple of its element's size.
    decode: (bytes) => new Values(new Uint8Array(bytes).buffer),
  }),
);

export function encodeMessage(message: WireRequest | WireMessage<unknown>): Uint8Array<ArrayBuffer> {
  return encode(message, { extensionCodec, ignoreUndefined: true });
}

export function decodeMessage(bytes: Uint8Array): unknown {
  return decode(bytes, { extensionCodec });
}
