import type { Span } from '../../../src-shared/signal/signal.ts';
import type { ByteSource } from '../byte-source.ts';
import type { EdfHeader, EdfSignal } from './header.ts';

const BYTES_PER_READ = 2 ** 22;

/** Data records `first` up to, but not including, `end`, with their numbers. */
export function* recordsOf(
  source: ByteSource,
  { headerBytes, recordBytes }: EdfHeader,
  first: number,
  end: number,
): Generator<[number, Buffer]> {
  const perRead = Math.ceil(BYTES_PER_READ / recordBytes);
  for (let start = first; start < end; start += perRead) {
    const count = Math.min(perRead, end - start);
    const bytes = source.read(headerBytes + start * recordBytes, count * recordBytes);
    for (let index = 0; index < count; index++)
      yield [start + index, bytes.subarray(index * recordBytes, (index + 1) * recordBytes)];
  }
}

/** The stored integers of signals that share a rate. */
export function readDigital(
  source: ByteSource,
  header: EdfHeader,
  signals: readonly EdfSignal[],
  { startSample, sampleCount }: Span,
): Float64Array[] {
  const { bytesPerSample } = header;
  const perRecord = signals[0].samplesPerRecord;
  const result = signals.map(() => new Float64Array(sampleCount));
  const records = recordsOf(
    source,
    header,
    Math.floor(startSample / perRecord),
    Math.ceil((startSample + sampleCount) / perRecord),
  );
  for (const [number, record] of records) {
    const shift = number * perRecord - startSample;
    const end = Math.min(perRecord, sampleCount - shift);
    signals.forEach(({ offsetBytes }, index) => {
      const values = result[index];
      for (let i = Math.max(0, -shift); i < end; i++)
        values[shift + i] = record.readIntLE(offsetBytes + i * bytesPerSample, bytesPerSample);
    });
  }
  return result;
}
