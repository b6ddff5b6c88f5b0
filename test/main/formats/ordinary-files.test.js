// Files as labs have them. Each is built here from one known signal.
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { withEegOnly } from '../../../src-main/formats/choose-channels.ts';
import { range } from '../../../src-shared/numbers.ts';
import { testCore } from '../../support/core.js';
import { folderWith } from '../../support/dasps-files.js';
import { edfBytes } from '../../support/edf-writer.js';
import { valuesOf, withFile } from '../../support/memory-files.js';
import { csv } from '../../support/text-files.js';
import { xdfBytes, xdfStream } from '../../support/xdf-writer.js';
import { meetsReaderContract } from './contract.js';

const COUNT = 600;
const FOUR = ['Fp1', 'Fp2', 'C3', 'C4'];
const MUSE = ['TP9', 'AF7', 'AF8', 'TP10'];
const numbered = (count) => range(count).map((at) => `Ch${at + 1}`);
const uvAt = (n, channel) =>
  Math.round(1000 * (30 * channel - 50 + 20 * Math.sin(0.3 * n + channel) + 5 * Math.sin(n * n))) / 1000;
const uvs = (n, count = 4) => range(count).map((channel) => uvAt(n, channel));
const rows = (rowAt) => range(COUNT).map(rowAt);
const comma = (value) => value.toFixed(3).replace('.', ',');
const zeros = (count) => range(count).map(() => 0);
const clock = (n, mark) => `10:00:${(n / 256).toFixed(3).padStart(6, '0').replace('.', mark)}`;
const GIVEN = { sampleRateHz: 256, unit: 'uV' };
const START_SEC = 1_709_632_800;

const guiText = (cell, count = COUNT) =>
  [
    '%OpenBCI Raw EEG Data\n%Number of channels = 8\n%Sample Rate = 250 Hz',
    `Sample Index, ${range(8)
      .map((at) => `EXG Channel ${at}`)
      .join(', ')}, Timestamp`,
    ...range(count).map((n) => [n % 256, ...uvs(n, 8), START_SEC + n / 250].map(cell).join(', ')),
  ].join('\n');
const brainFlowRows = rows((n) => [
  n % 256,
  ...uvs(n, 8).map((uv) => (uv + 1e-6).toFixed(6)),
  ...zeros(13),
  START_SEC + n / 250,
  n === 300 ? 3 : 0,
]);
const mindMonitor = (stamp, cell, separator) =>
  csv(
    [
      ['TimeStamp', ...MUSE.map((site) => `RAW_${site}`), 'Elements'],
      ...rows((n) => [stamp(n), ...uvs(n).map(cell), '']),
    ],
    separator,
  );

function vision(name, labels, storedCount = labels.length) {
  const header = [
    'Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED',
    `NumberOfChannels=${labels.length}\nSamplingInterval=3906.25\n[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n[Channel Infos]`,
    ...labels.map((label, at) => `Ch${at + 1}=${label},,1,µV`),
  ];
  return {
    name,
    bytes: header.join('\n'),
    siblings: { 'a.eeg': Buffer.from(Float32Array.from(rows((n) => uvs(n, storedCount)).flat()).buffer) },
  };
}

function xdf(factor) {
  const stream = xdfStream(1, {
    rateHz: 256,
    format: 'double64',
    channels: FOUR.map((label) => [label, 'microvolts']),
  });
  return xdfBytes(stream.header, stream.samples(rows((n) => [n / 256, ...uvs(n).map((uv) => uv * factor)])));
}

const CAP = [...range(12).map((at) => `${'ZLR'[at % 3]}${at + 1}`), 'F3', 'C4'];

/** Each has `names`, and perhaps `rateHz`, `marks` and `has`. */
const KINDS = {
  'Mind Monitor with decimal commas': {
    bytes: mindMonitor((n) => `2024-03-05 ${clock(n, ',')}`, comma, ';'),
    names: MUSE,
  },
  'Mind Monitor with a local date': {
    bytes: mindMonitor((n) => `25/03/2024 ${clock(n, '.')}`, String, ','),
    names: MUSE,
    has: { startedAt: '2024-03-25T10:00:00.000' },
  },
  'Mind Monitor with a date of two readings': {
    bytes: mindMonitor((n) => `05/03/2024 ${clock(n, '.')}`, String, ','),
    names: MUSE,
    has: { startedAt: null, warnings: [expect.stringContaining('either way round')] },
  },
  'OpenBCI with decimal commas': { bytes: guiText(comma), names: numbered(8), rateHz: 250 },
  'a converted SD card': {
    bytes: csv(rows((n) => [n % 256, ...uvs(n, 8), ...(n % 10 === 8 ? [0.1, 0.2, 0.9] : [])])),
    options: GIVEN,
    names: numbered(8),
  },
  'BrainFlow saved by pandas': {
    bytes: csv([range(24), ...brainFlowRows]),
    names: numbered(8),
    rateHz: 250,
    marks: [[1.2, '3']],
  },
  'BrainFlow with an index': {
    bytes: csv([['', ...range(24)], ...brainFlowRows.map((row, n) => [n, ...row])]),
    names: numbered(8),
    rateHz: 250,
    marks: [[1.2, '3']],
  },
  'channels in rows': {
    bytes: csv(range(19).map((channel) => rows((n) => uvAt(n, channel)))),
    options: GIVEN,
    names: numbered(19),
  },
  'named channels in rows': {
    bytes: csv(
      FOUR.map((name, channel) => [name, ...rows((n) => comma(uvAt(n, channel)))]),
      ';',
    ),
    options: GIVEN,
    names: FOUR,
  },
  'R’s write.table': {
    bytes: csv([FOUR.map((name) => `"${name}"`), ...rows((n) => [`"${n + 1}"`, ...uvs(n)])], ' '),
    options: GIVEN,
    names: FOUR,
  },
  'single quotes': {
    bytes: csv([FOUR.map((name) => `'${name}'`), FOUR.map(() => "'uV'"), ...rows((n) => uvs(n))]),
    options: { sampleRateHz: 256 },
    names: FOUR,
  },
  OpenViBE: {
    bytes: csv([
      ['Time:256Hz', 'Epoch', ...FOUR, 'Event Id', 'Event Date', 'Event Duration'],
      ...rows((n) => [n / 256, n >> 5, ...uvs(n), ...(n === 256 ? ['769:770', '1:1', '0:0'] : ['', '', ''])]),
    ]),
    options: { unit: 'uV' },
    names: FOUR,
    marks: [
      [1, '769'],
      [1, '770'],
    ],
  },
  MusePlayer: {
    bytes: csv(
      rows((n) => [
        [START_SEC + n / 220, '/muse/eeg', ...uvs(n)],
        ...(n % 4 ? [] : [[START_SEC + n / 220, '/muse/acc', 1, 2, 3]]),
      ]).flat(),
      ', ',
    ),
    names: MUSE,
    rateHz: 220,
  },
  'a counter that never wraps': {
    bytes: csv([[...FOUR, 'Counter'], ...rows((n) => [...uvs(n), 1 + n + (n < 512 ? 0 : 64)])]),
    options: GIVEN,
    names: FOUR,
    has: { gaps: [{ onsetSec: 2, durationSec: 0.25 }] },
  },
  'a short counter and a Marker Column': {
    bytes: csv([
      ['Sample Count', ...FOUR, 'Marker Column'],
      ...rows((n) => [n % 32, ...uvs(n), n === 256 ? 'rest' : '']),
    ]),
    options: GIVEN,
    names: FOUR,
    marks: [[1, 'rest']],
    has: { gaps: [] },
  },
  'EmotivPRO with a bare rate': {
    bytes: csv([
      ['title:a', `start timestamp:${START_SEC}`, 'sampling rate:128'],
      ['Timestamp', 'EEG.Counter', ...FOUR.map((name) => `EEG.${name}`), 'MarkerValueInt'],
      ...rows((n) => [START_SEC + n / 128, n % 128, ...uvs(n), n === 128 ? 22 : '']),
    ]),
    names: FOUR,
    rateHz: 128,
    marks: [[1, '22']],
  },
  'V-Amp': { ...vision('a.ahdr', FOUR, 5), names: FOUR },
  'an equidistant cap': { ...vision('a.vhdr', CAP), names: CAP },
  'gzipped XDF': { name: 'a.xdfz', bytes: gzipSync(xdf(1)), names: FOUR },
  'volts called microvolts': { name: 'a.xdf', bytes: xdf(1e-6), options: { unit: 'V' }, names: FOUR },
};

const read = (given) =>
  withFile({ name: 'a.csv', ...given }, (whole) => {
    const file = withEegOnly(whole, given.options ?? {});
    return { ...file, values: file.channels.map((_, index) => valuesOf(file, index)) };
  });

it.each(Object.entries(KINDS))(
  'reads %s',
  async (_, { names, rateHz = 256, marks = [], has = {}, ...given }) => {
    const file = await read(given);
    expect(file.channels.map(({ name, sampleRateHz }) => [name, sampleRateHz])).toEqual(
      names.map((name) => [name, rateHz]),
    );
    expect(file.values).toEqual(names.map((_, channel) => rows((n) => expect.closeTo(uvAt(n, channel), 3))));
    expect(file.annotations.map(({ onsetSec, text }) => [onsetSec, text])).toEqual(marks);
    expect(file).toMatchObject(has);
  },
);

const DEVICE = {
  column: ['nSeq', 'I1', 'A1'],
  label: ['A1'],
  sensor: ['EEG'],
  resolution: [4, 1, 10],
  'sampling rate': 1000,
  device: 'bitalino_rev',
};
const OPEN_SIGNALS = `# OpenSignals Text File Format\n# ${JSON.stringify({ device: DEVICE })}\n# EndOfHeader\n${csv(
  rows((n) => [n % 16, 0, [512, 768, 300][n % 3]]),
  '\t',
)}`;

it('scales BITalino’s counts by its data sheet', async () => {
  const { values, channels } = await read({ bytes: OPEN_SIGNALS });
  expect(channels).toMatchObject([{ name: 'A1', sampleRateHz: 1000 }]);
  expect(values[0].slice(0, 2)).toEqual([0, expect.closeTo(19.745, 2)]);
});

meetsReaderContract(
  'vendors’ text',
  () =>
    [
      ...['OpenViBE', 'MusePlayer', 'named channels in rows', 'OpenBCI with decimal commas'].map(
        (kind) => KINDS[kind],
      ),
      { bytes: OPEN_SIGNALS },
    ].map((given) => ({ name: 'a.csv', ...given })),
  { numRuns: 200 },
);

describe('markers', () => {
  const eeg = { records: [rows((n) => Math.round(uvAt(n, 0)))] };
  const marksOf = async (edf) =>
    (await read({ name: 'a.edf', bytes: edfBytes(edf) })).annotations.map(({ onsetSec, text }) => [
      onsetSec,
      text,
    ]);

  it('do not come from an analogue input named Trigger', async () => {
    const noise = { label: 'Trigger', records: [rows((n) => Math.round(930 + Math.sin(n * n)))] };
    expect(await marksOf({ signals: [eeg, noise] })).toEqual([]);
  });

  it('leave out BioSemi’s unused lines', async () => {
    const status = {
      label: 'Status',
      unit: 'Boolean',
      records: [rows((n) => 0xff00 + (n >= 300 && n < 310 ? 202 : 0))],
    };
    expect(await marksOf({ bdf: true, signals: [eeg, status] })).toEqual([[0.5, '202']]);
  });

  it('are parted where Nihon Kohden runs them together', async () => {
    const lists = ['+0.000000\x14\x14+0.000000\x14REC START\x14+0.140000\x14eyes closed\x14'];
    expect(await marksOf({ signals: [eeg], lists })).toEqual([
      [0, 'REC START'],
      [0.14, 'eyes closed'],
    ]);
  });
});

describe('the guard', () => {
  const table = (rowAt) => csv([FOUR, ...rows(rowAt)]);

  it.each([
    ['volts', { name: 'a.xdf', bytes: xdf(1e-6) }, /too small to be EEG.*may be in V/],
    ['nanovolts', { name: 'a.xdf', bytes: xdf(1e4) }, /too large to be EEG.*may be in nV/],
    ['a ramp', { bytes: table((n) => [n, ...uvs(n, 3)]), options: GIVEN }, /like a counter.*Fp1/],
    [
      'a rate without effect',
      { name: 'a.xdf', bytes: xdf(1), options: { sampleRateHz: 100 } },
      /--rate\) has no effect/,
    ],
    [
      'a unit without effect',
      { name: 'a.xdf', bytes: xdf(1), options: { unit: 'V' } },
      /--unit\) has no effect/,
    ],
    [
      'what is left out',
      { bytes: csv([[...FOUR, 'Pulse', 'Mood'], ...rows((n) => [...uvs(n), 60, 'calm'])]), options: GIVEN },
      /not read: Mood.*not as EEG: Pulse/,
    ],
  ])('tells of %s', async (_, given, warning) =>
    expect(wordAll((await read(given)).warnings).join(' ')).toMatch(warning),
  );

  it('says nothing of sound EEG', async () =>
    expect((await read({ name: 'a.xdf', bytes: xdf(1) })).warnings).toEqual([]));
});

it('makes one session of an OpenBCI folder, from the longer copy', async () => {
  const core = testCore();
  const paths = [
    folderWith({
      'BrainFlow-RAW.csv': csv(brainFlowRows.slice(3), '\t'),
      'OpenBCI-RAW.txt': guiText(String),
    }),
  ];
  const { warnings } = await core.call('import.run', { paths });
  expect(await core.call('sessions.list')).toMatchObject([{ sampleCount: COUNT }]);
  expect(warnings).toContain('BrainFlow-RAW.csv: It is a copy of OpenBCI-RAW.txt, and was left out.');
  expect((await core.call('import.run', { paths })).sessions).toEqual([]);
});
