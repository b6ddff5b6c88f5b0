import type { Span } from '../../../src-shared/signal/signal.ts';
import type { ByteSource } from '../byte-source.ts';
import type { OpenContext } from '../format.ts';
import type { EdfHeader, EdfSignal } from './header.ts';

const BYTES_PER_READ = 2 ** 22;

/** Data records `first` up to, but not including, `end`, with their numbers. */
function* recordsOf(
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

/** Shows every record to every visitor, in one pass over the file. */
export async function visitRecords(
  source: ByteSource,
  header: EdfHeader,
  visitors: readonly ((record: Buffer, number: number) => void)[],
  context: OpenContext,
): Promise<void> {
  const perTick = Math.ceil(BYTES_PER_READ / header.recordBytes);
  for (const [number, record] of recordsOf(source, header, 0, visitors.length > 0 ? header.recordCount : 0)) {
    if (number % perTick === 0) await context.tick(number / header.recordCount);
    for (const visit of visitors) visit(record, number);
  }
  await context.tick(1);
}

/** Fills `values` with the little-endian integers from `first` on. */
export function decode(record: Buffer, first: number, width: 2 | 3, values: Float64Array): void {
  if (width === 2) {
    for (let i = 0, at = first; i < values.length; i++, at += 2)
      values[i] = ((record[at] << 16) | (record[at + 1] << 24)) >> 16;
  } else {
    for (let i = 0, at = first; i < values.length; i++, at += 3)
      values[i] = ((record[at] << 8) | (record[at + 1] << 16) | (record[at + 2] << 24)) >> 8;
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
    const first = Math.max(0, -shift);
    signals.forEach(({ offsetBytes }, index) =>
      decode(
        record,
        offsetBytes + first * bytesPerSample,
        bytesPerSample,
        result[index].subarray(shift + first, shift + end),
      ),
    );
  }
  return result;
}
