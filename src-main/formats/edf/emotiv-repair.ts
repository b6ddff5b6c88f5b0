// Emotiv TestBench declares a digital maximum of 1520000 for every second electrode and lets the values wrap around
// 16 bits: stored = round(count × 95 / 1.95) mod 65536, where count is the headset's 14-bit reading. All 16,384
// counts give different stored values, so the loss can be undone exactly.
import type { EdfHeader, EdfSignal } from './header.ts';

const WRAPPED_DIGITAL_MAX = 1_520_000;
const COUNTS_PER_UV = 1.95;
const STORED_PER_UV = 95;

const UV_BY_STORED = new Float64Array(2 ** 16).fill(NaN);
for (let count = 0; count < 2 ** 14; count++) {
  UV_BY_STORED[Math.round((count * STORED_PER_UV) / COUNTS_PER_UV) & 0xffff] = count / COUNTS_PER_UV;
}

/** Turns stored values into microvolts, in place. */
export function unwrap(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] = UV_BY_STORED[values[i] & 0xffff];
}

export function declaresWrappedRange(signal: EdfSignal, header: EdfHeader): boolean {
  return header.bytesPerSample === 2 && signal.digitalMax === WRAPPED_DIGITAL_MAX;
}

/** Whether each of the signal's samples in this record is how the fault stores some reading. */
export function fitsWrapping({ offsetBytes, samplesPerRecord }: EdfSignal, record: Buffer): boolean {
  for (let at = offsetBytes; at < offsetBytes + 2 * samplesPerRecord; at += 2)
    if (Number.isNaN(UV_BY_STORED[record[at] | (record[at + 1] << 8)])) return false;
  return true;
}
