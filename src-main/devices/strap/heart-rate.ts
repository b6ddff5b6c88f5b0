// The Bluetooth Heart Rate service, as the Bluetooth SIG specifies it.
import { range } from '../../../src-shared/numbers.ts';

export const HEART_RATE = { service: '180d', measurement: '2a37' };
export const BATTERY = { service: '180f', level: '2a19' };

const FLAGS = { isWide: 1, hasContact: 2, tellsContact: 4, hasEnergy: 8, hasIntervals: 16 };

/** Null if it is too short. Without contact there is no rate and no interval. */
export function readMeasurement(bytes: Buffer): { bpm: number; intervalsMs: number[] } | null {
  const has = (flag: number): boolean => (bytes[0] & flag) !== 0;
  const rateBytes = has(FLAGS.isWide) ? 2 : 1;
  if (bytes.length <= rateBytes) return null;
  if (has(FLAGS.tellsContact) && !has(FLAGS.hasContact)) return { bpm: NaN, intervalsMs: [] };
  const first = 1 + rateBytes + (has(FLAGS.hasEnergy) ? 2 : 0);
  const count = has(FLAGS.hasIntervals) ? (bytes.length - first) >> 1 : 0;
  return {
    bpm: bytes.readUIntLE(1, rateBytes),
    intervalsMs: range(count).map((at) => (1000 * bytes.readUInt16LE(first + 2 * at)) / 1024),
  };
}
