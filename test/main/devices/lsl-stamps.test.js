import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { CLOCK_JUMPED, StampOrder } from '../../../src-main/devices/lsl/stamp-order.ts';
import { range, sum } from '../../../src-shared/numbers.ts';

const RATE_HZ = 250;

/**
 * Plays an outlet that sends chunks. `delaySec(chunk)` is how late one is sent, and
 * `stamp({ measuredSec, sentSec, fromEnd })` gives a sample's stamp. Returns the gaps as [start, count].
 */
function play({
  seconds = 20,
  chunkSamples = 10,
  drift = 0,
  speed = 1,
  delaySec = () => 0,
  isLost = () => false,
  stamp,
}) {
  const [gaps, reasons, sent, received] = [[], [], [], []];
  let position = 0;
  const order = new StampOrder(RATE_HZ, {
    samples(samples) {
      position += samples.length;
      for (const { number } of samples) received.push(number);
    },
    lost(count, reason) {
      gaps.push([position, count]);
      reasons.push(reason);
      position += count;
    },
  });
  const timeOf = (number) => (number * (1 + drift)) / RATE_HZ;
  let [sentSec, nowMs] = [0, 0];
  for (let chunk = 0; chunk * chunkSamples < seconds * RATE_HZ; chunk++) {
    const numbers = range(chunkSamples).map((i) => chunk * chunkSamples + i);
    sentSec = Math.max(sentSec, timeOf(numbers.at(-1)) / speed + delaySec(chunk));
    for (; nowMs + 20 < 1000 * sentSec; nowMs += 20) order.add([], nowMs);
    const samples = numbers
      .map((number, i) => ({
        number,
        stampSec: 5000 + stamp({ measuredSec: timeOf(number), sentSec, fromEnd: chunkSamples - 1 - i }),
      }))
      .filter(({ number }) => !isLost(number));
    sent.push(...samples.map(({ number }) => number));
    order.add(samples, nowMs);
  }
  order.flush();
  expect(received.join()).toBe(sent.join());
  return { gaps, reasons };
}

const byDevice = ({ measuredSec }) => measuredSec;
const byChunk = ({ sentSec }) => sentSec;
const backDated = ({ sentSec, fromEnd }) => sentSec - fromEnd / RATE_HZ;
const within = (spans) => (number) =>
  spans.some(([start, count]) => number >= start && number < start + count);

const drifts = fc.integer({ min: -10, max: 10 }).map((perMille) => perMille / 1000);
const links = fc.record({
  drift: drifts,
  chunkSamples: fc.integer({ min: 1, max: 125 }),
  stamp: fc.constantFrom(byChunk, backDated),
  delaySec: fc
    .tuple(
      fc.constantFrom(0, 0.001, 0.01, 0.08),
      fc.noBias(fc.array(fc.nat(1000), { minLength: 61, maxLength: 61 })),
    )
    .map(
      ([jitterSec, draws]) =>
        (chunk) =>
          (jitterSec * draws[chunk % draws.length]) / 1000,
    ),
});

test('with the device’s own stamps every loss is exact, however the samples are chunked', async () => {
  const counts = fc.array(fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 900 })), {
    maxLength: 4,
  });
  await fc.assert(
    fc.property(
      counts,
      drifts,
      fc.integer({ min: 1, max: 125 }),
      fc.constantFrom(1, 25),
      (counts, drift, chunkSamples, speed) => {
        const spans = counts.map((count, index) => [800 + 20 * index + sum(counts.slice(0, index)), count]);
        expect(play({ stamp: byDevice, drift, chunkSamples, speed, isLost: within(spans) }).gaps).toEqual(
          spans,
        );
      },
    ),
  );
});

test('jitter, stamping by chunk and drift make no gap', async () => {
  await fc.assert(fc.property(links, (link) => void expect(play(link).gaps).toEqual([])));
});

test('a long loss among such stamps is found, to within the jitter', async () => {
  await fc.assert(
    fc.property(links, (link) => {
      const span = [2000, 500].map((count) => link.chunkSamples * Math.ceil(count / link.chunkSamples));
      const { gaps } = play({ ...link, isLost: within([span]) });
      expect(gaps).toEqual([[span[0], expect.any(Number)]]);
      expect(Math.abs(gaps[0][1] - span[1])).toBeLessThanOrEqual(0.1 * RATE_HZ);
    }),
  );
});

test.each([
  ['by chunk', byChunk],
  ['back-dated', backDated],
])('an outlet that stalls and catches up, stamping %s, has lost nothing', (_, stamp) => {
  // The backlog leaves at five times the rate.
  const delaySec = (chunk) => (chunk >= 200 ? Math.max(0, 1.5 - (chunk - 200) * 0.032) : 0);
  expect(play({ stamp, delaySec }).gaps).toEqual([]);
});

test('one late chunk is no loss, though the next is long in coming', () => {
  expect(
    play({ stamp: backDated, chunkSamples: 125, delaySec: (chunk) => (chunk === 20 ? 0.1 : 0) }).gaps,
  ).toEqual([]);
});

test('an outlet that runs fast and stamps as it sends makes no gap', () => {
  expect(
    play({ stamp: backDated, speed: 25, delaySec: (chunk) => (chunk % 50 === 9 ? 0.2 : 0) }).gaps,
  ).toEqual([]);
});

test('a clock that is set makes a break at most, not an hour of loss', () => {
  const setBy = (stepSec) =>
    play({ stamp: ({ measuredSec }) => measuredSec + (measuredSec >= 10 ? stepSec : 0) });
  expect(setBy(3600)).toEqual({ gaps: [[2500, 0]], reasons: [CLOCK_JUMPED] });
  expect(setBy(-3600).gaps).toEqual([]);
});

test('stamps in milliseconds are soon ignored', () => {
  const { gaps } = play({ stamp: ({ measuredSec }) => 1000 * measuredSec });
  expect(gaps.length).toBeLessThanOrEqual(4);
});

test('any stamps leave the samples in order, and claim no more loss than there was time for', async () => {
  await fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.double(), fc.integer({ min: -5, max: 5 })), { minLength: 1 }),
      (stamps) => {
        let count = 0;
        const lost = play({ seconds: 4, stamp: () => stamps[count++ % stamps.length] }).gaps.map(
          (gap) => gap[1],
        );
        expect(lost.filter((samples) => !Number.isInteger(samples) || samples < 0)).toEqual([]);
        expect(sum(lost)).toBeLessThanOrEqual(13 * RATE_HZ);
      },
    ),
  );
});
