import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eegColumns, reportOf } from '../../../src-main/devices/emotiv/columns.ts';
import { redact } from '../../../src-main/devices/emotiv/redact.ts';
import { FILLED_IN, SampleOrder } from '../../../src-main/devices/emotiv/sample-order.ts';
import { range } from '../../../src-shared/numbers.ts';
import { dataPath, hasData } from '../../support/data.js';
import { collectingSink } from '../../support/devices.js';

const UNIX_MS = 1.6e12;

/** Plays samples whose value is their number. `change` alters each one, or its `arrivalMs`. */
function play({ rateHz = 128, cycle = 128, first = 0, drift = 0 }, numbers, change = () => ({})) {
  const sink = collectingSink(1);
  const order = new SampleOrder(rateHz, sink);
  for (const number of numbers) {
    const ms = ((1000 * number) / rateHz) * (1 + drift);
    const plain = {
      counter: (first + number) % cycle,
      timeMs: UNIX_MS + ms,
      valuesUv: [number],
      arrivalMs: ms,
    };
    const { arrivalMs, ...sample } = { ...plain, ...change(number, plain) };
    order.add(sample, arrivalMs);
  }
  order.flush();
  return { values: sink.channels[0], gaps: sink.gaps };
}

const without = (count, isLost) => range(count).map((number) => (isLost(number) ? NaN : number));
const present = (values) => values.filter((value) => !Number.isNaN(value));

const streams = fc
  .tuple(
    fc.constantFrom([128, 128], [128, 129], [128, 256], [256, 128], [256, 256], [256, 257], [128, 65536]),
    fc.nat(256),
    fc.constantFrom(-0.007, 0, 0.007),
  )
  .map(([[rateHz, cycle], first, drift]) => ({ rateHz, cycle, first: first % (rateHz + 1), drift }));

describe('losses', () => {
  test('none come from jitter in the stamps or from bursts, wherever the counter wraps', async () => {
    const jitters = fc.array(fc.nat(150), { minLength: 1, maxLength: 50 });
    await fc.assert(
      fc.property(streams, jitters, fc.integer({ min: 1, max: 3000 }), (stream, jitterMs, burstMs) => {
        const { values, gaps } = play(stream, range(900), (number, { timeMs, arrivalMs }) => ({
          timeMs: timeMs + jitterMs[number % jitterMs.length],
          arrivalMs: Math.ceil((arrivalMs + 150) / burstMs) * burstMs,
        }));
        expect(gaps).toEqual([]);
        expect(values).toEqual(range(900));
      }),
    );
  });

  test('any length is found to the sample, whole cycles too', async () => {
    const lengths = fc.oneof(fc.integer({ min: 1, max: 900 }), fc.constantFrom(127, 128, 129, 256, 257, 258));
    await fc.assert(
      fc.property(streams, fc.integer({ min: 260, max: 500 }), lengths, (stream, from, length) => {
        fc.pre(stream.cycle < 1000);
        const expected = without(from + length + 300, (number) => number >= from && number < from + length);
        const jitter = (number, { timeMs }) => ({ timeMs: timeMs + ((number * 37) % 40) });
        expect(play(stream, present(expected), jitter).values).toEqual(expected);
      }),
    );
  });

  test('one that is still being judged when the cycle grows keeps its length', () => {
    const expected = without(900, (number) => number >= 20 && number < 376);
    expect(play({ rateHz: 256, cycle: 256 }, present(expected)).values).toEqual(expected);
  });

  test('swapped and repeated samples are put right', async () => {
    await fc.assert(
      fc.property(streams, fc.integer({ min: 260, max: 550 }), (stream, at) => {
        fc.pre(stream.cycle < 1000);
        const numbers = range(600).toSpliced(at, 2, at + 1, at, at);
        expect(play(stream, numbers)).toEqual({ values: range(600), gaps: [] });
      }),
    );
  });

  test.each([60, 128, 200, 4e9])('a stray counter of %i costs one sample', (counter) => {
    const { values } = play({}, range(600), (number) => (number === 150 ? { counter } : {}));
    expect(values).toEqual(without(600, (number) => number === 150));
  });

  test('a stray first counter does not set the cycle', () => {
    const { values } = play({}, range(600), (number) => (number === 0 ? { counter: 200 } : {}));
    expect(values).toEqual(range(600).slice(1));
  });

  test.each([700, 3.6e6, -700, -3.6e6])('setting the clock by %i ms is none, and hides none', (stepMs) => {
    const expected = without(1500, (number) => number >= 800 && number < 1100);
    const { values } = play({}, present(expected), (number, { timeMs }) => ({
      timeMs: timeMs + (number >= 300 ? stepMs : 0),
    }));
    expect(values).toEqual(expected);
  });

  test('stamps that stall and catch up are none', () => {
    const stall = (number, { timeMs, arrivalMs }) =>
      number >= 256 && number < 384 ? { timeMs: UNIX_MS + 3000, arrivalMs: 3000 } : { timeMs, arrivalMs };
    expect(play({}, range(600), stall)).toEqual({ values: range(600), gaps: [] });
  });

  test('a run of interpolated samples is one gap, also at the end', () => {
    const isLost = (number) => (number >= 120 && number < 140) || number >= 297;
    const { values, gaps } = play({ cycle: 129 }, range(300), (number) =>
      isLost(number) ? { valuesUv: null } : {},
    );
    expect(values).toEqual(without(300, isLost));
    expect(gaps).toEqual([
      { startSample: 120, sampleCount: 20, reason: FILLED_IN },
      { startSample: 297, sampleCount: 3, reason: FILLED_IN },
    ]);
  });

  test('wild counters and stamps never claim far more time than has passed', async () => {
    const counter = fc.oneof(fc.nat(300), fc.nat(), fc.constantFrom(2e9, 2e9 + 1, 2e9 + 2));
    const wild = fc.record({ counter, timeMs: fc.double({ noNaN: true, noDefaultInfinity: true }) });
    await fc.assert(
      fc.property(fc.array(wild, { maxLength: 60, size: 'max' }), (samples) => {
        let lostCount = 0;
        const order = new SampleOrder(128, { samples() {}, lost: (count) => (lostCount += count) });
        samples.forEach((sample, number) => order.add({ ...sample, valuesUv: [0] }, 8 * number));
        order.flush();
        expect(lostCount).toBeLessThanOrEqual(160 * samples.length);
      }),
    );
  });
});

describe('columns', () => {
  test('are found by name, in any order', async () => {
    const row = { COUNTER: 9, INTERPOLATED: 0, AF3: 4100.5, Pz: 4300.25, RAW_CQ: 700, MARKERS: [] };
    await fc.assert(
      fc.property(fc.shuffledSubarray(Object.keys(row), { minLength: 6 }), (cols) => {
        const { channels, read } = eegColumns(cols);
        expect(channels.toSorted()).toEqual(['AF3', 'Pz']);
        expect(read({ eeg: cols.map((name) => row[name]), time: 2 })).toEqual({
          counter: 9,
          timeMs: 2000,
          valuesUv: channels.map((name) => row[name]),
        });
      }),
    );
  });

  test('must hold a counter and an electrode', () => {
    for (const cols of [[], ['COUNTER', 7], ['AF3']])
      expect(() => eegColumns(cols)).toThrow(/cannot read. Update/);
  });

  test('a row that is not whole is no sample', () => {
    const { read } = eegColumns(['COUNTER', 'AF3']);
    for (const eeg of [null, [1], [1, 2, 3], [-1, 2], [1.5, 2], ['1', 2], [1, null], [1, '2'], [1, 1e300]])
      expect(read({ eeg, time: 1 })).toBeNull();
    for (const time of [undefined, '1', 1e308]) expect(read({ eeg: [1, 2], time })).toBeNull();
  });

  test('a status gives only what makes sense', () => {
    const cols = ['Battery', 'Signal', ['AF3', 'T7', 'Pz', 'OVERALL']];
    expect(reportOf(cols, [3, 1, [9, 2, null, 4]])).toEqual({ batteryPercent: 75, contact: { T7: 'fair' } });
    expect(reportOf([...cols, 'BatteryPercent'], [-1, 1, 'x', 101])).toEqual({});
  });
});

describe('redacting', () => {
  test('hides a secret of any length, and keeps the words around it', async () => {
    await fc.assert(
      fc.property(fc.stringMatching(/^[A-Z0-9$*+]{1,130}$/, { size: 'max' }), (secret) => {
        expect(redact(`bad "${secret}"\nagain`, [secret])).toBe('bad "[hidden]" again');
      }),
    );
  });

  test('hides a token that it was never told, and shortens', () => {
    expect(redact(`Token ${'aB3'.repeat(20)}.xyz expired.`, [])).toBe('Token [hidden] expired.');
    expect(redact('word '.repeat(9000), [])).toHaveLength(400);
  });
});

describe.skipIf(!hasData)('real data', () => {
  const linesOf = (...path) =>
    readFileSync(dataPath(...path), 'utf8')
      .trim()
      .split(/\r?\n/);

  test('the capture gives its listed values', () => {
    const [reply, ...messages] = linesOf('captures', 'cortex', 'subscribe_and_eeg.jsonl').map((line) =>
      JSON.parse(line),
    );
    const { channels, read } = eegColumns(reply.result.success[0].cols);
    const sink = collectingSink(2);
    const order = new SampleOrder(128, sink);
    for (const message of messages) order.add(read(message), 0);
    expect(channels).toEqual(['T7', 'T8']);
    expect(messages.map((message) => read(message).counter)).toEqual([4, 5, 6, 7]);
    expect(sink.channels).toEqual([
      [4222.476, 4220.571, 4219.143, 4218.667].map(Math.fround),
      [4202.952, 4204.857, 4207.238, 4198.667].map(Math.fround),
    ]);
  });

  test('the counters and stamps of an EPOC+, which runs 0.7% slow, show only the samples taken out', () => {
    const rows = linesOf('samples', 'emotiv', 'emotivpro-v2-epocplus.md.pm.bp.csv')
      .slice(2)
      .map((line) => line.split(',', 4).map(Number));
    const isLost = (number) => number >= 1000 && number < 1384;
    const { values } = play({}, present(without(2025, isLost)), (number) => {
      const [timeSec, counter, , valueUv] = rows[number];
      return { counter, timeMs: 1000 * timeSec, arrivalMs: 1000 * timeSec, valuesUv: [valueUv] };
    });
    expect(values).toEqual(rows.map((row, number) => (isLost(number) ? NaN : Math.fround(row[3]))));
  });
});
