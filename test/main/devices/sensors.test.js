import * as fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cytonDriver } from '../../../src-main/devices/cyton/driver.ts';
import { chooseSensor, listSensors, sidesOf } from '../../../src-main/devices/lsl/sensors.ts';
import { museDriver } from '../../../src-main/devices/muse/driver.ts';
import { strapDriver } from '../../../src-main/devices/strap/driver.ts';
import { readMeasurement } from '../../../src-main/devices/strap/heart-rate.ts';
import { ecgDecoder } from '../../../src-main/devices/strap/polar.ts';
import { english } from '../../../src-shared/messages/wording.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/study/settings.ts';
import { startCyton } from '../../emulators/cyton.js';
import { compareWithKnown } from '../../emulators/known-signal.js';
import { PULSE_OFFSET } from '../../emulators/muse-packets.js';
import { startMuse } from '../../emulators/muse.js';
import { knownInterval, startStrap } from '../../emulators/strap.js';
import { collectingSink, contextFor } from '../../support/devices.js';
import { meetsDriverContract } from './contract.js';
import { hasSocat } from '../../emulators/pty.js';

const strap = strapDriver({ scanMs: 200, answerMs: 5000 });
const muse = museDriver({ scanMs: 200, answerMs: 1000, pauseMs: 10 });

async function connected(driver, emulator, settings) {
  onTestFinished(() => emulator.close());
  const connection = await driver.connect(
    emulator.deviceId.slice(driver.id.length + 1),
    contextFor({ ...emulator, settings }),
  );
  onTestFinished(() => connection.close());
  const sink = collectingSink(connection.headset.channels.length);
  connection.start(sink);
  const streamOf = async (wanted, count) => {
    const find = () => sink.streams.find(({ header }) => header.kind === wanted || header.unit === wanted);
    await expect.poll(find, { timeout: 30_000 }).toBeDefined();
    await find().reaches(count);
    return find();
  };
  return { connection, sink, streamOf };
}

meetsDriverContract('The ECG of a Polar H10', strap, startStrap);
meetsDriverContract('The pulse of a Muse', muse, (options) =>
  Object.assign(startMuse(options), {
    kind: 'ppg',
    channels: ['PPG ambient', 'PPG infrared', 'PPG red'],
    sampleRateHz: 64,
    toleranceUv: 0.5,
    offsetUv: PULSE_OFFSET,
  }),
);

describe('a chest strap', () => {
  test.each([
    ['004b', 75, []],
    ['104b00040002', 75, [1000, 500]],
    ['1f2c01e8030004', 300, [1000]],
    ['144b0004', NaN, []],
    ['124b0004', 75, [1000]],
    ['104b000407', 75, [1000]],
  ])('reads the measurement %s', (hex, bpm, intervalsMs) => {
    expect(readMeasurement(Buffer.from(hex, 'hex'))).toEqual({ bpm, intervalsMs });
  });

  test('is not thrown by any bytes', () => {
    const sink = {
      samples: ([values]) => expect(values.every(Number.isFinite)).toBe(true),
      lost: (count) => expect(count).toBeLessThan(130 * 5),
    };
    const decode = ecgDecoder(sink);
    let atMs = 0;
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 40, size: 'max' }), (bytes) => {
        expect(readMeasurement(Buffer.from(bytes))?.intervalsMs.length ?? 0).toBeLessThan(20);
        decode(Buffer.from([0, ...bytes.slice(0, 8), 0, ...bytes.slice(8)]), (atMs += 561));
      }),
      { seed: 20, numRuns: 300 },
    );
  });

  test('of any make is found by its service, and gives every interval and its battery', async () => {
    const emulator = startStrap({ isPolar: false, speed: 10 });
    const other = startMuse({ bindings: emulator.bluetoothBindings });
    onTestFinished(() => other.close());
    expect((await strap.scan(contextFor(emulator))).map(({ id }) => id)).toEqual(['strap:HRM-Dual:123']);
    const { sink, streamOf } = await connected(strap, emulator);
    const got = (await streamOf('intervals', 32 * 8)).channels[0]
      .filter(Boolean)
      .map((ms) => Math.round(1.024 * ms));
    expect(`,${Array.from({ length: 900 }, (_, beat) => knownInterval(beat))},`).toContain(`,${got},`);
    expect(sink.reports).toEqual([{ batteryPercent: 64 }]);
    expect(sink.streams.map(({ header }) => header.kind)).toEqual(['rate', 'intervals']);
  });

  test('starts an ECG again that the H10 stopped, and stops it on closing', async () => {
    const emulator = startStrap({ speed: 10 });
    const { connection, streamOf } = await connected(strap, emulator);
    const ecg = await streamOf('ecg', 100);
    emulator.stopByItself();
    await ecg.reaches(ecg.channels[0].length + 200);
    await connection.close();
    expect(emulator.requests.map((hex) => hex.slice(0, 4))).toEqual(['0200', '0200', '0300']);
  });

  test('keeps the beats of an H10 that refuses its ECG, and says why', async () => {
    const { connection, streamOf } = await connected(strap, startStrap({ speed: 10, status: 10 }));
    expect(connection.headset.warnings.map(english)).toEqual([
      expect.stringContaining('packets are too small'),
    ]);
    await streamOf('intervals', 32);
  });
});

describe('a Muse', () => {
  test('gives its motion in g and in degrees a second', async () => {
    const { streamOf } = await connected(muse, startMuse({ speed: 10 }));
    expect((await streamOf('g', 9)).channels.map(([first]) => first)).toEqual([0, -0.5, 1]);
    expect((await streamOf('°/s', 9)).channels[2][0]).toBeCloseTo(-7.4768, 4);
  });

  test('of the Athena kind gives its optics', async () => {
    const { streamOf } = await connected(muse, startMuse({ model: 'athena', speed: 10 }));
    const { stretches, worstErrorUv } = compareWithKnown((await streamOf('ppg', 128)).channels, {
      sampleRateHz: 64,
      toleranceUv: 0.5,
      offsetUv: PULSE_OFFSET,
    });
    expect([stretches.length, worstErrorUv <= 0.5]).toEqual([1, true]);
  });

  test.each([
    ['has no pulse sensor', { without: [0x0f, 0x10, 0x11] }, {}, 0],
    ['is set not to use it', {}, { musePulse: false }, 0],
    ['refuses it', { refuses: ['p51'] }, {}, 1],
  ])('records EEG alone if it %s', async (_, options, settings, warningCount) => {
    const emulator = startMuse({ speed: 10, ...options });
    const { connection, sink } = await connected(muse, emulator, settings);
    await sink.reaches(256);
    expect([emulator.preset, connection.headset.warnings.length]).toEqual(['p21', warningCount]);
    expect(sink.streams.map(({ header }) => header.kind)).not.toContain('ppg');
  });
});

test.skipIf(!hasSocat)(
  'an input of a Cyton that is named ECG is wired apart, and is no electrode',
  async () => {
    const emulator = await startCyton({ speed: 10 });
    const cytonChannels = DEFAULT_SETTINGS.cytonChannels.with(0, 'ECG');
    const { connection, sink, streamOf } = await connected(cytonDriver(4000), emulator, { cytonChannels });
    const ecg = await streamOf('ecg', 500);
    await connection.close();
    expect(connection.headset.channels).toEqual(cytonChannels.slice(1, 8));
    expect(emulator.board.commands).toContain('x1060000X');
    expect(compareWithKnown([...ecg.channels, ...sink.channels], emulator).worstErrorUv).toBeLessThanOrEqual(
      emulator.toleranceUv,
    );
    expect(ecg.channels[0]).toHaveLength(sink.channels[0].length);
  },
);

describe('LSL', () => {
  const streamOf = (name, type, rateHz = 0, channelCount = 1) => ({
    uid: name + type,
    name,
    type,
    rateHz,
    channelCount,
    host: 'lab',
    sourceId: '',
    format: 1,
  });
  const entries = (...labels) => labels.map((label) => ({ label, type: '', unit: '', scale: '' }));

  test.each([
    [streamOf('PolarBand', 'ECG', 130), [], ['ecg 130']],
    [streamOf('RR H10', 'Markers'), [], ['intervals 32']],
    [streamOf('HR H10', 'Markers'), [], ['rate 1']],
    [streamOf('RRinterval', 'ExciteOMeter'), [], ['intervals 32']],
    [streamOf('RawECG', 'ExciteOMeter'), [], ['ecg 130']],
    [streamOf('EDA', 'EDA', 15), [], ['eda 15']],
    [streamOf('Shimmer', 'GSR', 51.2), [], ['eda 51.2']],
    [streamOf('PPG_IR', 'PPGInfrared', 25), [], ['ppg 25']],
    [streamOf('Muse', 'PPG', 64, 3), entries('PPG1', 'PPG2', 'PPG3'), ['ppg 64']],
    [
      streamOf('BITalino', 'BioSignals', 100, 3),
      entries('nSeq', 'ECG', 'RESP'),
      ['ecg 100', 'breathing 100'],
    ],
    [streamOf('Gaze', 'Gaze', 60), [], []],
  ])('knows what $name holds', (stream, described, expected) => {
    expect(sidesOf(stream, described).map(({ header }) => `${header.kind} ${header.sampleRateHz}`)).toEqual(
      expected,
    );
  });

  test('lists streams of one name under ids that each lead back to their own', () => {
    const all = [
      streamOf('Muse', 'EEG', 256, 4),
      streamOf('Muse', 'PPG', 64, 3),
      streamOf('Muse', 'ACC', 52, 3),
    ];
    expect(listSensors(all).map(({ id }) => chooseSensor(id.slice('lsl:'.length), all).type)).toEqual([
      'ACC',
      'PPG',
    ]);
    expect(chooseSensor('Muse', all).type).toBe('PPG');
  });
});
