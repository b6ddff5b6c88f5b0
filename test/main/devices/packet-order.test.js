import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { PacketOrder } from '../../../src-main/devices/packet-order.ts';
import { range } from '../../../src-shared/numbers.ts';
import { collectingSink } from '../../support/devices.js';

const CYTON = { sampleRateHz: 250, samplesPerPacket: 1, counterCycle: 256 };
const MUSE = { sampleRateHz: 256, samplesPerPacket: 12, counterCycle: 65536 };

const periodMs = ({ sampleRateHz, samplesPerPacket }) => (1000 * samplesPerPacket) / sampleRateHz;

/** Packets whose samples are their own number. */
function packets(stream, count, { drift = 0, firstCounter = 0 } = {}) {
  return range(count).map((number) => ({
    number,
    counter: (firstCounter + number) % stream.counterCycle,
    atMs: (number + 1) * periodMs(stream) * (1 + drift),
  }));
}

function receive(stream, arrivals) {
  const sink = collectingSink(1);
  const order = new PacketOrder(stream, sink);
  for (const { number, counter, atMs } of arrivals)
    order.add(counter, [new Float32Array(stream.samplesPerPacket).fill(number)], atMs);
  return { ...sink, numbers: sink.channels[0].filter((_, sample) => sample % stream.samplesPerPacket === 0) };
}

const inBursts = (arrivals, burstMs) =>
  arrivals.map((packet) => ({ ...packet, atMs: Math.ceil(packet.atMs / burstMs) * burstMs }));

test('every packet keeps its place through losses of any length, bursts, drift and counter wrap', async () => {
  await fc.assert(
    fc.property(
      fc.constantFrom(CYTON, { ...CYTON, isInOrder: true }, MUSE),
      fc.constantFrom(-0.007, 0, 0.007),
      fc.constantFrom(1, 16, 120, 500),
      fc.array(fc.oneof(fc.integer({ min: 1, max: 1500 }), fc.constantFrom(250, 255, 256, 257, 512)), {
        maxLength: 3,
      }),
      (stream, drift, burstMs, losses) => {
        const kept = Math.ceil(6000 / periodMs(stream));
        const isKept = [...losses, 0].flatMap((lost) => [
          ...new Array(kept).fill(true),
          ...new Array(lost).fill(false),
        ]);
        const sent = packets(stream, isKept.length, { drift, firstCounter: stream.counterCycle - 20 });
        const { numbers } = receive(
          stream,
          inBursts(
            sent.filter(({ number }) => isKept[number]),
            burstMs,
          ),
        );
        expect(numbers).toEqual(isKept.map((is, number) => (is ? number : NaN)));
      },
    ),
    { numRuns: 60 },
  );
});

test('every loss around one and two cycles of the counter is exact', () => {
  for (const lost of [256, 512].flatMap((cycle) => range(24).map((offset) => cycle - 12 + offset))) {
    const expected = range(1500).map((number) => (number < 500 || number >= 500 + lost ? number : NaN));
    const arrivals = packets(CYTON, 1500).filter(({ number }) => !Number.isNaN(expected[number]));
    expect(receive(CYTON, arrivals).numbers).toEqual(expected);
  }
});

test.each([700, 1024, 3072])('a stall of %i ms whose backlog arrives is no gap', (stallMs) => {
  const arrivals = packets(CYTON, 2500).map((packet) =>
    packet.atMs > 3000 && packet.atMs < 3000 + stallMs ? { ...packet, atMs: 3000 + stallMs } : packet,
  );
  expect(receive(CYTON, arrivals).numbers).toEqual(range(2500));
});

test('a backlog that drains slowly is no gap', () => {
  const arrivals = packets(MUSE, 400).map((packet) =>
    packet.atMs < 3000 ? packet : { ...packet, atMs: Math.max(packet.atMs, 5000 + (packet.atMs - 3000) / 2) },
  );
  expect(receive(MUSE, arrivals).numbers).toEqual(range(400));
});

test('when a buffer overflows in a stall, the gap follows the backlog', () => {
  const isLost = (number) => number >= 850 && number < 1500;
  const arrivals = packets(CYTON, 2500)
    .filter(({ number }) => !isLost(number))
    .map((packet) => (packet.number >= 750 ? { ...packet, atMs: Math.max(packet.atMs, 6000) } : packet));
  expect(receive(CYTON, arrivals).numbers).toEqual(
    range(2500).map((number) => (isLost(number) ? NaN : number)),
  );
});

test('swapped and doubled packets come out once and in order', async () => {
  await fc.assert(
    fc.property(
      fc.constantFrom(CYTON, MUSE),
      fc.uniqueArray(fc.integer({ min: 1, max: 90 })),
      (stream, places) => {
        const sent = packets(stream, 600);
        const arrivals = sent.map((packet) => [packet]);
        for (const at of places.map((place) => 6 * place)) {
          [arrivals[at], arrivals[at + 2]] = [[sent[at + 2]], [sent[at], sent[at + 1]]];
        }
        const timed = arrivals.flatMap((own, slot) =>
          own.map((packet) => ({ ...packet, atMs: sent[slot].atMs + 2 * periodMs(stream) })),
        );
        expect(receive(stream, timed).numbers).toEqual(range(600));
      },
    ),
  );
});

test.each([20, 100, 200])('a counter that is corrupt by %i costs its own packet and no more', (error) => {
  const arrivals = packets(CYTON, 1000).map((packet) =>
    packet.number === 400 ? { ...packet, counter: (packet.counter + error) % 256 } : packet,
  );
  expect(receive(CYTON, arrivals).numbers).toEqual(range(1000).with(400, NaN));
});

test('a counter that starts afresh is measured by time, not taken for a long loss', () => {
  const arrivals = packets(MUSE, 300)
    .filter(({ number }) => number < 100 || number >= 110)
    .map((packet) => (packet.number >= 110 ? { ...packet, counter: packet.number - 110 } : packet));
  const { numbers, gaps } = receive(MUSE, arrivals);
  expect(gaps).toEqual([{ startSample: 1200, sampleCount: 120, reason: 'The headset began to count again' }]);
  expect(numbers.slice(110)).toEqual(range(300).slice(110));
});

test('silence that the counter hides is measured by time', () => {
  const arrivals = packets(MUSE, 400)
    .filter(({ number }) => number < 100 || number >= 200)
    .map((packet, counter) => ({ ...packet, counter }));
  expect(receive(MUSE, arrivals).gaps).toMatchObject([{ startSample: 1200, sampleCount: 1200 }]);
});

test.each([2, 5, 40, 200])(
  'a Cyton that counts from 0 again at %i leaves a gap of the time that passed',
  (at) => {
    for (const lost of [0, 150, 400]) {
      const first = 512 + at;
      const isLost = (number) => number >= first && number < first + lost;
      const arrivals = packets(CYTON, 1500)
        .filter(({ number }) => !isLost(number))
        .map((packet, index) => (index >= first ? { ...packet, counter: (index - first) % 256 } : packet));
      const { numbers, gaps } = receive({ ...CYTON, isInOrder: true }, arrivals);
      expect(gaps).toEqual([
        { startSample: first, sampleCount: lost, reason: 'The headset began to count again' },
      ]);
      expect(numbers).toEqual(range(1500).map((number) => (isLost(number) ? NaN : number)));
    }
  },
);
