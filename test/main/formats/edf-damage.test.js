import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inspect } from '../../../src-main/formats/inspect.ts';
import { openRecordingFile } from '../../../src-main/formats/open.ts';
import { edfBytes, recordTime, withRecording } from '../../support/edf-writer.js';
import { valuesOf } from '../../support/memory-files.js';
import { temporaryFolder } from '../../support/folders.js';
import { meetsReaderContract } from './contract.js';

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
])('refuses fault %#: %j', async (edf, cause) => {
  await expect(inspected(edf)).rejects.toThrow(cause);
});

it('refuses what is no recording', async () => {
  const folder = temporaryFolder();
  await expect(withRecording('', inspect)).rejects.toThrow('sample.edf: the file is empty.');
  await expect(withRecording('time,AF3\n0,1\n', inspect)).rejects.toThrow(
    'not a recording that Stillwave reads',
  );
  await expect(openRecordingFile(folder)).rejects.toThrow('a folder, not a file');
  await expect(openRecordingFile(join(folder, 'gone.edf'))).rejects.toThrow(
    'gone.edf: there is no such file',
  );
});

describe('the record count', async () => {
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
  ])('of %i gives %i samples and a warning', async (recordCount, samples, warning) => {
    expect(await inspected({ header: { recordCount } })).toMatchObject({
      channels: [{ samples }],
      warnings: [warning],
    });
  });
});

it('cut at any byte, gives its whole records with a warning, or says where it ends', async () => {
  const bytes = edfBytes({ signals });
  for (let length = 1; length < bytes.length; length++) {
    const read = () =>
      withRecording(bytes.subarray(0, length), (file) => [valuesOf(file, 0), file.warnings[0]]);
    if (length < 512) await expect(read()).rejects.toThrow('sample.edf: it ends inside its header.');
    else if (length < 516) await expect(read()).rejects.toThrow('before its first whole data record');
    else
      expect(await read()).toEqual([
        records.slice(0, (length - 512) >> 2).flat(),
        expect.stringContaining('states 3 data records'),
      ]);
  }
});

meetsReaderContract(
  'EDF',
  () => {
    const lists = [recordTime(0), `${recordTime(4)}+4.5\x151\x14Blink\x14\0`, recordTime(5)];
    const mixed = [
      ...signals,
      { label: 'Status', records },
      { label: 'Temp', unit: 'DegC', records: [[1], [2], [3]] },
    ];
    return [
      { name: 'gaps.edf', bytes: edfBytes({ signals, lists, header: DISCONTINUOUS }) },
      { name: 'mixed.bdf', bytes: edfBytes({ signals: mixed, bdf: true, lists: [0, 1, 2].map(recordTime) }) },
    ];
  },
  { numRuns: 600 },
);
