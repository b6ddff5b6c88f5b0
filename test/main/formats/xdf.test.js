import { describe, expect, it } from 'vitest';
import { inspect } from '../../../src-main/formats/inspect.ts';
import { range } from '../../../src-shared/numbers.ts';
import { valuesOf, withFile } from '../../support/memory-files.js';
import { BOUNDARY, xdfBytes, xdfStream } from '../../support/xdf-writer.js';
import { meetsReaderContract } from './contract.js';

/** The samples of these files are their own numbers. */
const RAMP = expect.stringContaining('like a counter');
const eeg = xdfStream(1);
const cues = xdfStream(2, { name: 'Cues', type: 'Markers', rateHz: 0, format: 'string', channels: [['']] });
/** Samples at 100 Hz that count up from `first`. */
const run = (startSec, length, first = 0) =>
  eeg.samples(range(length).map((i) => [i === 0 ? startSec : null, first + i]));
const read = (chunks, options) =>
  withFile({ name: 'a.xdf', bytes: xdfBytes(...chunks), options }, (file) => ({
    ...inspect(file),
    values: valuesOf(file, 0),
  }));
const at = (onsetSec, text) => ({ onsetSec: expect.closeTo(onsetSec, 3), text });
const saying = (...parts) => parts.map((part) => expect.stringContaining(part));

meetsReaderContract('XDF', () => {
  const wide = xdfStream(1, { format: 'int16', channels: [['T3', 'mV'], ['O1'], ['Trigger']] });
  const rows = [
    [5, 1, 2, 0],
    [null, 3, 4, 7],
    [9, 5, 6, 0],
    [9.01, 7, 8, 2],
  ];
  const chunks = [
    wide.header,
    cues.header,
    wide.offset(5, 1),
    wide.samples(rows),
    BOUNDARY,
    wide.offset(10, 1.001),
    cues.samples([[6, 'go']]),
  ];
  return [
    { name: 'a.xdf', bytes: xdfBytes(chunks) },
    {
      name: 'b.xdf',
      bytes: xdfBytes(
        eeg.header,
        range(12).flatMap((k) => [run(k, 9), eeg.offset(k, 2), BOUNDARY]),
      ),
    },
  ];
});

describe('channels', () => {
  it.each(['int8', 'int16', 'int32', 'int64', 'float32', 'double64'])(
    'of %s each keep their own unit',
    async (format) => {
      const stream = xdfStream(1, {
        format,
        channels: [
          ['T3', 'millivolts'],
          ['O1', '0'],
          ['R&amp;D &#181;', 'g'],
        ],
      });
      expect(await read([stream.header, stream.samples([[1, -2, 3, 4]])])).toMatchObject({
        startedAt: '2026-02-01T10:00:00+01:00',
        channels: [
          { name: 'T7', kind: 'eeg', mean: -2000 },
          { name: 'O1', kind: 'eeg', mean: 3e6 },
          { name: 'R&D µ', kind: 'other', unit: 'g', mean: 4 },
        ],
        warnings: [],
      });
    },
  );

  it('come from the EEG stream, although a larger one has electrodes for labels', async () => {
    const quality = xdfStream(3, { name: 'Contact', type: 'EEG-Quality' });
    const chunks = [quality.header, eeg.header, quality.samples(range(9).map((i) => [i, 4])), run(0, 2)];
    expect(await read(chunks)).toMatchObject({ values: [0, 1], warnings: saying('left out "Contact"') });
  });

  it('take a rate and unit from the user only where the stream states none', async () => {
    const bare = xdfStream(1, { rateHz: 0, channels: [['Cz']] });
    const chunks = [bare.header, bare.samples([[0, 2]])];
    const options = { sampleRateHz: 50, unit: 'mV' };
    await expect(read(chunks)).rejects.toThrow('states no sample rate');
    expect((await read(chunks, options)).channels).toMatchObject([{ sampleRateHz: 50, mean: 2000 }]);
    expect((await read([eeg.header, run(0, 1, 2)], options)).channels).toMatchObject([
      { sampleRateHz: 100, mean: 2 },
    ]);
  });

  it('have statistics that skip missing values', async () => {
    const { channels } = await read([eeg.header, eeg.samples([2, NaN, Infinity, 4].map((uv) => [null, uv]))]);
    expect(channels).toMatchObject([{ samples: 4, mean: 3, min: 2, max: 4 }]);
  });
});

describe('damage', () => {
  it('to a footer loses nothing', async () => {
    expect(await read([eeg.header, run(0, 3), eeg.footer('<info><first_time')])).toMatchObject({
      values: range(3),
      warnings: [],
    });
  });

  it.each([
    ['a chunk that is cut off', run(0.03, 3).subarray(0, 20)],
    ['zeros', Buffer.alloc(20)],
    ['a length of exabytes', Buffer.alloc(20, 0x7f).fill(8, 0, 1)],
  ])('at the end (%s) loses only that', async (_, tail) => {
    expect(await read([eeg.header, run(0, 3), tail])).toMatchObject({
      values: range(3),
      warnings: saying('the last 20 bytes'),
    });
  });

  it('in the middle leaves a gap up to the next boundary', async () => {
    const broken = run(0.4, 40, 40).fill(255, 9, 10);
    expect(await read([eeg.header, run(0, 40), broken, BOUNDARY, run(0.8, 40, 40)])).toMatchObject({
      values: range(80),
      gaps: [{ onsetSec: 0.4, durationSec: 0.4 }],
      warnings: [RAMP, ...saying('damaged parts')],
    });
  });
});

describe('time', () => {
  const withCues = (chunks, ...markers) => read([eeg.header, cues.header, ...chunks, cues.samples(markers)]);

  it('follows a drifting offset, past one slow measurement', async () => {
    const offsets = range(12).map((k) => cues.offset(1000 + 5 * k, -900 + 0.005 * k + (k === 3 ? 0.5 : 0)));
    const { annotations } = await withCues([run(100, 6000), ...offsets], [1010, '仰卧'], [1050, 'b']);
    expect(annotations).toMatchObject([at(10.01, '仰卧'), at(50.05, 'b')]);
  });

  it('is joined up across a reset clock', async () => {
    const offsets = [
      [500, -500],
      [505, -500],
      [0, 10],
      [5, 10],
    ].map((pair) => eeg.offset(...pair));
    expect(await withCues([run(500, 1000), run(0, 1000, 1000), ...offsets], [15, 'late'])).toMatchObject({
      values: range(2000),
      gaps: [],
      annotations: [at(15, 'late')],
      warnings: [RAMP, ...saying('reset 1 time')],
    });
  });

  it('that jumps back keeps samples and markers in order', async () => {
    expect(await withCues([run(0, 500), run(1, 500, 500)], [4, 'a'], [2, 'b'])).toMatchObject({
      values: range(1000),
      gaps: [{ onsetSec: 5, durationSec: 0.01 }],
      annotations: [at(4, 'a'), at(6.01, 'b')],
      warnings: [RAMP, ...saying('jump 1 time')],
    });
  });

  it('shows lost samples as a gap, and samples that came late as none', async () => {
    expect(await withCues([run(0, 300), run(3.6, 300)], [5, 'a'])).toMatchObject({
      gaps: [{ onsetSec: 3, durationSec: 0.6 }],
      annotations: [at(5, 'a')],
    });
    const burst = eeg.samples(range(60).map(() => [3.6, 0]));
    expect((await read([eeg.header, run(0, 300), burst, run(3.6, 300)])).gaps).toEqual([]);
  });

  it('puts a marker at its sample when the amplifier runs slow', async () => {
    const slow = eeg.samples(range(500).map((i) => [i / 98, i]));
    expect(await withCues([slow], [400 / 98, 'a'])).toMatchObject({
      annotations: [at(4, 'a')],
      warnings: [RAMP, ...saying('98.00 Hz instead of 100')],
    });
  });

  it('warns of markers on another clock', async () => {
    expect((await withCues([run(1.7e9, 10)], [3000, 'a'])).warnings).toEqual(saying('"Cues" do not overlap'));
  });

  it('places numeric markers', async () => {
    const codes = xdfStream(3, { type: 'Markers', rateHz: 0, format: 'int32' });
    expect(
      (await read([eeg.header, codes.header, run(7, 100), codes.samples([[7.5, 12]])])).annotations,
    ).toMatchObject([at(0.5, '12')]);
  });
});
