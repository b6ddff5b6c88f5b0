import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rows } from '../../../src-main/formats/delimited/rows.ts';
import { NeedsConfirmation } from '../../../src-main/formats/format.ts';
import { openRecordingFile } from '../../../src-main/formats/open.ts';
import { eegViewOf } from '../../../src-main/formats/eeg-view.ts';
import { TEXT_FORMATS } from '../../../src-main/formats/registry.ts';
import { range } from '../../../src-shared/numbers.ts';
import { testCore } from '../../support/core.js';
import { folderWith } from '../../support/dasps-files.js';
import { dataPath, hasData } from '../../support/data.js';
import { valuesOf, withFile } from '../../support/memory-files.js';
import { csv, LAYOUTS, markerJson, START_SEC, uvAt } from '../../support/text-files.js';
import { meetsReaderContract } from './contract.js';

const whole = (file) => ({
  ...file,
  read: null,
  close: null,
  values: file.channels.map((_, index) => valuesOf(file, index)),
});
const read = (bytes, more) => withFile({ name: 'a.csv', bytes, ...more }, whole);
const without = (count, from, lostCount) => range(count).filter((n) => n < from || n >= from + lostCount);
const gapsOf = (bytes) =>
  withFile({ name: 'a.csv', bytes }, (file) =>
    eegViewOf(file).gaps.map((gap) => [gap.startSample, gap.sampleCount]),
  );
const mapCells = (rows, change) => rows.map((row) => row.map((cell) => change(String(cell))));
const decimalComma = (rows) => mapCells(rows, (cell) => cell.replace(/^(-?\d+)\.(\d+)$/, '$1,$2'));
const INTERVALS = `latency,duration,type,marker_value,key,timestamp,marker_id\n0.04,0.1,rest,NULL,-1,${START_SEC + 5 / 127},1\n`;

const SAVED_AS = {
  'a byte-order mark and CRLF': (rows) => `\ufeff${csv(rows, ',', '\r\n')}`,
  'UTF-16 with tabs': (rows) => Buffer.from(`\ufeff${csv(rows, '\t')}`, 'utf16le'),
  'big-endian UTF-16': (rows) => Buffer.from(csv(rows), 'utf16le').swap16(),
  'Windows-1252 with CR': (rows) => Buffer.from(csv(rows, ', ', '\r'), 'latin1'),
  'semicolons and decimal commas': (rows) => csv(decimalComma(rows), ';'),
  'quoted decimal commas': (rows) => csv(mapCells(decimalComma(rows), (cell) => `"${cell}"`)),
  'a title, empty rows and padding': (rows) => `"Study 2, Jane Roe\n\n${csv(rows, ',', ',,\n,,,\n')}`,
  'no last line end': (rows) => csv(rows).trimEnd(),
  'a lower-case header': (rows) =>
    csv([...mapCells(rows.slice(0, 4), (cell) => cell.toLowerCase()), ...rows.slice(4)]),
};

describe.each([
  ['emotivPro', 'EmotivPRO CSV', 128, 'AF3 T7', '7'],
  ['testBench', 'Emotiv TestBench CSV', 128, 'AF3 T7', '7'],
  ['mindMonitor', 'Mind Monitor CSV', 256, 'TP9 AF7', '/muse/event/connected'],
  ['museLsl', 'muse-lsl CSV', 256, 'TP9 AF7 AF8 TP10', '7'],
  ['openBci', 'OpenBCI GUI text', 250, 'Ch1 Ch2 Ch3 Ch4 Ch5 Ch6 Ch7 Ch8', '7'],
  [
    'brainFlow',
    'BrainFlow CSV',
    125,
    range(16)
      .map((n) => `Ch${n + 1}`)
      .join(' '),
    '7',
  ],
  ['table', 'Table of samples', 128, 'T7 Ch2', 'Café'],
])('%s', (layout, format, rateHz, names, marker) => {
  const rows = LAYOUTS[layout](range(20));

  it('gives the rate, electrodes, values and marker, and names nobody', async () => {
    const file = await read(csv(rows));
    const eeg = file.channels.filter(({ kind }) => kind === 'eeg');
    expect([file.format, file.dataKind, eeg[0].sampleRateHz]).toEqual([format, undefined, rateHz]);
    expect(eeg.map(({ name }) => name).join(' ')).toBe(names);
    expect(file.values[file.channels.indexOf(eeg[1])]).toEqual(range(20).map((n) => uvAt(n, 1)));
    expect(file.annotations).toEqual([{ onsetSec: 5 / rateHz, durationSec: 0, text: marker }]);
    expect(JSON.stringify(file)).not.toMatch(/Jane|E5A1/);
  });

  it('reads the same however it was saved', async () => {
    const summary = (file) => ({
      ...file,
      channels: file.channels.map((channel) => ({ ...channel, name: channel.name.toLowerCase() })),
      warnings: file.warnings.map((warning) => warning.toLowerCase()),
    });
    const clean = summary(await read(csv(rows)));
    for (const [form, save] of Object.entries(SAVED_AS))
      expect(summary(await read(save(rows))), form).toEqual(clean);
  });

  it('never gives a cut-off number as a sample', async () => {
    const text = csv(rows);
    for (let length = text.length - 45; length < text.length; length++) {
      const { values, channels } = await read(text.slice(0, length));
      values
        .filter((_, index) => channels[index].kind === 'eeg')
        .forEach((column, channel) => expect(column.at(-1)).toBe(uvAt(column.length - 1, channel)));
    }
  });

  const siblings =
    layout === 'emotivPro'
      ? { 'a.json': markerJson([{ index: 1, label: 'go', atSec: 0.04 }]), 'a_intervalMarker.csv': INTERVALS }
      : {};
  meetsReaderContract(format, () => [{ name: 'a.csv', bytes: csv(rows.slice(0, 12)), siblings }], {
    numRuns: 40,
  });
});

describe('gaps', () => {
  it.each([
    ['emotivPro', 300, 3],
    ['emotivPro', 300, 256],
    ['testBench', 127, 3],
    ['museLsl', 300, 12],
    ['mindMonitor', 600, 360],
    ['openBci', 254, 2],
    ['openBci', 600, 256],
    ['openBci', 650, 530],
    ['brainFlow', 300, 129],
    ['table', 300, 1],
    ['table', 3, 900],
  ])('%s: at sample %i, %i lost', async (layout, from, count) => {
    expect(await gapsOf(csv(LAYOUTS[layout](without(from + count + 700, from, count))))).toEqual([
      [from, count],
    ]);
  });

  it('takes a stall that is caught up for no loss', async () => {
    const rows = LAYOUTS.openBci(range(2000));
    for (const row of rows.slice(604, 1204)) row[12] = rows[1203][12];
    expect(await gapsOf(csv(rows))).toEqual([]);
  });

  it('keeps a marker on its sample after a gap', async () => {
    expect((await read(csv(LAYOUTS.openBci(without(40, 2, 2))))).annotations[0].onsetSec).toBe(5 / 250);
  });

  it('finds the rate and the gap behind rounded times', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(100, 128, 250, 256, 500),
        fc.integer({ min: 3, max: 7 }),
        fc.integer({ min: 1, max: 600 }),
        fc.integer({ min: 1, max: 999 }),
        async (rateHz, decimals, from, count) => {
          const rows = without(900 + count, from, count).map((n) => [
            (n / rateHz).toFixed(decimals),
            uvAt(n, 0),
          ]);
          const { gaps, channels } = await read(csv([['Time (s)', 'Cz (uV)'], ...rows]));
          expect(channels[1].sampleRateHz).toBe(rateHz);
          expect(gaps).toEqual([{ onsetSec: expect.closeTo(from / rateHz, 9), durationSec: count / rateHz }]);
        },
      ),
      { numRuns: 20 },
    ));
});

describe('Emotiv marker files', () => {
  const bytes = csv(LAYOUTS.emotivPro(range(700)));
  const markers = [
    { index: 1, label: 'go', atSec: 5 / 127 },
    { index: 2, label: 'late', atSec: 4, untilSec: 5 },
    { index: 3, label: 'past the cut', atSec: 50 },
  ];

  it("places markers by the rows' drifting clock", async () => {
    const { annotations } = await read(bytes, {
      name: 'a.md.csv',
      siblings: { 'acortex.marker.json': markerJson(markers) },
    });
    expect(annotations).toEqual([
      { onsetSec: 5 / 128, durationSec: 0, text: 'go: 7' },
      { onsetSec: (4 * 127) / 128, durationSec: 127 / 128, text: 'late: 7' },
    ]);
    expect((await read(bytes, { siblings: { 'a_intervalMarker.csv': INTERVALS } })).annotations).toEqual([
      { onsetSec: 5 / 128, durationSec: 13 / 128, text: 'rest' },
    ]);
  });

  it.each([
    ['b.json', markers, 0],
    ['a2.json', markers, 0],
    ['a.json', [{ index: 1, label: 'go', atSec: 2 }], 1],
    ['a.json', [{ index: 9, label: 'go', atSec: 900 }], 1],
  ])("leaves another recording's %s alone", async (name, others, warningCount) => {
    const { annotations, warnings } = await read(bytes, { siblings: { [name]: markerJson(others) } });
    expect(annotations.map(({ text }) => text)).toEqual(['7']);
    expect(warnings).toHaveLength((await read(bytes)).warnings.length + warningCount);
  });

  it.each([INTERVALS, markerJson(markers)])('says what one is when it is opened alone', async (text) => {
    expect(TEXT_FORMATS[0].isCompanion(Buffer.from(text))).toBe(true);
    await expect(read(text)).rejects.toThrow('is an EmotivPRO marker file');
  });
});

describe('any other table', () => {
  const volts = range(50).map((n) => [n, uvAt(n, 0) / 1e6, uvAt(n, 1) / 1e6]);

  it('asks for what the file does not state, and then converts only the EEG', async () => {
    const bytes = csv([['Jane Roe'], ...volts]);
    const error = await read(bytes).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(NeedsConfirmation);
    expect(error.message).toMatch(/--rate.*--unit.*--channels/);
    expect(error.preview).toMatchObject({
      sampleRateHz: null,
      unit: 'V',
      columns: [
        { name: 'Column 1', looksLikeEeg: false },
        { name: 'Ch1', looksLikeEeg: true },
        { name: 'Ch2' },
      ],
    });
    const { channels, values } = await read(bytes, { options: { sampleRateHz: 200, unit: 'V' } });
    expect(channels[0]).toMatchObject({ kind: 'other', unit: 'V', sampleRateHz: 200 });
    expect([values[0][3], values[2][3]]).toEqual([3, expect.closeTo(uvAt(3, 1), 9)]);
  });

  it.each([
    ['has no unit', 'time', (n) => n / 100],
    ['comes in bursts', 'time_s', (n) => Math.floor(n / 10) / 10 + (n % 10) / 1e4],
  ])('takes no rate from a time column that %s', async (_, name, timeAt) => {
    const rows = [[name, 'Cz (uV)'], ...range(200).map((n) => [timeAt(n), uvAt(n, 0)])];
    await expect(read(csv(rows))).rejects.toThrow('does not state its sample rate.');
  });

  it('reads phases as spans, and keeps the mark of simulated data', async () => {
    const rows = range(8).map((n) => [n / 4, uvAt(n, 0), n < 6 ? '"Rest, ""eyes""\nshut"' : '', 'simulated']);
    const file = await read(csv([['time_s', 'Cz (uV)', 'phase', 'data_kind'], ...rows]));
    expect(file).toMatchObject({
      dataKind: 'simulated',
      annotations: [{ onsetSec: 0, durationSec: 1.5, text: 'Rest, "eyes" shut' }],
    });
  });

  it.each([
    ['labels', ['file', 'label'], (n) => [`s${n}.edf`, n % 2]],
    ['ratings', ['id', 'valence', 'arousal'], (n) => [n, uvAt(n, 0), uvAt(n, 1)]],
    ['answers', ['A1', 'A2', 'A3'], (n) => [n % 5, n % 3, n % 7]],
    ['events', ['onset', 'duration', 'value'], (n) => [n * 1.5, uvAt(n, 1), 1]],
    ['positions', ['name', 'x', 'y'], (n) => [`E${n}`, uvAt(n, 0), uvAt(n, 1)]],
    ['a log', ['started'], (n) => [`12:00:${10 + n} took ${uvAt(n, 1)} ms`]],
    ['prose', ['# Notes'], (n) => [`Session ${n} went well, mostly.`]],
    ['a description of a format', ['Look for title: and start timestamp: or labels:'], () => ['in line 1']],
  ])('is not recognised in %s', (_, header, rowAt) => {
    const head = Buffer.from(csv([header, ...range(45).map(rowAt)]));
    expect(TEXT_FORMATS.filter((format) => format.recognises(head))).toEqual([]);
  });
});

describe('what cannot be read with certainty', () => {
  const table = csv(LAYOUTS.table(range(2100)));
  it.each([
    ['line 2102, column 2 should hold a number', `${table}17,Jane,2\n`],
    ['line 2102 has 6 cells', `${table}17,1,5,2,5,9\n`],
    ['longer than the limit of 64 KB', table + 'x'.repeat(70_000)],
    ['limit of 1024 columns', `${table}${'1,'.repeat(1100)}\n`],
    ['times go back after 2,100 samples', `${table}0,1,2\n`],
    [
      'decimals or thousands',
      csv([['time_ms', 'Cz (uV)'], ...range(9).map((n) => [4 * n, `4,20${n}`])], ';'),
    ],
    ['with --rate', csv(LAYOUTS.museLsl(range(400).map((n) => 2 * n)))],
    ['one row every 1 s.*no waveform', csv(LAYOUTS.mindMonitor(range(9).map((n) => 256 * n)))],
  ])('is refused: %s', (message, bytes) => expect(read(bytes)).rejects.toThrow(new RegExp(message)));
});

it('cuts rows and reads numbers alike wherever the pieces end', () => {
  const number = fc
    .tuple(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.nat(12))
    .map(([value, decimals]) => (decimals > 10 ? String(value) : value.toFixed(decimals)));
  fc.assert(
    fc.property(
      fc.array(fc.array(number, { minLength: 1 })),
      fc.integer({ min: 1, max: 30 }),
      (table, size) => {
        const bytes = Buffer.from(
          csv(
            table.map((row) => [...row, '"a,""\nb"']),
            ',',
            '\r\n',
          ),
        );
        const rows = new Rows(',');
        const found = [];
        for (let at = 0; at < bytes.length; at += size) {
          rows.feed(bytes.subarray(at, at + size), at + size >= bytes.length);
          while (rows.next())
            found.push([
              ...range(rows.count - 1).map((column) => rows.number(column)),
              rows.text(rows.count - 1),
            ]);
        }
        expect(found).toEqual(table.map((row) => [...row.map(Number), 'a," b']));
      },
    ),
  );
});

describe.skipIf(!hasData)('real files', () => {
  it.each([
    // File, rate, first EEG column, electrodes, markers, lost samples.
    ['emotiv/emotivpro-v2-epocplus.md.pm.bp.csv', 128, 3, 14, 10, 0],
    ['emotiv/testbench-39col.csv', 128, 2, 14, 1, 0],
    ['emotiv/testbench-39col-plain-header.csv', 128, 2, 14, 1, 0, { sampleRateHz: 128, unit: 'uV' }],
    ['muse/muselsl-n170-lsl-clock.csv', 256, 1, 4, 194, 0],
    ['muse/muselsl-p300-unix-clock.csv', 256, 1, 4, 99, 0],
    ['openbci/gui-2016-cyton-no-timestamps.txt', 250, 1, 8, 0, 4],
    ['openbci/gui-v4-cyton.txt', 250, 1, 8, 0, 0],
    ['openbci/gui-v5-cyton.txt', 250, 1, 8, 0, 0],
    ['openbci/gui-v5-daisy.txt', 125, 1, 16, 0, 1],
    ['openbci/gui-v6-cyton.txt', 250, 1, 8, 0, 0],
    ['openbci/brainflow-synthetic-board.csv', 250, 1, 16, 0, 0],
  ])(
    '%s equals a plain split of its lines',
    async (name, rateHz, first, count, markerCount, lostCount, options = {}) => {
      const path = dataPath('samples', name);
      const rows = readFileSync(path, 'latin1')
        .match(/^\d.*/gm)
        .map((line) => line.split(/[,\t]/, first + count));
      const file = await openRecordingFile(path, { options });
      const view = eegViewOf(file);
      expect([view.sampleRateHz, view.channels.length, file.annotations.length, view.sampleCount]).toEqual([
        rateHz,
        count,
        markerCount,
        rows.length + lostCount,
      ]);
      expect(file.dataKind).toBe(name.includes('synthetic') ? 'simulated' : undefined);
      expect(JSON.stringify(file)).not.toMatch(/Givenname|demo marker/);
      if (name.includes('pro-v2'))
        expect(file.annotations.map(({ text }) => text)).toEqual(range(10).map((n) => `${n}: sound-erp`));
      view.channels.forEach((site, channel) => {
        const values = valuesOf(
          file,
          file.channels.findIndex((other) => other.name === site),
        );
        expect(rows.findIndex((row, at) => Number(row[first + channel]) !== values[at])).toBe(-1);
      });
      file.close();
    },
  );

  it.each([
    ['muse/musemonitor-2017.csv', 'no waveform'],
    ['muse/mindmonitor-2021-blinks.csv', 'no waveform'],
    ['muse/mindmonitor-spreadsheet-damaged.csv', 'no waveform'],
    ['openbci/gui-2016-header-only.txt', 'no samples'],
    ['emotiv/emotivpro-epocflex_intervalMarker.csv', 'marker file'],
  ])('%s is refused', (name, reason) =>
    expect(openRecordingFile(dataPath('samples', name))).rejects.toThrow(reason),
  );
});

it('a counter that starts afresh is a gap, also where no time is missing', async () => {
  const rows = range(1000).map((n) =>
    [n < 600 ? n % 256 : (n - 600) % 256, ...range(8).map((k) => 20 * Math.sin(n + k)), 1.7e9 + n / 250].join(
      ', ',
    ),
  );
  const head = [
    '%OpenBCI Raw EEG Data',
    '%Number of channels = 8',
    '%Sample Rate = 250 Hz',
    `Sample Index, ${range(8)
      .map((k) => `EXG Channel ${k}`)
      .join(', ')}, Timestamp`,
  ];
  const { gaps } = await read(Buffer.from([...head, ...rows].join('\n')));
  expect(gaps).toEqual([{ onsetSec: expect.closeTo(2.4), durationSec: 0 }]);
  const core = testCore();
  await core.call('import.run', { paths: [folderWith({ 'a.txt': [...head, ...rows].join('\n') })] });
  expect((await core.call('sessions.list'))[0].gaps).toMatchObject([{ startSample: 600, sampleCount: 0 }]);
});
