import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { brainVision } from '../../../src-main/formats/brainvision/read-brainvision.ts';
import { inspect } from '../../../src-main/formats/inspect.ts';
import { openRecordingFile } from '../../../src-main/formats/open.ts';
import { temporaryFolder } from '../../support/folders.js';
import { valuesOf, withFile } from '../../support/memory-files.js';
import { meetsReaderContract } from './contract.js';

const STORED = [
  [1, -2, 3, 4],
  [5, 6, -7, 8],
  [9, 10, 11, 12],
];
const VALUES = [
  [0.5, -1, 1.5, 2],
  [10_000, 12_000, -14_000, 16_000],
  [9, 10, 11, 12],
];
const TYPES = { INT_16: Int16Array, INT_32: Int32Array, IEEE_FLOAT_32: Float32Array };
const MARKERS = ['New Segment,,1,1,0,20260201100000250000', 'Comment,Yeux fermés\\1 assis,2,2,0'];

/** `encode` turns the two texts into bytes. Further keys replace those of the header. */
function visionSet({
  markers = MARKERS,
  encode = Buffer.from,
  type = 'INT_16',
  binary = '',
  firstChannel = 'T3,,0.5,µV',
  ...keys
} = {}) {
  const common = {
    DataFile: 'a.eeg',
    MarkerFile: 'a.vmrk',
    DataFormat: 'BINARY',
    DataOrientation: 'MULTIPLEXED',
    NumberOfChannels: 3,
    SamplingInterval: 10_000,
    ...keys,
  };
  const header = [
    'Brain Vision Data Exchange Header File Version 1.0',
    '[Common Infos]',
    ...Object.entries(common).map((pair) => pair.join('=')),
    `[Binary Infos]\nBinaryFormat=${type}\n${binary}`,
    `[Channel Infos]\nCh1=${firstChannel}\nCh2=O1,,2,mV\nCh3=GSR,,,µS`,
  ];
  const list = [
    'Brain Vision Data Exchange Marker File, Version 1.0',
    '[Marker Infos]',
    ...markers.map((line, i) => `Mk${i + 1}=${line}`),
  ];
  const stored =
    common.DataOrientation === 'VECTORIZED' ? STORED : STORED[0].map((_, i) => STORED.map((row) => row[i]));
  return {
    name: 'a.vhdr',
    bytes: encode(header.join('\n')),
    siblings: {
      'a.eeg': Buffer.from(TYPES[type].from(stored.flat()).buffer),
      'a.vmrk': encode(list.join('\n')),
    },
  };
}

const read = (set) =>
  withFile(set, (file) => ({
    ...inspect(file),
    values: file.channels.map((_, index) => valuesOf(file, index)),
  }));
const saying = (...parts) => parts.map((part) => expect.stringContaining(part));
const CLEAN = {
  startedAt: '2026-02-01T10:00:00.250',
  channels: [
    { name: 'T7', kind: 'eeg', sampleRateHz: 100 },
    { name: 'O1', unit: 'µV' },
    { kind: 'other', unit: 'µS' },
  ],
  values: VALUES,
  annotations: [{ onsetSec: 0.01, durationSec: 0.02, text: 'Comment/Yeux fermés, assis' }],
  gaps: [],
};

meetsReaderContract('BrainVision', () => [
  visionSet({ markers: [...MARKERS, 'New Segment,,3,1,0,20260201100001000000'] }),
  visionSet({ type: 'IEEE_FLOAT_32', DataOrientation: 'VECTORIZED', DataPoints: 4 }),
]);

it.each(Object.keys(TYPES))('reads %s in both orientations, with a unit for each channel', async (type) => {
  for (const DataOrientation of ['MULTIPLEXED', 'VECTORIZED'])
    expect(await read(visionSet({ type, DataOrientation }))).toMatchObject({ ...CLEAN, warnings: [] });
});

it('reads big-endian samples after an offset', async () => {
  const set = visionSet({ binary: 'UseBigEndianOrder=YES\nDataOffset=3' });
  set.siblings['a.eeg'] = Buffer.concat([Buffer.alloc(3), set.siblings['a.eeg'].swap16()]);
  expect(await read(set)).toMatchObject(CLEAN);
});

it.each([
  ['Windows-1252', (text) => Buffer.from(text, 'latin1'), saying('Western European')],
  ['a stray byte', (text) => Buffer.concat([Buffer.from(text), Buffer.from('\n; \xe9', 'latin1')]), []],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), []],
  ['a byte-order mark and CR', (text) => `\ufeff${text.replaceAll('\n', '\r')}`, []],
  ['loose typing', (text) => `\n${text.replace(/^(\w+)=/gm, (_, key) => `\n ${key.toUpperCase()} = `)}`, []],
])('gives the same for %s', async (_, encode, warnings) => {
  expect(await read(visionSet({ encode }))).toMatchObject({ ...CLEAN, warnings });
});

it.each([
  [{ DataFormat: 'ASCII' }, 'line 1 of a.eeg has a cell that should hold a number'],
  [{ DataType: 'FREQUENCYDOMAIN' }, 'must be TIMEDOMAIN'],
  [{ NumberOfChannels: 1e9 }, 'from 1 to 512'],
  [{ NumberOfChannels: 2 }, 'lists more channels'],
  [{ NumberOfChannels: 4 }, 'does not give Ch4'],
  [{ SamplingInterval: 0 }, 'SamplingInterval is "0"'],
  [{ SamplingInterval: '1,000' }, 'with a decimal point'],
  [{ firstChannel: 'T3,,1,5,µV' }, 'with a decimal point'],
  [{ DataOrientation: 'VECTORIZED', DataPoints: 1e12 }, 'no telling where each begins'],
])('refuses %j', async (keys, cause) => {
  await expect(read(visionSet(keys))).rejects.toThrow(cause);
});

it('reads what is there when the header promises more', async () => {
  expect(await read(visionSet({ DataPoints: 1e12 }))).toMatchObject({
    values: VALUES,
    warnings: saying('holds 4'),
  });
});

it('keeps pauses as gaps, and markers at their samples', async () => {
  const markers = [
    MARKERS[0],
    'New Segment,,3,1,0,20260201100010270000',
    'Stimulus,S  1,3,1,0',
    'New Segment,,4,1,0',
    'Stimulus,S  2,5,1,0',
    'Stimulus',
  ];
  expect(await read(visionSet({ markers }))).toMatchObject({
    gaps: [
      { onsetSec: 0.02, durationSec: 10 },
      { onsetSec: 10.03, durationSec: 0.01 },
    ],
    annotations: [{ onsetSec: 10.02, text: 'Stimulus/S  1' }],
    warnings: saying('1 malformed marker', '1 marker after the last sample', '1 new segment'),
  });
});

describe('the files of a set', () => {
  const { 'a.eeg': data, 'a.vmrk': list } = visionSet().siblings;

  it('are found in another letter case, and after renaming', async () => {
    expect(await read({ ...visionSet(), siblings: { 'A.EEG': data, 'A.VMRK': list } })).toMatchObject({
      ...CLEAN,
      warnings: [],
    });
    expect(
      await read({ ...visionSet(), name: 'b.vhdr', siblings: { 'b.eeg': data, 'b.vmrk': list } }),
    ).toMatchObject({
      ...CLEAN,
      warnings: saying('b.eeg was read instead', 'b.vmrk was read instead'),
    });
  });

  it('are not guessed where two could be meant', async () => {
    await expect(
      read({ ...visionSet(), name: 'b.vhdr', siblings: { 'a.eeg': data, 'b.eeg': data } }),
    ).rejects.toThrow('names a.eeg, but b.eeg');
  });

  it('may lack the markers, with a warning', async () => {
    expect(await read({ ...visionSet(), siblings: { 'a.eeg': data } })).toMatchObject({
      values: VALUES,
      warnings: saying('marker file is not next to it'),
    });
  });

  it('are never looked for outside the folder', async () => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, 'set'));
    writeFileSync(join(folder, 'a.eeg'), data);
    for (const DataFile of ['../a.eeg', join(folder, 'a.eeg')]) {
      writeFileSync(join(folder, 'set', 'a.vhdr'), visionSet({ DataFile }).bytes);
      await expect(openRecordingFile(join(folder, 'set', 'a.vhdr'))).rejects.toThrow(
        'a.eeg, is not next to it',
      );
    }
  });

  it('are told apart by content', () => {
    expect([visionSet().bytes, list, data].map(brainVision.isCompanion)).toEqual([false, true, false]);
  });
});
