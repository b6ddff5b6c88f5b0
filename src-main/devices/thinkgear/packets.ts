export const SAMPLE_RATE_HZ = 512;
/** 1.8 V over 12 bits at a gain of 2000, which NeuroSky gives as ±5%. */
export const UV_PER_COUNT = 1_800_000 / 4096 / 2000;

export type DongleState = 'connected' | 'not found' | 'disconnected' | 'denied' | 'standby' | 'searching';

export type Reading =
  | { kind: 'raw'; count: number }
  /** Once a second. 0 is clean, and 200 is off the skin. */
  | { kind: 'summary'; poorSignal: number }
  | { kind: 'dongle'; state: DongleState }
  /** What lay between two sound packets. */
  | { kind: 'corrupt'; byteCount: number };

const SYNC = 0xaa;
const EXTENDED = 0x55;
const MAX_PAYLOAD_BYTES = 169;
const DONGLE_STATES: Record<number, DongleState | undefined> = {
  0xd0: 'connected',
  0xd1: 'not found',
  0xd2: 'disconnected',
  0xd3: 'denied',
  0xd4: 'standby',
};

/** Null if the checksum is wrong or the rows do not fill the payload. */
function readPayload(payload: Buffer, checksum: number): Reading[] | null {
  if ((~payload.reduce((total, byte) => total + byte, 0) & 0xff) !== checksum) return null;
  const readings: Reading[] = [];
  for (let at = 0; at < payload.length;) {
    const isExtended = payload[at] === EXTENDED;
    while (payload[at] === EXTENDED) at++;
    const code = payload[at++];
    const length = code >= 0x80 ? payload[at++] : 1;
    const start = at;
    at += length;
    if (!(at <= payload.length)) return null;
    if (isExtended) continue;
    const state = code === 0xd4 && length > 0 && payload[start] === 1 ? 'searching' : DONGLE_STATES[code];
    if (code === 0x80 && length === 2) readings.push({ kind: 'raw', count: payload.readInt16BE(start) });
    else if (code === 0x02) readings.push({ kind: 'summary', poorSignal: payload[start] });
    else if (state) readings.push({ kind: 'dongle', state });
  }
  return readings;
}

export class PacketParser {
  #rest = Buffer.alloc(0);
  #skippedCount = 0;

  push(chunk: Buffer): Reading[] {
    const bytes = Buffer.concat([this.#rest, chunk]);
    const readings: Reading[] = [];
    let at = 0;
    while (at + 3 <= bytes.length) {
      const isHeader = bytes[at] === SYNC && bytes[at + 1] === SYNC && bytes[at + 2] <= MAX_PAYLOAD_BYTES;
      const checksumAt = at + 3 + bytes[at + 2];
      if (isHeader && checksumAt >= bytes.length) break;
      const found = isHeader ? readPayload(bytes.subarray(at + 3, checksumAt), bytes[checksumAt]) : null;
      if (found) {
        if (this.#skippedCount > 0) readings.push({ kind: 'corrupt', byteCount: this.#skippedCount });
        readings.push(...found);
      }
      // One byte only, since a corrupt length may have covered sound packets.
      this.#skippedCount = found ? 0 : this.#skippedCount + 1;
      at = found ? checksumAt + 1 : at + 1;
    }
    this.#rest = bytes.subarray(at);
    return readings;
  }
}
