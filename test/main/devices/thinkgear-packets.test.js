import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SampleOrder } from '../../../src-main/devices/serial/sample-order.ts';
import { PacketParser } from '../../../src-main/devices/thinkgear/packets.ts';
import { SampleCounter, STREAM } from '../../../src-main/devices/thinkgear/sample-counter.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { rawPacket, summaryPacket, thinkGearPacket } from '../../emulators/thinkgear.js';
import { dataPath, hasData } from '../../support/data.js';
import { collectingSink } from '../../support/devices.js';
import { cuts, parseInPieces } from './serial-support.js';

const STEP_UV = 0.2197265625;
const ofKind = (readings, wanted) => readings.filter(({ kind }) => kind === wanted);

/** Takes `{ bytes, atMs }` in their order of arrival. */
function record(arrivals) {
  const sink = collectingSink(1);
  const [parser, counter] = [new PacketParser(), new SampleCounter()];
  const order = new SampleOrder(STREAM, sink);
  for (const { bytes, atMs } of arrivals) counter.count(parser.push(bytes), atMs, order);
  order.restart();
  return { gaps: sink.gaps, counts: sink.channels[0].map((uv) => uv / STEP_UV) };
}

/** Sample `n` holds `n` counts. `summaries` gives the poor-signal figure that follows a sample, if any does. */
function stream(sampleCount, summaries = (n) => (n % 512 === 511 ? 0 : undefined)) {
  return range(sampleCount).map((n) => ({
    bytes: Buffer.concat([
      rawPacket(n),
      ...(summaries(n) === undefined ? [] : [summaryPacket(summaries(n))]),
    ]),
    atMs: (1000 * n) / 512,
  }));
}

describe.skipIf(!hasData)('the capture', () => {
  const capture = () => readFileSync(dataPath('captures', 'thinkgear', 'baseline_first64k.bin'));

  test('gives its listed values', () => {
    const readings = new PacketParser().push(capture());
    const counts = ofKind(readings, 'raw').map(({ count }) => count);
    expect([readings.length, counts.length, sum(counts)]).toEqual([8136, 8120, 910788]);
    expect(counts.slice(0, 12)).toEqual([608, 585, 489, 114, -296, -99, 203, 295, 387, 310, -461, -2038]);
    expect(ofKind(readings, 'summary').map(({ poorSignal }) => poorSignal)).toEqual([
      ...Array(4).fill(80),
      ...Array(9).fill(200),
      ...Array(3).fill(0),
    ]);
  });

  test('has no gap at its short second, and begins at 133.59 µV', () => {
    const counter = new SampleCounter();
    const samples = [];
    for (const reading of new PacketParser().push(capture()))
      counter.count([reading], (1000 * samples.length) / 512, {
        add: (some) => samples.push(...some),
        timedLossCount: 0,
      });
    expect(samples.at(-1).counter).toBe(8119);
    expect(samples[0].valuesUv[0]).toBeCloseTo(133.59, 2);
  });
});

describe('packets', () => {
  const counts = fc.array(fc.integer({ min: -2048, max: 2047 }));

  test('any values and any split give the same counts', async () => {
    await fc.assert(
      fc.property(counts, cuts, (sent, at) => {
        const readings = parseInPieces(new PacketParser(), Buffer.concat(sent.map(rawPacket)), at);
        expect(readings).toEqual(sent.map((count) => ({ kind: 'raw', count })));
      }),
    );
  });

  test('noise and malformed payloads never throw or hide what follows, however they are split', async () => {
    const bytes = fc.array(fc.oneof(fc.constantFrom(0xaa, 0x55, 0x80, 2, 0xd4), fc.nat(255)), {
      maxLength: 9,
    });
    const noise = fc.array(fc.oneof(bytes.map(Buffer.from), bytes.map(thinkGearPacket)));
    await fc.assert(
      fc.property(noise, cuts, (parts, at) => {
        const all = Buffer.concat([...parts, ...range(30).map(rawPacket)]);
        const readings = parseInPieces(new PacketParser(), all, at);
        expect(readings).toEqual(new PacketParser().push(all));
        expect(readings.slice(-29)).toEqual(range(29).map((n) => ({ kind: 'raw', count: n + 1 })));
      }),
    );
  });

  // NeuroSky's ThinkGear Serial Stream Guide, "ThinkGear Packets".
  test('the guide’s rules hold: further sync bytes, payloads of 0 to 169 bytes, rows in any order, 16 bits', () => {
    const longest = [0x90, 163, ...Array(163).fill(0xaa), 0x80, 2, 0x80, 0];
    const bytes = Buffer.concat([
      Buffer.of(0xaa),
      thinkGearPacket([]),
      thinkGearPacket(longest),
      thinkGearPacket([5, 61, 4, 13, 2, 255]),
      rawPacket(32767),
    ]);
    expect(new PacketParser().push(bytes).slice(1)).toEqual([
      { kind: 'raw', count: -32768 },
      { kind: 'summary', poorSignal: 255 },
      { kind: 'raw', count: 32767 },
    ]);
    expect(record([{ bytes, atMs: 0 }])).toEqual({ gaps: [], counts: [-32768, 32767] });
    expect(
      new PacketParser().push(thinkGearPacket([0x90, 164, ...Array(164).fill(1), 0x80, 2, 0, 1])),
    ).toEqual([]);
  });

  test('unknown and extended rows are passed over', () => {
    const packet = thinkGearPacket([0x55, 0x80, 2, 1, 1, 0x16, 9, 0x90, 3, 0x80, 2, 2, 0x80, 2, 0x02, 0x60]);
    expect(new PacketParser().push(packet)).toEqual([{ kind: 'raw', count: 608 }]);
  });
});

describe('losses', () => {
  test('a corrupt sample is one lost sample, in its place', async () => {
    const flip = fc.integer({ min: 1, max: 255 });
    await fc.assert(
      fc.property(fc.integer({ min: 1, max: 20 }), fc.nat(7), flip, (broken, byte, bits) => {
        const arrivals = stream(60);
        arrivals[broken].bytes[byte] ^= bits;
        expect(record(arrivals).counts).toEqual(range(60).map((n) => (n === broken ? NaN : n)));
      }),
    );
  });

  test('a corrupt summary costs no sample', () => {
    const arrivals = stream(1600);
    arrivals[1023].bytes[20] ^= 1;
    expect(record(arrivals)).toEqual({ gaps: [], counts: range(1600) });
  });

  test('after a loss, short or long, later samples are back in their place', async () => {
    const lengths = fc.oneof(fc.integer({ min: 1, max: 460 }), fc.integer({ min: 520, max: 1500 }));
    await fc.assert(
      fc.property(fc.integer({ min: 600, max: 1100 }), lengths, (start, length) => {
        const { gaps, counts } = record(stream(3700).toSpliced(start, length));
        expect(gaps).toMatchObject([{ sampleCount: length }]);
        expect([counts.length, counts.at(-1)]).toEqual([3700, 3699]);
      }),
      { numRuns: 25 },
    );
  });

  test('every loss of about a second is found, and only once', () => {
    for (const start of [600, 1000])
      for (let length = 440; length <= 680; length += 8) {
        const { gaps, counts } = record(stream(3200).toSpliced(start, length));
        expect([gaps.map(({ sampleCount }) => sampleCount), counts.length]).toEqual([[length], 3200]);
      }
  });

  test('a stall that catches up is no gap', async () => {
    await fc.assert(
      fc.property(fc.integer({ min: 1100, max: 2100 }), fc.integer({ min: 50, max: 2500 }), (fromMs, ms) => {
        const arrivals = stream(3000).map(({ bytes, atMs }) => ({
          bytes,
          atMs: atMs < fromMs ? atMs : Math.max(atMs, fromMs + ms),
        }));
        expect(record(arrivals).gaps).toEqual([]);
      }),
      { numRuns: 15 },
    );
  });

  test.for([
    ['cut short on finding the skin', { 511: 200, 1000: 0, 1512: 0 }],
    ['cut short with no time missing', { 511: 0, 773: 0, 1285: 0 }],
    ['one sample too long', { 511: 0, 1024: 0, 1536: 0 }],
  ])('a second that is %s is no gap', ([, summaries]) => {
    expect(record(stream(1600, (n) => summaries[n]))).toEqual({ gaps: [], counts: range(1600) });
  });
});
