// What a Muse sends, byte for byte.
import { knownUv } from './known-signal.js';

export const RATE_HZ = 256;
export const CLASSIC_STEP_UV = 2000 / 4096;
export const ATHENA_STEP_UV = 1450 / 16383;

export const uuidOf = (number) => `273e${number.toString(16).padStart(4, '0')}4c4d454d96bef03bac821358`;

/** The twelve samples of one channel in block `number`. */
export function classicEeg(channel, number, counter = number) {
  let hex = (counter % 65536).toString(16).padStart(4, '0');
  for (let i = 0; i < 12; i++) {
    const count = 2048 + Math.round(knownUv(channel, 12 * number + i, RATE_HZ) / CLASSIC_STEP_UV);
    hex += count.toString(16).padStart(3, '0');
  }
  return Buffer.from(hex, 'hex');
}

export function classicTelemetry(counter, batteryPercent) {
  const bytes = Buffer.alloc(20);
  bytes.writeUInt16BE(counter % 65536, 0);
  bytes.writeUInt16BE(Math.round(batteryPercent * 512), 2);
  return bytes;
}

export function athenaBlock(tag, counter, payload) {
  return Buffer.concat([Buffer.from([tag, counter % 256, 0x36, 0x38, 0x01]), payload]);
}

/** The four samples of four channels in block `number`. */
export function athenaEeg(number, counter = number) {
  const payload = [];
  let [bits, bitCount] = [0, 0];
  for (let i = 0; i < 16; i++) {
    const count = 8192 + Math.round(knownUv(i % 4, 4 * number + (i >> 2), RATE_HZ) / ATHENA_STEP_UV);
    bits |= count << bitCount;
    for (bitCount += 14; bitCount >= 8; bitCount -= 8, bits >>= 8) payload.push(bits & 0xff);
  }
  return athenaBlock(0x11, counter, Buffer.from(payload));
}

export function athenaBattery(counter, batteryPercent) {
  const payload = Buffer.alloc(20);
  payload.writeUInt16LE(Math.round(batteryPercent * 256));
  return athenaBlock(0x98, counter, payload);
}

export function athenaPacket(counter, blocks) {
  const packet = Buffer.concat([
    Buffer.from([0, counter % 256, 0, 0x85, 0x7a, 0xd1, 0x89, 0x93, 1]),
    ...blocks,
  ]);
  packet[0] = packet.length;
  return packet;
}

/** A reply in 20-byte notifications. They share a buffer, so each ends in what the ones before left there. */
export function replyFragments(reply, lengths = [16, 7, 19, 11]) {
  const buffer = Buffer.alloc(20, '}');
  const fragments = [];
  for (let text = JSON.stringify(reply); text !== ''; text = text.slice(buffer[0])) {
    buffer[0] = buffer.write(text.slice(0, lengths[fragments.length % lengths.length]), 1, 'latin1');
    fragments.push(Buffer.from(buffer));
  }
  return fragments;
}

/** A pulse sensor's counts lie far from zero. */
export const PULSE_OFFSET = 200_000;
const pulseCount = (channel, sample) => PULSE_OFFSET + Math.round(knownUv(channel, sample, 64));

export function classicPulse(channel, number) {
  const bytes = Buffer.alloc(20);
  bytes.writeUInt16BE(number % 65536);
  for (let at = 0; at < 6; at++) bytes.writeUIntBE(pulseCount(channel, 6 * number + at), 2 + 3 * at, 3);
  return bytes;
}

/** Three times the same x, y and z. */
export function classicMotion(number, counts) {
  const bytes = Buffer.alloc(20);
  bytes.writeUInt16BE(number % 65536);
  for (let at = 0; at < 9; at++) bytes.writeInt16BE(counts[at % 3], 2 + 2 * at);
  return bytes;
}

export function athenaOptics(number) {
  let bits = 0n;
  for (let at = 11; at >= 0; at--) bits = (bits << 20n) | BigInt(pulseCount(at % 4, 3 * number + (at >> 2)));
  return athenaBlock(0x34, number, Buffer.from(bits.toString(16).padStart(60, '0'), 'hex').reverse());
}
