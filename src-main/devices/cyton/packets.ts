import { range } from '../../../src-shared/numbers.ts';
import type { CountedSample } from '../serial/sample-order.ts';

export const PACKET_RATE_HZ = 250;
export const COUNTER_CYCLE = 256;
/** 4.5 V at the default gain of 24. */
export const FULL_SCALE_UV = 4_500_000 / 24;

const UV_PER_COUNT = FULL_SCALE_UV / (2 ** 23 - 1);
const PACKET_BYTES = 33;
const INPUTS = range(8);

function isFramed(bytes: Buffer, at: number): boolean {
  const end = bytes[at + PACKET_BYTES - 1];
  return bytes[at] === 0xa0 && end >= 0xc0 && end <= 0xc6;
}

/**
 * There is no checksum, and the framing bytes also occur in data. So a place in the stream is trusted only once two
 * packets in a row are framed and count upwards.
 */
export class PacketParser {
  #rest = Buffer.alloc(0);
  #isInStep = false;

  push(chunk: Buffer): CountedSample[] {
    const bytes = Buffer.concat([this.#rest, chunk]);
    const packets: CountedSample[] = [];
    let at = 0;
    while (at + PACKET_BYTES * (this.#isInStep ? 1 : 2) <= bytes.length) {
      const next = at + PACKET_BYTES;
      this.#isInStep =
        isFramed(bytes, at) &&
        (this.#isInStep ||
          (isFramed(bytes, next) && bytes[next + 1] === (bytes[at + 1] + 1) % COUNTER_CYCLE));
      if (this.#isInStep)
        packets.push({
          counter: bytes[at + 1],
          valuesUv: INPUTS.map((input) => bytes.readIntBE(at + 2 + 3 * input, 3) * UV_PER_COUNT),
        });
      at = this.#isInStep ? next : at + 1;
    }
    this.#rest = bytes.subarray(at);
    return packets;
  }
}

/** Joins each even packet (inputs 9 to 16) to the odd one after it (1 to 8), as OpenBCI's own software does. */
export class DaisyParser {
  readonly #packets = new PacketParser();
  #upper: CountedSample | null = null;
  #isFirst = true;

  push(chunk: Buffer): CountedSample[] {
    const samples: CountedSample[] = [];
    for (const packet of this.#packets.push(chunk)) {
      if (this.#upper && packet.counter === this.#upper.counter + 1)
        samples.push({
          counter: packet.counter >> 1,
          valuesUv: [...packet.valuesUv, ...this.#upper.valuesUv],
        });
      // Each value averages two conversions, and the first packet has only one behind it.
      this.#upper = packet.counter % 2 === 0 && !this.#isFirst ? packet : null;
      this.#isFirst = false;
    }
    return samples;
  }
}
