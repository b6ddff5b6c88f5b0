import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eegChannelsOf } from '../../../src-main/devices/lsl/channels.ts';
import { deliver } from '../../../src-main/devices/lsl/deliver.ts';
import { chooseStream, listEeg } from '../../../src-main/devices/lsl/streams.ts';
import { collectingSink } from '../../support/devices.js';

const entry = (label, more) => ({ label, type: 'EEG', unit: 'microvolts', scale: '', ...more });
const read = (entries) => eegChannelsOf(entries, entries.length);
const namesOf = (entries) => read(entries).channels.map(({ name }) => name);

describe('channels', () => {
  test.each([
    ['microvolts', 1],
    ['uV', 1],
    ['μV', 1],
    ['-6', 1],
    ['mV', 1e3],
    ['Millivolts', 1e3],
    ['V', 1e6],
    ['volts', 1e6],
    ['0', 1e6],
    ['nV', 1e-3],
  ])('%s is %d µV', (unit, uvPerValue) => {
    expect(read([entry('Cz', { unit })])).toEqual({
      channels: [{ index: 0, name: 'Cz', uvPerValue }],
      warnings: [],
    });
  });

  test('an unknown unit is named in a warning', () => {
    expect(read([entry('Cz', { unit: 'counts' })])).toMatchObject({
      channels: [{ uvPerValue: 1 }],
      warnings: [expect.stringMatching(/"counts".*taken as microvolts.*Check/)],
    });
  });

  test('what is not EEG is left out, whatever type it claims', () => {
    const others =
      'Timestamp,Counter,Interpolate,Right AUX,ACC_X,AccY,Gyroscope Z,TRG,STI 014,HardwareMarker,Battery Level,VEOG,ECG1';
    const entries = [
      ...others.split(',').map((label) => entry(label)),
      entry('Fp1', { type: 'EOG' }),
      entry('X', { type: 'Position' }),
      entry('Y', { unit: 'g' }),
      ...['t5', 'A1', 'EEG 3', 'F3-C3'].map((label) => entry(label)),
    ];
    expect(read(entries).channels.map(({ index, name }) => [index, name])).toEqual([
      [16, 'P7'],
      [17, 'A1'],
      [18, 'EEG 3'],
      [19, 'F3-C3'],
    ]);
  });

  test('repeated and missing names are told apart', () => {
    expect(namesOf(['T3', 'T7', '', 'ch3'].map((label) => entry(label)))).toEqual([
      'T7',
      'T7-2',
      'Ch3',
      'ch3-2',
    ]);
  });

  test('a list of the wrong length is not believed', () => {
    const { channels, warnings } = eegChannelsOf([entry('Cz')], 2);
    expect([channels.map(({ name }) => name), warnings.length]).toEqual([['Ch1', 'Ch2'], 2]);
  });

  test('any metadata gives short, printable, unique names and a usable scale', async () => {
    const text = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 30 }),
      fc.constantFrom('', 'Cz', '-1', 'a very long label indeed'),
    );
    await fc.assert(
      fc.property(
        fc.array(
          fc.record({
            label: text,
            type: fc.constantFrom('', 'EEG'),
            unit: fc.constantFrom('', 'V'),
            scale: text,
          }),
        ),
        (entries) => {
          const { channels } = read([...entries, entry('Cz')]);
          expect(new Set(channels.map(({ name }) => name.toLowerCase())).size).toBe(channels.length);
          for (const { name, uvPerValue } of channels) {
            expect(name).toMatch(/^\P{Cc}{1,16}$/u);
            expect(uvPerValue).toBeGreaterThan(0);
          }
        },
      ),
    );
  });

  test('samples with no finite value become a gap', () => {
    const sink = collectingSink(2);
    const rows = [
      [1, 2],
      [NaN, NaN],
      [1e300, NaN],
      [3, Infinity],
    ];
    const { channels } = read([entry('C3', { unit: 'mV' }), entry('C4')]);
    deliver(
      rows.map((values) => ({ stampSec: 1, values })),
      channels,
      sink,
      () => undefined,
    );
    expect(sink.channels).toEqual([
      [1000, NaN, NaN, 3000],
      [2, NaN, NaN, NaN],
    ]);
    expect(sink.gaps).toMatchObject([{ startSample: 1, sampleCount: 2 }]);
  });
});

describe('choosing a stream', () => {
  const stream = (more) => ({
    name: 'Amp',
    type: 'EEG',
    host: 'lab',
    sourceId: 's',
    channelCount: 8,
    rateHz: 250,
    format: 1,
    ...more,
  });

  test('each listed id leads back to its stream', () => {
    const streams = [stream({ host: 'desk' }), stream({ sourceId: '1' }), stream({ sourceId: '2' })];
    const all = [stream({ host: 'desk', type: 'PPG' }), ...streams];
    const ids = listEeg(all).map(({ id }) => id);
    expect(ids).toEqual(['lsl:Amp@desk', 'lsl:Amp@lab#1', 'lsl:Amp@lab#2']);
    expect(ids.map((id) => chooseStream(id.slice(4), all))).toEqual(streams);
  });

  test.each([
    ['', [stream({ type: 'EEG-Quality' })], /No EEG stream.*Start LSL streaming.*firewall/],
    ['Amp@lab#1', [stream({ sourceId: '2' })], /"Amp@lab#1" was not found.*Start/],
    ['', [stream(), stream({ name: 'Other' })], /several.*lsl:Amp@lab, lsl:Other@lab.*Choose one/],
    ['Amp', [stream({ type: 'PPG' })], /type "PPG".*Set its type to EEG/],
    ['Amp', [stream({ rateHz: 10 })], /10 Hz.*from 50 to 5000 Hz/],
    ['Amp', [stream({ rateHz: 16_000 })], /16000 Hz.*from 50 to 5000 Hz/],
    ['Amp', [stream({ channelCount: 257 })], /257 channels.*1 to 256/],
  ])('"%s" is refused with the remedy (case %#)', (address, streams, pattern) => {
    expect(() => chooseStream(address, streams)).toThrow(
      expect.objectContaining({ name: 'UserError', message: expect.stringMatching(pattern) }),
    );
  });
});
