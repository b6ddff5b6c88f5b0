import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ATHENA, blocksOf } from '../../../src-main/devices/muse/athena.ts';
import { CLASSIC } from '../../../src-main/devices/muse/classic.ts';
import { encodeCommand, ReplyReader } from '../../../src-main/devices/muse/control.ts';
import { range } from '../../../src-shared/numbers.ts';
import { knownUv } from '../../emulators/known-signal.js';
import {
  ATHENA_STEP_UV,
  athenaBlock,
  athenaEeg,
  athenaPacket,
  CLASSIC_STEP_UV,
  classicEeg,
  classicTelemetry,
  replyFragments,
  uuidOf,
} from '../../emulators/muse-packets.js';
import { dataPath, hasData } from '../../support/data.js';
import { collectingSink } from '../../support/devices.js';

const garbage = (maxLength) => fc.uint8Array({ maxLength, size: 'max' }).map((bytes) => Buffer.from(bytes));

/** Each notification is the number of its characteristic, its bytes, and its time of arrival. */
function decode(firmware, notifications) {
  const sink = collectingSink(4);
  const decoder = firmware.decoder(sink);
  for (const [number, bytes, atMs = 0] of notifications) decoder.add(uuidOf(number), bytes, atMs);
  decoder.flush();
  return sink;
}

function expectKnown({ channels }, sampleCount, stepUv, isLost = () => false) {
  channels.forEach((values, channel) => {
    expect(values).toHaveLength(sampleCount);
    const wrong = values.findIndex((value, sample) =>
      isLost(channel, sample)
        ? !Number.isNaN(value)
        : !(Math.abs(value - knownUv(channel, sample, 256)) <= stepUv / 2 + 1e-5),
    );
    expect({ channel, wrong }).toEqual({ channel, wrong: -1 });
  });
}

function readReplies(fragments) {
  const reader = new ReplyReader();
  return fragments.flatMap((bytes) => reader.add(bytes));
}

describe('control', () => {
  test('a command is framed by its length and a line feed', () => {
    expect(['d', 'p21'].map((text) => encodeCommand(text).toString('hex'))).toEqual(['02640a', '047032310a']);
  });

  const lengths = fc.array(fc.integer({ min: 1, max: 19 }), { minLength: 1 });
  const reply = fc.record({ hn: fc.string(), in: fc.constant({ a: '}' }), rc: fc.nat(255) });

  test('any split of the replies gives the same replies', async () => {
    await fc.assert(
      fc.property(fc.array(reply), lengths, (replies, split) => {
        expect(readReplies(replies.flatMap((each) => replyFragments(each, split)))).toEqual(replies);
      }),
    );
  });

  test('garbage, or a reply that lost its end, does not spoil the next', async () => {
    await fc.assert(
      fc.property(fc.array(garbage(20)), reply, (noise, next) => {
        const broken = replyFragments({ hn: 'Muse-1A2B', sn: '1031', rc: 0 }).slice(0, -1);
        expect(readReplies([...noise, ...broken, ...replyFragments(next)])).toEqual([next]);
      }),
    );
  });
});

describe('classic firmware', () => {
  const packet = (channel, number, first = 0) => [
    3 + channel,
    classicEeg(channel, number, first + number),
    (number + 1) * 46.875,
  ];
  const group = (number, first) => range(4).map((channel) => packet(channel, number, first));

  test('channels may come in any order, late, twice or not at all, across the counter’s wrap', async () => {
    const fate = fc.record({
      delay: fc.double({ min: 0, max: 2.9, noNaN: true }),
      copies: fc.constantFrom(0, 1, 1, 1, 1, 2),
    });
    const fates = fc.array(fc.tuple(fate, fate, fate, fate), { minLength: 20, maxLength: 20 });
    await fc.assert(
      fc.property(fates, fc.integer({ min: 65516, max: 65535 }), (groups, first) => {
        const middle = groups
          .flatMap((channels, index) =>
            channels.flatMap(({ delay, copies }, channel) =>
              range(copies).map(() => ({ at: index + delay, sent: packet(channel, index + 1, first) })),
            ),
          )
          .sort((a, b) => a.at - b.at);
        const sink = decode(CLASSIC, [
          ...group(0, first),
          ...middle.map(({ sent }) => sent),
          ...group(21, first),
        ]);
        const isLost = (channel, sample) => groups[Math.floor(sample / 12) - 1]?.[channel].copies === 0;
        expectKnown(sink, 22 * 12, CLASSIC_STEP_UV, isLost);
      }),
    );
  });

  test('whole groups that are missing make a gap of their length', () => {
    const sink = decode(
      CLASSIC,
      [...range(10), ...range(10).map((i) => 15 + i)].flatMap((number) => group(number, 65524)),
    );
    expect(sink.gaps).toMatchObject([{ startSample: 120, sampleCount: 60 }]);
    expectKnown(sink, 300, CLASSIC_STEP_UV, (_, sample) => sample >= 120 && sample < 180);
  });

  test('a packet with a wrong length or counter costs only its own samples', async () => {
    const wrongCounter = fc.integer({ min: 100, max: 65000 }).map((counter) => classicEeg(1, 5, counter));
    const wrongLength = garbage(40).filter(({ length }) => length !== 20);
    await fc.assert(
      fc.property(fc.oneof(wrongCounter, wrongLength), (bytes) => {
        const packets = range(20).flatMap((number) => group(number));
        packets[4 * 5 + 1][1] = bytes;
        const sink = decode(CLASSIC, packets);
        expectKnown(sink, 240, CLASSIC_STEP_UV, (channel, i) => channel === 1 && Math.floor(i / 12) === 5);
      }),
    );
  });

  test('a battery beyond 100%, or cut short, is not reported', () => {
    const packets = [classicTelemetry(0, 120), Buffer.alloc(3), classicTelemetry(1, 7.25)];
    const sink = decode(
      CLASSIC,
      packets.map((bytes) => [0x0b, bytes]),
    );
    expect(sink.reports).toEqual([{ batteryPercent: 7.25 }]);
  });
});

describe('Athena firmware', () => {
  const notification = (blocks, lastNumber) => [0x13, athenaPacket(0, blocks), (lastNumber + 1) * 15.625];
  const single = (number) => notification([athenaEeg(number)], number);

  test('any division into packets and notifications gives the same samples, across the wrap', async () => {
    const division = fc.array(fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 1, maxLength: 3 }));
    await fc.assert(
      fc.property(division, (notifications) => {
        let count = 0;
        const next = () => athenaEeg(count, 250 + count++);
        const sent = notifications.map((sizes) => {
          const other = athenaBlock(0x53, 0, Buffer.alloc(24, 0x11));
          const packets = sizes.map((size) => athenaPacket(0, [other, ...range(size).map(next)]));
          return [0x13, Buffer.concat(packets), count * 15.625];
        });
        expectKnown(decode(ATHENA, sent), 4 * count, ATHENA_STEP_UV);
      }),
    );
  });

  test('blocks out of order are put back', () => {
    expectKnown(decode(ATHENA, [0, 2, 1, 3, 6, 4, 5, 7].map(single)), 32, ATHENA_STEP_UV);
  });

  test.each([5, 256, 300, 1030])('a loss of %i blocks keeps later samples in their place', (lostCount) => {
    const numbers = [...range(100), ...range(100).map((i) => 100 + lostCount + i)];
    const isLost = (_, sample) => sample >= 400 && sample < 400 + 4 * lostCount;
    expectKnown(decode(ATHENA, numbers.map(single)), 800 + 4 * lostCount, ATHENA_STEP_UV, isLost);
  });

  test('an unknown tag or a cut costs the rest of its packet and no more', () => {
    const unknown = athenaPacket(0, [athenaEeg(0), athenaBlock(0x77, 0, Buffer.alloc(28)), athenaEeg(1)]);
    const cut = athenaPacket(1, [athenaEeg(2), athenaEeg(3)]).subarray(0, -1);
    const sink = decode(ATHENA, [[0x13, Buffer.concat([unknown, cut]), 62.5], ...[4, 5, 6, 7].map(single)]);
    expectKnown(sink, 32, ATHENA_STEP_UV, (_, sample) => [1, 3].includes(sample >> 2));
  });

  test('the long battery block takes the rest of its packet', () => {
    const payload = Buffer.concat([Buffer.from([0x80, 0x32]), athenaEeg(0)]);
    const sink = decode(ATHENA, [notification([athenaBlock(0x88, 0, payload)], 0)]);
    expect([sink.reports, sink.channels[0]]).toEqual([[{ batteryPercent: 50.5 }], []]);
  });
});

test.each([
  ['classic', CLASSIC, fc.tuple(fc.constantFrom(3, 4, 5, 6, 0x0b), garbage(21))],
  [
    'Athena',
    ATHENA,
    fc
      .tuple(fc.constantFrom(0x11, 0x12, 0x88, 0x98), garbage(240), fc.nat(255))
      .map(([tag, bytes, length]) => [0x13, Buffer.from([length, ...Buffer.alloc(8), tag, ...bytes])]),
  ],
])(
  'garbage never throws in the %s decoder, or gives a value out of range',
  async (_, firmware, notification) => {
    await fc.assert(
      fc.property(fc.array(notification, { maxLength: 60, size: 'max' }), (notifications) => {
        const [lowest, highest] = firmware.rangeUv.map(Math.fround);
        const values = decode(firmware, notifications).channels.flat();
        expect(values.filter((value) => value < lowest || value > highest)).toEqual([]);
      }),
    );
  },
);

describe.skipIf(!hasData)('captures', () => {
  const textOf = (path) => readFileSync(dataPath('captures', path), 'utf8').trim();
  const fromHex = (hex) => Buffer.from(hex, 'hex');

  test('the replies of a Muse 2016, with their stale bytes', () => {
    expect(readReplies(textOf('muse-classic/control_replies.hex').split('\n').map(fromHex))).toEqual([
      {
        ap: 'headset',
        sp: 'RevE',
        tp: 'consumer',
        hw: '2.1',
        bn: 27,
        fw: '1.2.13',
        bl: '1.2.3',
        pv: 1,
        rc: 0,
      },
      { rc: 0 },
    ]);
  });

  test('the test vectors of muse-js', () => {
    const { eegPayloadWithoutCounter: eeg, telemetry } = JSON.parse(
      textOf('muse-classic/muse-js_vectors.json'),
    );
    const sink = decode(CLASSIC, [
      [0x04, fromHex(`0001${eeg.hex}`)],
      [0x0b, fromHex(telemetry.hex)],
    ]);
    expect(sink.channels[1]).toEqual(eeg.counts.map((count) => (count - 2048) * CLASSIC_STEP_UV));
    expect(sink.reports).toEqual([{ batteryPercent: telemetry.batteryPercent }]);
  });

  test.each([
    {
      file: 'eeg4_battery_58_27_first100.tsv',
      tags: { 11: 465, 47: 126, 53: 37, 98: 6 },
      sampleCount: 1860,
      counts: [
        [8192, 8192, 8191, 8191],
        [8051, 8100, 8231, 8325],
        [8525, 8269, 7890, 7838],
        [7928, 8666, 8770, 8565],
      ],
      batteryWord: 14918,
    },
    {
      file: 'eeg8_p1041_first100.tsv',
      tags: { 12: 367, 36: 168, 47: 50, 53: 14, 98: 1 },
      sampleCount: 734,
      counts: [
        [16383, 16383, 0, 0],
        [10481, 10995, 5453, 3274],
      ],
      batteryWord: 20537,
    },
  ])('an Athena’s $file, at its times of arrival', ({ file, tags, sampleCount, counts, batteryWord }) => {
    const notifications = textOf(`muse-athena/${file}`)
      .split('\n')
      .map((line) => line.split('\t'))
      .map(([time, , hex]) => [0x13, fromHex(hex), Date.parse(time)]);
    const found = {};
    for (const { tag } of notifications.flatMap(([, bytes]) => [...blocksOf(bytes)]))
      found[tag.toString(16)] = (found[tag.toString(16)] ?? 0) + 1;
    expect(found).toEqual(tags);

    const { channels, gaps, reports } = decode(ATHENA, notifications);
    expect([channels[0].length, gaps]).toEqual([sampleCount, []]);
    expect(counts.map((_, sample) => channels.map((values) => values[sample]))).toEqual(
      counts.map((row) => row.map((count) => expect.closeTo((count - 8192) * ATHENA_STEP_UV, 3))),
    );
    expect(reports[0]).toEqual({ batteryPercent: batteryWord / 256 });
  });
});
