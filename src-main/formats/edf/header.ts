// Kemp et al. 1992 (EDF), Kemp and Olivan 2003 (EDF+), and BioSemi's 24-bit variant (BDF).
// The patient and recording fields can hold a name, so only a date and Stillwave's own mark are taken from them.
import { UserError } from '../../../src-shared/errors.ts';
import { countOf, say, type Words } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import type { ByteSource } from '../byte-source.ts';
import { readOrigin, type EdfOrigin } from './origin.ts';

const BLOCK_BYTES = 256;
const MAX_SIGNAL_COUNT = 2048;
const MAX_RECORD_BYTES = 64 * 2 ** 20;
const MIN_RATE_HZ = 1e-6;
const MAX_RATE_HZ = 1e6;

export interface EdfSignal {
  label: string;
  unit: string;
  physicalMin: number;
  physicalMax: number;
  digitalMin: number;
  digitalMax: number;
  samplesPerRecord: number;
  /** Where its samples begin within a record. */
  offsetBytes: number;
  isAnnotations: boolean;
}

export interface EdfHeader extends EdfOrigin {
  format: string;
  bytesPerSample: 2 | 3;
  headerBytes: number;
  recordBytes: number;
  /** The whole records that the file really holds. */
  recordCount: number;
  recordSec: number;
  signals: EdfSignal[];
}

/** Some writers pad with NUL instead of spaces, and some write µ in UTF-8. */
function textAt(bytes: Buffer, start: number, length: number): string {
  const utf8 = bytes.toString('utf8', start, start + length);
  const text = utf8.includes('\ufffd') ? bytes.toString('latin1', start, start + length) : utf8;
  return text.replace(/\p{Cc}/gu, ' ').trim();
}

function toNumber(text: string, what: Words): number {
  const value = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?$/i.test(text)
    ? Number(text.replace(',', '.'))
    : NaN;
  if (Number.isNaN(value)) throw new UserError(say`the header's ${what} is "${text}", which is not a number`);
  return value;
}

function toCount(text: string, what: Words, highest: number): number {
  const value = toNumber(text, what);
  if (Number.isInteger(value) && value >= 1 && value <= highest) return value;
  throw new UserError(say`the header's ${what} is ${text}, but must be a whole number from 1 to ${highest}`);
}

/** Some Emotiv exports have a date as their version, so a header that adds up is accepted too. */
export function looksLikeEdf(head: Buffer): boolean {
  const version = textAt(head, 0, 8);
  return (
    version === '0' ||
    version.endsWith('BIOSEMI') ||
    Number(textAt(head, 184, 8)) === BLOCK_BYTES * (1 + Number(textAt(head, 252, 4)))
  );
}

function readSignals(bytes: Buffer, count: number, bytesPerSample: number): EdfSignal[] {
  let offsetBytes = 0;
  return range(count).map((index) => {
    // Each field is stored for all signals before the next field begins.
    const field = (widthBefore: number, width: number): string =>
      textAt(bytes, widthBefore * count + index * width, width);
    const label = field(0, 16);
    const of = (what: Words): Words => say`${what} of signal ${index + 1} (${label})`;
    const signal = {
      label,
      unit: field(96, 8),
      physicalMin: toNumber(field(104, 8), of(say`physical minimum`)),
      physicalMax: toNumber(field(112, 8), of(say`physical maximum`)),
      digitalMin: toNumber(field(120, 8), of(say`digital minimum`)),
      digitalMax: toNumber(field(128, 8), of(say`digital maximum`)),
      samplesPerRecord: toCount(field(216, 8), of(say`sample count`), MAX_RECORD_BYTES),
      offsetBytes,
      isAnnotations: /^[EB]DF Annotations$/i.test(label),
    };
    offsetBytes += signal.samplesPerRecord * bytesPerSample;
    return signal;
  });
}

function countRecords(stated: number, dataBytes: number, recordBytes: number, warnings: Words[]): number {
  const present = Math.floor(dataBytes / recordBytes);
  if (present === 0) throw new UserError(say`it ends before its first whole data record`);
  // Recorders write -1 until they close the file.
  const isStated = Number.isInteger(stated) && stated > 0;
  const count = isStated ? Math.min(stated, present) : present;
  if (!isStated) {
    warnings.push(
      say`The header does not say how long the recording is, as happens when it is not closed properly. Its length, ${countOf(count, 'data record')}, was taken from the size of the file.`,
    );
  } else if (count < stated) {
    warnings.push(
      say`The header states ${countOf(stated, 'data record')}, but the file holds ${present.toLocaleString('en')}. It was probably not closed or not copied whole; every whole record was read.`,
    );
  }
  const unread = dataBytes - count * recordBytes;
  if (unread > 0) warnings.push(say`Left out ${countOf(unread, 'byte')} after the last data record.`);
  return count;
}

export function readHeader(source: ByteSource, warnings: Words[]): EdfHeader {
  const fixed = source.read(0, BLOCK_BYTES);
  if (fixed.length < BLOCK_BYTES) throw new UserError(say`it ends inside its header`);
  const version = textAt(fixed, 0, 8);
  const bytesPerSample = version.endsWith('BIOSEMI') ? 3 : 2;
  if (bytesPerSample === 2 && version !== '0')
    warnings.push(say`The version field is "${version}" instead of 0. The file was read as EDF.`);

  const signalCount = toCount(textAt(fixed, 252, 4), say`number of signals`, MAX_SIGNAL_COUNT);
  const headerBytes = BLOCK_BYTES * (1 + signalCount);
  const statedBytes = toNumber(textAt(fixed, 184, 8), say`own length`);
  if (statedBytes !== headerBytes)
    throw new UserError(
      say`the header states ${statedBytes} bytes, but should have ${headerBytes} for ${countOf(signalCount, 'signal')}`,
    );
  if (source.size < headerBytes) throw new UserError(say`it ends inside its header`);
  const signals = readSignals(
    source.read(BLOCK_BYTES, headerBytes - BLOCK_BYTES),
    signalCount,
    bytesPerSample,
  );

  const recordBytes = signals.reduce((total, signal) => total + signal.samplesPerRecord * bytesPerSample, 0);
  if (recordBytes > MAX_RECORD_BYTES)
    throw new UserError(say`a data record is larger than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MB`);
  const recordSec = toNumber(textAt(fixed, 244, 8), say`record duration`);
  // A file of annotations alone has records of no duration.
  const ratesHz = signals.flatMap((signal) =>
    signal.isAnnotations ? [] : signal.samplesPerRecord / recordSec,
  );
  if (ratesHz.some((rateHz) => rateHz < MIN_RATE_HZ || rateHz > MAX_RATE_HZ)) {
    throw new UserError(say`the header's record duration of ${recordSec} s gives no usable sample rate`);
  }
  const recordCount = countRecords(
    toNumber(textAt(fixed, 236, 8), say`number of records`),
    source.size - headerBytes,
    recordBytes,
    warnings,
  );
  const plus = /^[EB]DF(\+[CD])/.exec(textAt(fixed, 192, 44))?.[1] ?? '';
  return {
    format: (bytesPerSample === 3 ? 'BDF' : 'EDF') + plus,
    bytesPerSample,
    headerBytes,
    recordBytes,
    recordCount,
    recordSec,
    signals,
    ...readOrigin(textAt(fixed, 88, 80), textAt(fixed, 168, 8), textAt(fixed, 176, 8), warnings),
  };
}
