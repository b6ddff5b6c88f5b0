// An EDF and BDF writer made from the specification, with no code in common with the reader.
import { withFile } from './memory-files.js';

const SIGNAL_FIELDS = {
  label: 16,
  transducer: 80,
  unit: 8,
  physicalMin: 8,
  physicalMax: 8,
  digitalMin: 8,
  digitalMax: 8,
  prefilter: 80,
  samplesPerRecord: 8,
  reserved: 32,
};
const DEFAULT_SIGNAL = {
  label: 'Cz',
  unit: 'uV',
  physicalMin: -32768,
  physicalMax: 32767,
  digitalMin: -32768,
  digitalMax: 32767,
};
const ANNOTATION_BYTES = 240;

/**
 * A signal is its header fields and `records`, the stored integers of each record. `lists` is the annotation text of
 * each record. `header` replaces fields of the fixed header.
 */
export function edfBytes({ signals, bdf = false, recordSec = 1, lists, header = {}, padding = ' ' }) {
  const sampleBytes = bdf ? 3 : 2;
  const kind = bdf ? 'BDF' : 'EDF';
  const described = signals.map((signal) => ({
    ...DEFAULT_SIGNAL,
    samplesPerRecord: signal.records[0].length,
    ...signal,
  }));
  if (lists)
    described.push({
      ...DEFAULT_SIGNAL,
      label: `${kind} Annotations`,
      unit: '',
      samplesPerRecord: ANNOTATION_BYTES / sampleBytes,
    });
  const recordCount = (lists ?? signals[0].records).length;
  const fixed = {
    version: [8, bdf ? '\xffBIOSEMI' : '0'],
    patient: [80, 'X X X Givenname_Familyname'],
    recording: [80, 'Startdate X X Givenname X'],
    date: [8, '01.02.26'],
    time: [8, '10.00.00'],
    headerBytes: [8, 256 * (described.length + 1)],
    reserved: [44, lists ? `${kind}+C` : ''],
    recordCount: [8, recordCount],
    recordSec: [8, recordSec],
    signalCount: [4, described.length],
  };
  const field = (value, width) => Buffer.from(String(value).padEnd(width, padding), 'latin1');
  const parts = [
    ...Object.entries(fixed).map(([name, [width, value]]) => field(header[name] ?? value, width)),
    ...Object.entries(SIGNAL_FIELDS).flatMap(([name, width]) =>
      described.map((signal) => field(signal[name] ?? '', width)),
    ),
  ];
  for (let record = 0; record < recordCount; record++) {
    for (const value of signals.flatMap(({ records }) => records[record]))
      parts.push(Buffer.from([value, value >> 8, value >> 16].slice(0, sampleBytes)));
    if (lists) parts.push(Buffer.concat([Buffer.from(lists[record])], ANNOTATION_BYTES));
  }
  return Buffer.concat(parts);
}

/** The list that gives a record its time. */
export const recordTime = (startSec) => `+${startSec}\x14\x14\0`;

/** Opens the bytes as `sample.edf`, and closes the file after `use`. */
export const withRecording = (bytes, use) => withFile({ name: 'sample.edf', bytes }, use);
