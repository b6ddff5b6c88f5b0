import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readBanner } from '../../../src-main/devices/cyton/board.ts';
import { impedanceKohm, OPEN_CIRCUIT_KOHM } from '../../../src-main/devices/cyton/impedance.ts';
import { DaisyParser, PacketParser } from '../../../src-main/devices/cyton/packets.ts';
import { SampleOrder } from '../../../src-main/devices/serial/sample-order.ts';
import { range } from '../../../src-shared/numbers.ts';
import { cytonPacket } from '../../emulators/cyton.js';
import { dataPath, hasData } from '../../support/data.js';
import { collectingSink } from '../../support/devices.js';
import { cuts, parseInPieces } from './serial-support.js';

const STEP_UV = 0.02235174446;
/** Every input of packet `n` holds `n` counts. */
const numbered = (n) => cytonPacket(n, Array(8).fill(n));
const countsOf = ({ valuesUv }) => valuesUv.map((uv) => Math.round(uv / STEP_UV));

function record(packets, daisy = false) {
  const sink = collectingSink(daisy ? 16 : 8);
  const parser = daisy ? new DaisyParser() : new PacketParser();
  const order = new SampleOrder({ sampleRateHz: daisy ? 125 : 250, counterCycle: daisy ? 128 : 256 }, sink);
  packets.forEach((packet, index) => order.add(parser.push(packet), 4 * index));
  order.restart();
  return sink.channels.map((values) => values.map((uv) => Math.round(uv / STEP_UV)));
}

describe.skipIf(!hasData)('captures', () => {
  const capture = (name) => readFileSync(dataPath('captures', 'cyton', name));

  test('sixteen packets give their listed microvolts', () => {
    const packets = new PacketParser().push(capture('stream_16samples.raw'));
    expect(packets.map(({ counter }) => counter)).toEqual(range(16));
    expect(packets[0].valuesUv.map((uv) => Number(uv.toFixed(2)))).toEqual([
      28473.82, -8073.81, -152962.2, -146362.51, 27582.52, 64907.45, -108447.29, 6221.03,
    ]);
  });

  test('an unframed tail gives no sample', () => {
    const packets = new PacketParser().push(capture('stream_with_bad_end.raw'));
    expect(packets.map(({ counter }) => counter)).toEqual(range(73));
  });

  test('the banner of 2014 is firmware 1 with no Daisy', () => {
    expect(readBanner(capture('reset_response.raw').toString())).toEqual({ hasDaisy: false, isV1: true });
  });
});

describe('packets', () => {
  const counts = fc.array(fc.integer({ min: -(2 ** 23), max: 2 ** 23 - 1 }), { minLength: 8, maxLength: 8 });

  test('any values, end byte and split give the same counts', async () => {
    const rows = fc.array(counts, { minLength: 2 });
    await fc.assert(
      fc.property(rows, fc.nat(255), fc.nat(6), cuts, (rows, first, kind, at) => {
        const bytes = Buffer.concat(rows.map((row, i) => cytonPacket(first + i, row, 0xc0 + kind)));
        expect(parseInPieces(new PacketParser(), bytes, at).map(countsOf)).toEqual(rows);
      }),
    );
  });

  test('noise between packets is passed over, however it is split', async () => {
    const noise = fc.uint8Array({ maxLength: 200, size: 'max' });
    await fc.assert(
      fc.property(noise, noise, cuts, (before, between, at) => {
        const parts = [before, ...[0, 1, 2].map(numbered), Buffer.of(0), between, ...[3, 4, 5].map(numbered)];
        const packets = parseInPieces(new PacketParser(), Buffer.concat(parts), at);
        expect(packets.map(countsOf)).toEqual(range(6).map((n) => Array(8).fill(n)));
      }),
    );
  });

  test('steady data that look like framing are not taken for it', () => {
    const row = [0xc0, 0xa00000 - 2 ** 24, 0, 0, 0, 0, 0, 0];
    const bytes = Buffer.concat(range(6).map((n) => cytonPacket(n, row))).subarray(1);
    expect(new PacketParser().push(bytes).map(countsOf)).toEqual(Array(5).fill(row));
  });

  test('a packet that lost bytes is one lost sample, also where the counter wraps', async () => {
    await fc.assert(
      fc.property(fc.integer({ min: 250, max: 260 }), fc.integer({ min: 1, max: 32 }), (broken, kept) => {
        const sent = range(30).map((i) => 240 + i);
        const [values] = record(sent.map((n) => numbered(n).subarray(0, n === broken ? kept : 33)));
        expect(values).toEqual(sent.map((n) => (n === broken ? NaN : n)));
      }),
    );
  });

  test('swapped packets are put back in order', async () => {
    await fc.assert(
      fc.property(fc.integer({ min: 2, max: 18 }), (at) => {
        const sent = range(20).map((i) => 245 + i);
        expect(record(sent.toSpliced(at, 2, sent[at + 1], sent[at]).map(numbered))[7]).toEqual(sent);
      }),
    );
  });

  test('the Daisy drops its first packet, and joins only neighbours', async () => {
    const missing = fc.uniqueArray(fc.integer({ min: 246, max: 266 }), { maxLength: 6 });
    await fc.assert(
      fc.property(missing, (lost) => {
        const sent = range(280).filter((n) => !lost.includes(n));
        const channels = record(sent.map(numbered), true);
        const upper = range(139)
          .map((i) => 2 * i + 2)
          .map((n) => (lost.includes(n) || lost.includes(n + 1) ? NaN : n));
        expect([channels[0], channels[15]]).toEqual([upper.map((n) => n + 1), upper]);
      }),
      { numRuns: 30 },
    );
  });
});

describe('impedance', () => {
  const wave = (hz, uv, i) => uv * Math.sin((2 * Math.PI * hz * i) / 250 + 1);

  test('offset, drift, alpha and hum do not count as resistance', () => {
    const values = range(64).map(
      (i) => 50_000 + 40 * i + wave(31.25, 6 * 12.2, i) + wave(10, 40, i) + wave(50, 100, i),
    );
    expect(Math.abs(impedanceKohm(values, 250) - 10)).toBeLessThan(0.2);
  });

  test('a railed input is an open circuit, and a short is not negative', () => {
    expect(impedanceKohm(Array(64).fill(-187_500), 250)).toBe(OPEN_CIRCUIT_KOHM);
    expect(impedanceKohm(Array(64).fill(100), 250)).toBe(0);
  });
});
