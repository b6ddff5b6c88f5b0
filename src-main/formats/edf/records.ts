import built from '../../../native/built/edf.js';
import { Kernel } from '../../../src-shared/kernel.ts';
import type { Span } from '../../../src-shared/signal/signal.ts';
import type { ByteSource } from '../byte-source.ts';
import type { OpenContext } from '../format.ts';
import type { EdfHeader, EdfSignal } from './header.ts';

const BYTES_PER_TICK = 2 ** 22;
/** Small enough to stay in the processor's cache. */
const BYTES_PER_READ = 2 ** 18;
/** To read this much costs about as much as one more call. */
const WORTH_SKIPPING_BYTES = 2 ** 12;

/** A value is `(physicalMin + (stored − digitalMin) × gain) × factor`, and then whatever `mend` makes of it. */
export interface Scale {
  physicalMin: number;
  digitalMin: number;
  gain: number;
  factor: number;
  /** In place. */
  mend?: (values: Float64Array) => void;
}

export const AS_STORED: Scale = { physicalMin: 0, digitalMin: 0, gain: 1, factor: 1 };

export interface Visitor {
  /** Only the bytes of these are sure to be in the record, which is not kept. */
  signals: readonly EdfSignal[];
  visit(record: Buffer, number: number): void;
}

export interface ArrayType<Values> {
  new (length: number): Values;
  new (buffer: ArrayBuffer, address: number, length: number): Values;
  BYTES_PER_ELEMENT: number;
}

const kernel = new Kernel(built);

/**
 * Data records `first` up to, but not including, `end`, several at a time, with the number of the first of them. Each
 * batch may overwrite the last.
 */
function* batchesOf(
  source: ByteSource,
  { headerBytes, recordBytes }: EdfHeader,
  first: number,
  end: number,
): Generator<[number, Buffer]> {
  const perRead = Math.ceil(BYTES_PER_READ / recordBytes);
  const room = Buffer.allocUnsafe(Math.min(perRead, end - first) * recordBytes);
  for (let start = first; start < end; start += perRead)
    yield [
      start,
      source.read(headerBytes + start * recordBytes, Math.min(perRead, end - start) * recordBytes, room),
    ];
}

function* recordsOf(source: ByteSource, header: EdfHeader): Generator<[number, Buffer]> {
  const { recordBytes, recordCount } = header;
  for (const [start, bytes] of batchesOf(source, header, 0, recordCount))
    for (let index = 0; index * recordBytes < bytes.length; index++)
      yield [start + index, bytes.subarray(index * recordBytes, (index + 1) * recordBytes)];
}

/** Every record, with only some of its bytes read. */
function* partsOf(
  source: ByteSource,
  { headerBytes, recordBytes, recordCount }: EdfHeader,
  fromByte: number,
  toByte: number,
): Generator<[number, Buffer]> {
  const record = Buffer.alloc(recordBytes);
  for (let number = 0; number < recordCount; number++) {
    record.set(source.read(headerBytes + number * recordBytes + fromByte, toByte - fromByte), fromByte);
    yield [number, record];
  }
}

/** Shows every record to every visitor, in one pass over the file. */
export async function visitRecords(
  source: ByteSource,
  header: EdfHeader,
  visitors: readonly Visitor[],
  context: OpenContext,
): Promise<void> {
  const { recordBytes, recordCount, bytesPerSample } = header;
  const signals = visitors.flatMap((visitor) => visitor.signals);
  if (signals.length > 0 && recordCount > 0) {
    const fromByte = Math.min(...signals.map(({ offsetBytes }) => offsetBytes));
    const toByte = Math.max(...signals.map((one) => one.offsetBytes + one.samplesPerRecord * bytesPerSample));
    const records =
      recordBytes - (toByte - fromByte) < WORTH_SKIPPING_BYTES
        ? recordsOf(source, header)
        : partsOf(source, header, fromByte, toByte);
    const perTick = Math.ceil(BYTES_PER_TICK / recordBytes);
    for (const [number, record] of records) {
      if (number % perTick === 0) await context.tick(number / recordCount);
      for (const { visit } of visitors) visit(record, number);
    }
  }
  await context.tick(1);
}

/** A run of values from each of the records that the kernel holds. The next call overwrites them. */
function decode<Values extends Float64Array | Float32Array>(
  Type: ArrayType<Values>,
  address: number,
  recordCount: number,
  { recordBytes, bytesPerSample }: EdfHeader,
  samplesPerRecord: number,
  { physicalMin, digitalMin, gain, factor, mend }: Scale,
): Values {
  const { mark } = kernel;
  const count = recordCount * samplesPerRecord;
  const out = kernel.reserve(8 * (count + 3));
  kernel
    .clear(mark)
    .run.decode(
      address,
      recordBytes,
      recordCount,
      samplesPerRecord,
      bytesPerSample,
      physicalMin,
      digitalMin,
      gain,
      factor,
      out,
      Type.BYTES_PER_ELEMENT,
    );
  const values = kernel.view(Type, out, count);
  mend?.(values as Float64Array);
  return values;
}

/** One signal's values in a record, until anything else is decoded. */
export function decodeRecord(
  record: Buffer,
  header: EdfHeader,
  signal: EdfSignal,
  scale: Scale,
): Float64Array {
  const { offsetBytes, samplesPerRecord } = signal;
  const bytes = record.subarray(offsetBytes, offsetBytes + samplesPerRecord * header.bytesPerSample);
  return decode(Float64Array, kernel.clear().put(bytes), 1, header, samplesPerRecord, scale);
}

/** The values of signals that share a rate. */
export function readValues<Values extends Float64Array | Float32Array>(
  Type: ArrayType<Values>,
  source: ByteSource,
  header: EdfHeader,
  signals: readonly EdfSignal[],
  scales: readonly Scale[],
  { startSample, sampleCount }: Span,
): Values[] {
  const perRecord = signals[0].samplesPerRecord;
  const result = signals.map(() => new Type(sampleCount));
  const batches = batchesOf(
    source,
    header,
    Math.floor(startSample / perRecord),
    Math.ceil((startSample + sampleCount) / perRecord),
  );
  for (const [start, bytes] of batches) {
    const shift = start * perRecord - startSample;
    const [address, recordCount] = [kernel.clear().put(bytes), bytes.length / header.recordBytes];
    // One record can be far longer than the span.
    const skipped = recordCount === 1 ? Math.max(0, -shift) : 0;
    const run = recordCount === 1 ? Math.min(perRecord, sampleCount - shift) - skipped : perRecord;
    signals.forEach(({ offsetBytes }, index) => {
      const first = address + offsetBytes + skipped * header.bytesPerSample;
      const scale = scales[index];
      // A mend must see the values before they are rounded.
      const values = decode<Values | Float64Array>(
        scale.mend ? Float64Array : Type,
        first,
        recordCount,
        header,
        run,
        scale,
      );
      result[index].set(
        values.subarray(Math.max(0, -shift) - skipped, sampleCount - shift),
        Math.max(0, shift),
      );
    });
  }
  return result;
}
