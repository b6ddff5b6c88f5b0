import { describe, expect, it } from 'vitest';
import { AnnotationList } from '../../../src-main/formats/events.ts';
import { inspect } from '../../../src-main/formats/inspect.ts';
import { range } from '../../../src-shared/numbers.ts';
import { edfBytes, recordTime, withRecording } from '../../support/edf-writer.js';

const signals = [
  {
    records: [
      [1, 2],
      [3, 4],
      [5, 6],
    ],
  },
];
const inspected = (edf) => withRecording(edfBytes({ signals, ...edf }), inspect);
const saying = (...parts) => parts.map((part) => expect.stringContaining(part));

describe('the start', () => {
  it.each([
    [{}, '2026-02-01T10:00:00', []],
    [{ date: '31/12/85', time: '9:05:59' }, '1985-12-31T09:05:59', []],
    [{ date: '01.02.80', recording: 'Startdate 01-FEB-1980 X X X' }, '1980-02-01T10:00:00', []],
    [{ date: '01.02.yy', recording: 'Startdate 01-Feb-2090 X X X' }, '2090-02-01T10:00:00', []],
    [
      { date: '00.00.00', recording: 'Startdate 01-FEB-2026' },
      '2026-02-01T10:00:00',
      ['recording field was used'],
    ],
    [{ date: '01.01.85' }, null, []],
    [{ date: '30.02.26' }, null, ['start date is not a date']],
    [{ date: 'Surname' }, null, ['start date is not a date']],
    [{ time: '24.00.00' }, null, ['start time is not a time']],
    [{ recording: 'Startdate 02-FEB-2026 X X X' }, null, ['recording field differ']],
  ])('of %j is %s', async (header, startedAt, warnings) => {
    const found = await inspected({ header });
    expect(found).toMatchObject({ startedAt, channels: [{ samples: 6 }], warnings: saying(...warnings) });
    expect(JSON.stringify(found)).not.toMatch(/Surname|Givenname/);
  });

  it('has the fraction of a second that the first record gives', async () => {
    expect((await inspected({ lists: [0.25, 1.25, 2.25].map(recordTime) })).startedAt).toBe(
      '2026-02-01T10:00:00.250',
    );
  });
});

it.each([
  ['X X Stillwave_simulated', 'simulated'],
  ['X X Stillwave_replayed more', 'replayed'],
  ['X X Stillwave', undefined],
  ['X Stillwave_simulated X', undefined],
])('takes the kind of data from the equipment in "%s"', async (rest, dataKind) => {
  expect((await inspected({ header: { recording: `Startdate X ${rest}` } })).dataKind).toBe(dataKind);
});

it('inverts a signal whose digital range runs backwards, and warns of an empty physical one', async () => {
  const inverted = { ...signals[0], digitalMin: 100, digitalMax: -100, physicalMin: -50, physicalMax: 50 };
  expect(
    await inspected({ signals: [inverted, { ...signals[0], label: 'O1', physicalMin: 32767 }] }),
  ).toMatchObject({
    channels: [
      { min: -3, max: -0.5 },
      { min: 32767, max: 32767 },
    ],
    warnings: saying('O1: the header'),
  });
});

it('keeps the whole records of a BDF that is cut within one', async () => {
  expect(await withRecording(edfBytes({ signals, bdf: true }).subarray(0, -2), inspect)).toMatchObject({
    channels: [{ samples: 4, max: 4 }],
    warnings: saying('holds 2', 'Left out 4 bytes'),
  });
});

it('reads a file with a date for its version, with a warning', async () => {
  expect(await inspected({ header: { version: '20160817' } })).toMatchObject({
    channels: [{ mean: 3.5 }],
    warnings: saying('"20160817"'),
  });
});

it('reads annotations alone, in records of no duration', async () => {
  expect(
    await inspected({ signals: [], recordSec: 0, lists: [`${recordTime(0)}+30\x14Awake\x14\0`] }),
  ).toMatchObject({
    channels: [],
    annotations: [{ onsetSec: 30, text: 'Awake' }],
  });
});

it.each([
  [[0, 1, 9], [{ onsetSec: 2, durationSec: 7 }], ['show 1 gap']],
  [[0, 9, 2], [], ['out of order']],
  [[0, 0, 0], [], []],
  [[0, 1.6, 3.2], [], []],
])('a continuous file with records at %j has the gaps %j', async (times, gaps, warnings) => {
  expect(await inspected({ lists: times.map(recordTime) })).toMatchObject({
    gaps,
    warnings: saying(...warnings),
  });
});

describe('a trigger channel', () => {
  it.each(['Status', 'MARKER', 'Trigger', 'STI 014'])(
    'named %s marks each step up, across gaps',
    async (label) => {
      const { annotations } = await inspected({
        signals: [
          ...signals,
          {
            label,
            records: [
              [3, 0, 1, 1],
              [5, 2, 0, 0],
              [0, 0, 0, 9],
            ],
          },
        ],
        lists: [0, 11, 12].map(recordTime),
        header: { reserved: 'EDF+D' },
      });
      expect(annotations.map(({ onsetSec, text }) => [onsetSec, text])).toEqual([
        [0.5, '1'],
        [11, '5'],
        [12.75, '9'],
      ]);
    },
  );

  it('that holds a waveform gives a warning instead', async () => {
    expect(
      await inspected({ signals: [{ label: 'Trigger', records: [range(400).map((i) => i % 7)] }] }),
    ).toMatchObject({
      annotations: [],
      warnings: saying('changes too often'),
    });
  });
});

it('refuses annotations past the limits', () => {
  const fill = (count, text) => () =>
    range(count).reduce((list) => (list.add(0, 0, text), list), new AnnotationList());
  expect(fill(200_000, 'a')).not.toThrow();
  expect(fill(200_001, 'a')).toThrow('limit of 200,000 annotations');
  expect(fill(33, 'a'.repeat(2 ** 20))).toThrow('limit of 32 MB');
});
