import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { lsl } from '../../../src-main/devices/lsl/driver.ts';
import { libraryPlaces } from '../../../src-main/devices/lsl/library.ts';
import {
  openMarkerInlet,
  openMarkerOutlet,
  scanMarkerStreams,
} from '../../../src-main/devices/lsl/markers.ts';
import { compareWithKnown } from '../../emulators/known-signal.js';
import { startPeer } from '../../emulators/lsl-peer.js';
import { confineLsl, startLsl } from '../../emulators/lsl.js';
import { collectingSink, contextFor } from '../../support/devices.js';
import { temporaryFolder } from '../../support/folders.js';
import { hasPython } from '../../support/python.js';

if (hasPython) afterAll(confineLsl());

const at = (name) => `${name}@${hostname()}`;
const refusal = (pattern) => ({ name: 'UserError', message: expect.stringMatching(pattern) });

describe('without liblsl', () => {
  afterEach(() => vi.unstubAllEnvs());

  test('every entry point says how to get it', async () => {
    vi.stubEnv('STILLWAVE_LIBLSL', join(temporaryFolder(), 'liblsl.so'));
    const remedy = /not found at .*liblsl\.so.*github\.com\/sccn\/liblsl.*STILLWAVE_LIBLSL/;
    for (const call of [
      () => lsl.scan(contextFor()),
      () => lsl.connect('', contextFor()),
      () => openMarkerInlet('Cues', vi.fn(), vi.fn()),
      openMarkerOutlet,
      scanMarkerStreams,
    ])
      await expect(call()).rejects.toMatchObject(refusal(remedy));
    expect(await lsl.check()).toMatchObject([{ status: 'absent', text: expect.stringMatching(remedy) }]);
  });

  test('a file that does not load is a fault', async () => {
    const file = join(temporaryFolder(), 'liblsl.so');
    writeFileSync(file, 'not a library');
    vi.stubEnv('STILLWAVE_LIBLSL', file);
    expect(await lsl.check()).toMatchObject([
      { status: 'fault', text: expect.stringMatching(/cannot be used.*Install it/) },
    ]);
  });

  test.each(['linux', 'darwin', 'win32'])('on %s the variables come before the usual places', (platform) => {
    const usual = libraryPlaces({}, platform);
    expect(usual.length).toBeGreaterThan(0);
    expect(libraryPlaces({ PYLSL_LIB: 'b' }, platform)).toEqual(['b', ...usual]);
    expect(libraryPlaces({ STILLWAVE_LIBLSL: 'a', PYLSL_LIB: 'b' }, platform)).toEqual(['a']);
  });
});

/** Connects, and collects the samples with the place and time of each block's end. */
async function record(address, onTestFinished) {
  const connection = await lsl.connect(address, contextFor());
  onTestFinished(() => connection.close());
  const sink = collectingSink(connection.headset.channels.length);
  const ends = [];
  const { samples } = sink;
  sink.samples = (block, lastSampleMs) => {
    samples(block);
    ends.push({ sample: sink.channels[0].length - 1, lastSampleMs });
  };
  connection.start(sink);
  return { headset: connection.headset, sink, ends };
}

describe.skipIf(!hasPython)('the emulated amplifier', () => {
  async function start(options, onTestFinished) {
    const emulator = await startLsl(options);
    onTestFinished(() => emulator.close());
    return emulator;
  }

  test('is taken for an empty address, and its samples come with the time they were measured', async ({
    onTestFinished,
  }) => {
    const emulator = await start({ speed: 1 }, onTestFinished);
    const { headset, sink, ends } = await record('', onTestFinished);
    await sink.reaches(64);
    await expect
      .poll(() => ends.filter((end) => end.lastSampleMs).length, { timeout: 30_000 })
      .toBeGreaterThan(8);
    const [{ shift }] = compareWithKnown(sink.channels, emulator).stretches;
    const errorsMs = ends
      .filter((end) => end.lastSampleMs)
      .map(({ sample, lastSampleMs }) => Math.abs(lastSampleMs - emulator.measuredMs(sample + shift)));
    expect(Math.min(...errorsMs)).toBeLessThan(1000 / 256);
    expect(headset).toMatchObject({ name: 'Test amplifier', warnings: [] });
  });

  test.for([
    [
      'stamps Unix time',
      { speed: 2, unixTime: true },
      [expect.stringMatching(/time of day.*select the LSL clock/)],
    ],
    ['runs at 25 times real time', { speed: 25 }, []],
  ])(
    'keeps its place in a loss when it %s, and its stamps are not passed on',
    async ([, options, warnings], { onTestFinished }) => {
      const emulator = await start(options, onTestFinished);
      const { headset, sink, ends } = await record(at('Test amplifier'), onTestFinished);
      await sink.reaches(256);
      emulator.mute();
      await new Promise((resolve) => setTimeout(resolve, 300));
      emulator.unmute();
      await expect.poll(() => sink.gaps.length, { timeout: 30_000 }).toBe(1);
      await sink.reaches(sink.gaps[0].startSample + sink.gaps[0].sampleCount + 64);

      const { stretches, worstErrorUv } = compareWithKnown(sink.channels, emulator);
      expect(stretches.map(({ shift }) => shift - stretches[0].shift)).toEqual([0, 0]);
      expect(worstErrorUv).toBeLessThanOrEqual(emulator.toleranceUv);
      expect(headset.warnings).toEqual(warnings);
      expect(ends.at(-1).lastSampleMs).toBeUndefined();
    },
  );

  test('leaves standard output empty and lets the process end by itself', async ({ onTestFinished }) => {
    await start({ speed: 1 }, onTestFinished);
    const source = (file) =>
      JSON.stringify(new URL(`../../../src-main/devices/lsl/${file}`, import.meta.url));
    const script = `
      const { lsl } = await import(${source('driver.ts')});
      const { openMarkerInlet, openMarkerOutlet } = await import(${source('markers.ts')});
      const markers = [await openMarkerOutlet(), await openMarkerInlet('Cues', () => {}, () => {})];
      const connection = await lsl.connect(process.argv[1], { signal: new AbortController().signal });
      await new Promise((samples) => connection.start({ samples, lost() {} }));
      for (const one of [connection, ...markers]) await one.close();`;
    const { stdout } = await promisify(execFile)(process.execPath, [
      '--input-type=module',
      '-e',
      script,
      at('Test amplifier'),
    ]);
    expect(stdout).toBe('');
  });
});

describe.skipIf(!hasPython)('other outlets', () => {
  let peer;
  beforeAll(async () => void (peer = await startPeer()));
  afterAll(() => peer.close());

  /** An outlet that repeats one sample, if it is given one. */
  async function open(options, row, onTestFinished) {
    const outlet = await peer.openOutlet(options);
    let count = 0;
    const timer = row && setInterval(() => outlet.push([row], [1 + count++ / 256]), 20);
    onTestFinished(() => (clearInterval(timer), outlet.close()));
  }

  test('the doctor names the version', async () => {
    expect(await lsl.check()).toMatchObject([
      { status: 'ok', text: expect.stringMatching(/^liblsl 1\.\d+ /) },
    ]);
  });

  test.for([
    ['float32', 0.25],
    ['double64', 0.125],
    ['int8', 127],
    ['int16', 32_767],
    ['int32', 100_000],
    ['int64', 2 ** 40],
  ])('%s samples become microvolts', async ([format, value], { onTestFinished }) => {
    const channels = [
      { label: 'cz', unit: 'millivolts' },
      { label: 'Right AUX', unit: 'microvolts', type: 'EEG' },
      { name: 'Pz', unit: 'µV', scaling_factor: '0.5' },
    ];
    await open({ name: format, format, channels }, [value, 1, -value], onTestFinished);
    const { headset, sink } = await record(at(format), onTestFinished);
    await sink.reaches(1);
    expect(headset).toMatchObject({ channels: ['Cz', 'Pz'], warnings: [] });
    expect(sink.channels.map(([first]) => first)).toEqual([1000 * value, -value / 2]);
  });

  test('one without metadata is numbered, with warnings', async ({ onTestFinished }) => {
    await open({ name: "Ann's [amp]", channelCount: 2 }, [12, -7], onTestFinished);
    const { headset, sink } = await record(at("Ann's [amp]"), onTestFinished);
    await sink.reaches(1);
    expect(headset.channels).toEqual(['Ch1', 'Ch2']);
    expect(headset.warnings).toEqual([expect.stringMatching(/numbered/), expect.stringMatching(/no unit/)]);
    expect(sink.channels.map(([first]) => first)).toEqual([12, -7]);
  });

  test.concurrent.for([
    [{ name: 'Words', format: 'string' }, /carries text.*Choose/],
    [{ name: 'Irregular', rateHz: 0 }, /no regular sampling rate.*Choose/],
    [{ name: 'Silent' }, /sends no samples.*Switch the amplifier on/],
    [{ name: 'Motion', channels: [{ label: 'AccX' }] }, /no EEG channel.*Select/],
  ])('%o is refused with the reason', async ([options, pattern], { expect, onTestFinished }) => {
    await open(options, null, onTestFinished);
    await expect(lsl.connect(at(options.name), contextFor())).rejects.toMatchObject(refusal(pattern));
  });

  test('a scan lists the EEG streams only', async ({ onTestFinished }) => {
    await open({ name: 'Muse', channelCount: 5 }, null, onTestFinished);
    await open({ name: 'Muse', type: 'PPG', rateHz: 64 }, null, onTestFinished);
    expect(await lsl.scan(contextFor())).toEqual([
      { id: `lsl:${at('Muse')}`, name: 'Muse', detail: `5 channels at 256 Hz, from ${hostname()}` },
    ]);
  });

  test('an attempt can be cancelled, and then leaves the outlet alone', async ({ onTestFinished }) => {
    const outlet = await peer.openOutlet({ name: 'Waiting' });
    onTestFinished(() => outlet.close());
    const controller = new AbortController();
    const failure = lsl
      .connect(at('Waiting'), contextFor({}, { signal: controller.signal }))
      .catch((error) => error);
    await expect.poll(outlet.hasInlet, { timeout: 30_000, interval: 10 }).toBe(true);
    controller.abort();
    expect(await failure).toMatchObject(refusal(/cancelled/));
    // An outlet notices that an inlet has gone only when it sends.
    await expect.poll(() => (outlet.push([[0]]), outlet.hasInlet()), { timeout: 30_000 }).toBe(false);
  });
});
