// Emotiv TestBench declares a digital maximum of 1520000 for every second electrode and lets the values wrap around
// 16 bits: stored = round(count × 95 / 1.95) mod 65536, where count is the headset's 14-bit reading. All 16,384
// counts give different stored values, so the loss can be undone exactly.
import type { ByteSource } from '../byte-source.ts';
import type { EdfHeader, EdfSignal } from './header.ts';
import { recordsOf } from './records.ts';

const WRAPPED_DIGITAL_MAX = 1_520_000;
const COUNTS_PER_UV = 1.95;
const STORED_PER_UV = 95;

const UV_BY_STORED = new Float64Array(2 ** 16).fill(NaN);
for (let count = 0; count < 2 ** 14; count++) {
  UV_BY_STORED[Math.round((count * STORED_PER_UV) / COUNTS_PER_UV) & 0xffff] = count / COUNTS_PER_UV;
}

/** NaN if no reading of the headset is stored as this value. */
export function unwrappedUv(stored: number): number {
  return UV_BY_STORED[stored & 0xffff];
}

/** Sorts the electrodes that declare the faulty range by whether every one of their samples fits the fault. */
export function findWrapped(
  source: ByteSource,
  header: EdfHeader,
  electrodes: readonly EdfSignal[],
): { fitting: EdfSignal[]; unfitting: EdfSignal[] } {
  const suspects = electrodes.filter(
    (signal) => header.bytesPerSample === 2 && signal.digitalMax === WRAPPED_DIGITAL_MAX,
  );
  let fitting = suspects;
  for (const [, record] of recordsOf(source, header, 0, suspects.length > 0 ? header.recordCount : 0)) {
    fitting = fitting.filter(({ offsetBytes, samplesPerRecord }) => {
      for (let i = 0; i < samplesPerRecord; i++)
        if (Number.isNaN(unwrappedUv(record.readUInt16LE(offsetBytes + 2 * i)))) return false;
      return true;
    });
  }
  return { fitting, unfitting: suspects.filter((signal) => !fitting.includes(signal)) };
}
