import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inspect } from '../../../src-main/formats/inspect.ts';
import { openRecordingFile } from '../../../src-main/formats/registry.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { edfBytes, recordTime, valuesOf, withRecording } from '../../support/edf-writer.js';
import { temporaryFolder } from '../../support/folders.js';

const records = [
  [1, 2],
  [3, 4],
  [5, 6],
];
const signals = [{ records }];
const DISCONTINUOUS = { reserved: 'EDF+D' };
const inspected = (edf) => withRecording(edfBytes({ signals, ...edf }), inspect);

it.each([
  [{ header: { signalCount: 0 } }, 'number of signals is 0'],
  [{ header: { signalCount: 9999 } }, 'from 1 to 2048'],
  [{ header: { headerBytes: 768 } }, 'states 768 bytes, but should have 512 for 1 signal'],
  [{ header: { recordCount: 'many' } }, 'number of records is "many"'],
  [{ header: { recordSec: 0 } }, 'no usable sample rate'],
  [{ header: { recordSec: '1e99' } }, 'no usable sample rate'],
  [{ signals: [{ records, physicalMin: 'low' }] }, 'physical minimum of signal 1 (Cz) is "low"'],
  [{ signals: [{ records, physicalMax: '1e99' }] }, 'gives Cz a scale that no amplifier has'],
  [{ signals: [{ records, digitalMin: 32767 }] }, 'same digital minimum and maximum'],
  [{ signals: [{ records, samplesPerRecord: 60_000_000 }] }, 'larger than the limit'],
  [{ header: DISCONTINUOUS }, 'no annotation signal'],
  [{ header: DISCONTINUOUS, lists: [recordTime(0), '', ''] }, 'record 2 does not say when'],
  [{ header: DISCONTINUOUS, lists: [0, 5, 2].map(recordTime) }, 'record 3 starts before'],
  [{ header: DISCONTINUOUS, lists: [0, 1, 1e9].map(recordTime) }, 'more than a year'],
])('refuses fault %#: %j', (edf, cause) => {
  expect(() => inspected(edf)).toThrow(cause);
});

it('refuses what is no recording', () => {
  const folder = temporaryFolder();
  expect(() => withRecording('', inspect)).toThrow('sample.edf: the file is empty.');
  expect(() => withRecording('time,AF3\n0,1\n', inspect)).toThrow('not a recording that Stillwave reads');
  expect(() => openRecordingFile(folder)).toThrow('a folder, not a file');
  expect(() => openRecordingFile(join(folder, 'gone.edf'))).toThrow('gone.edf: there is no such file');
});

describe('the record count', () => {
  it.each([
    [
      -1,
      6,
      'The header does not say how long the recording is, as happens when it is not closed properly. Its length, 3 data records, was taken from the size of the file.',
    ],
    [
      5,
      6,
      'The header states 5 data records, but the file holds 3. It was probably not closed or not copied whole; every whole record was read.',
    ],
    [2, 4, 'Left out 4 bytes after the last data record.'],
  ])('of %i gives %i samples and a warning', (recordCount, samples, warning) => {
    expect(inspected({ header: { recordCount } })).toMatchObject({
      channels: [{ samples }],
      warnings: [warning],
    });
  });
});

it('cut at any byte, gives its whole records with a warning, or says where it ends', () => {
  const bytes = edfBytes({ signals });
  for (let length = 1; length < bytes.length; length++) {
    const read = () =>
      withRecording(bytes.subarray(0, length), (file) => [valuesOf(file, 0), file.warnings[0]]);
    if (length < 512) expect(read).toThrow('sample.edf: it ends inside its header.');
    else if (length < 516) expect(read).toThrow('before its first whole data record');
    else
      expect(read()).toEqual([
        records.slice(0, (length - 512) >> 2).flat(),
        expect.stringContaining('states 3 data records'),
      ]);
  }
});

it('with any bytes overwritten, gives finite values or a refusal that names file and cause', async () => {
  const lists = [recordTime(0), `${recordTime(4)}+4.5\x151\x14Blink\x14\0`, recordTime(5)];
  const original = edfBytes({ signals, lists, header: DISCONTINUOUS });
  // Most of a file is padding, so the edits aim at the bytes that are not.
  const places = [...original.keys()].filter((place) => original[place] !== 0x20 && original[place] !== 0);
  const patch = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 8 }),
    fc
      .constantFrom('0', '-1', '1e99', '1e-99', '99999999', '        ', '.', '\x14')
      .map((text) => Buffer.from(text)),
  );
  const outcomes = new Set();
  await fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.constantFrom(...places), patch), { minLength: 1, maxLength: 3 }),
      (edits) => {
        const bytes = Buffer.from(original);
        for (const [place, replacement] of edits) bytes.set(replacement, place);
        let found;
        try {
          found = withRecording(bytes, inspect);
        } catch (error) {
          outcomes.add('refused');
          expect(error).toBeInstanceOf(UserError);
          // Faults in the reader get the file's name too, but their messages start with a capital.
          expect(error.message).toMatch(/^sample\.edf: (it|the|this|a|data record) /);
          return;
        }
        outcomes.add('read');
        for (const { kind, min, max } of found.channels)
          expect([min, max].map(kind === 'eeg' ? Math.fround : Number).every(Number.isFinite)).toBe(true);
      },
    ),
    { numRuns: 1500 },
  );
  expect(outcomes.size).toBe(2);
});
