import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { connectDevice } from '../../../src-main/devices/registry.ts';
import { judgeTrial } from '../../../src-main/devices/trial/judge.ts';
import { runTrial } from '../../../src-main/devices/trial/run.ts';
import { withoutNames } from '../../../src-main/devices/trial/without-names.ts';
import { range } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { startCortex } from '../../emulators/cortex.js';
import { startCyton } from '../../emulators/cyton.js';
import { compareWithKnown } from '../../emulators/known-signal.js';
import { confineLsl, startLsl } from '../../emulators/lsl.js';
import { startMuse } from '../../emulators/muse.js';
import { hasSocat } from '../../emulators/pty.js';
import { startThinkGear } from '../../emulators/thinkgear.js';
import { collectingSink, contextFor } from '../../support/devices.js';
import { wave } from '../../support/exported.js';
import { hasPython } from '../../support/python.js';

if (hasPython) afterAll(confineLsl());

describe('the checks', () => {
  const headset = { channels: ['F3', 'O1', 'O2'], sampleRateHz: 256 };
  /** Twenty seconds, delivered in bursts of half a second. Alpha at the back doubles in size when the eyes close. */
  function judged({ gain = 1, trueHz = 256, humHz = 50, humUv = 3, closedUv = 20, lostCount = 0 } = {}) {
    const random = seededRandom(1);
    const sine = (hz, i) => Math.sin((2 * Math.PI * hz * i) / 256);
    const samples = range(3).map((channel) =>
      wave(
        5120,
        (i) =>
          gain *
          (4 * gaussian(random) +
            (channel > 0 && i >= 2560 ? closedUv : 10) * sine(10, i) +
            humUv * sine(humHz, i)),
      ).fill(NaN, 4000, 4000 + lostCount),
    );
    const arrivals = range(640).map((at) => ({
      sampleCount: 8 * (at + 1),
      atMs: 500 * Math.ceil((16 * (at + 1)) / trueHz),
    }));
    return judgeTrial(
      { samples, arrivals, closedFromSample: 2560, lostCount, gapCount: Math.sign(lostCount) },
      headset,
      50,
    );
  }

  test('pass a sound headset, with the figures that its signal was made from', () => {
    const checks = wordAll(judged());
    expect(checks.filter(({ status }) => status !== 'ok')).toEqual([]);
    const figureOf = (subject) =>
      Number(/\d+\.\d+/.exec(checks.find((one) => one.subject === subject).text)[0]);
    // Powers of 50 and 200 µV² over noise of 0.125 µV²/Hz.
    const expected = {
      Rate: 256,
      Scale: Math.sqrt(125 + 4.75),
      Mains: Math.sqrt(4.5 + 0.375),
      Alpha: 200.6 / 50.6,
    };
    for (const [subject, figure] of Object.entries(expected))
      expect(figureOf(subject) / figure, subject).toBeCloseTo(1, 1);
  });

  test.each([
    [{ trueHz: 220 }, 'Rate', /2[12]\d\.\d samples a second/],
    [{ lostCount: 256 }, 'Losses', /5\.0%/],
    [{ gain: 0.1 }, 'Scale', /unit or gain/],
    [{ humHz: 60 }, 'Mains', /60 Hz\. Settings has the mains at 50/],
    [{ humUv: 40 }, 'Mains', /reference/],
    [{ closedUv: 10 }, 'Alpha', /should rise/],
  ])('find %j', (changes, subject, text) => {
    expect(judged(changes).filter(({ status }) => status !== 'ok')).toEqual([
      { subject, status: 'fault', text: expect.stringMatching(text) },
    ]);
  });
});

async function started(start, options) {
  const emulator = await start(options);
  onTestFinished(() => emulator.close());
  Object.assign(process.env, emulator.env, { STILLWAVE_HEADSETS: emulator.deviceId.split(':')[0] });
  return emulator;
}

const EMULATORS = [
  ['Emotiv', startCortex, true],
  ['a classic Muse', (options) => startMuse({ ...options, name: 'Muse-Anna' }), true],
  ['a Muse S Athena', (options) => startMuse({ ...(options ?? { model: 'athena' }) }), true],
  ['a Cyton with Daisy', (options) => startCyton(options ?? { daisy: true }), hasSocat],
  ['ThinkGear', startThinkGear, hasSocat],
  ['LSL', (options) => startLsl({ ...options, name: 'Anna’s amplifier' }), hasPython],
];

for (const [name, start, canRun] of EMULATORS)
  test.runIf(canRun)(
    `the report on ${name} holds no name or secret, and its emulator replays the signal`,
    async () => {
      const worn = await started(start);
      const onStage = vi.fn();
      const text = JSON.stringify(await runTrial(worn.deviceId, contextFor(worn), onStage, 3));
      const report = JSON.parse(text);
      expect(onStage.mock.calls.flat()).toEqual(['connecting', 'eyes-open', 'eyes-closed']);
      expect(report.checks).toEqual(
        expect.arrayContaining(
          ['Connection', 'Losses', 'Scale'].map((subject) =>
            expect.objectContaining({ subject, status: 'ok' }),
          ),
        ),
      );
      const all = [text, ...report.capture.frames.map(({ bytes = '' }) => atob(bytes))].join('');
      const secrets = [
        worn.deviceId.split(':')[1],
        'Anna',
        '1031-0000',
        worn.cortexSecret,
        worn.settings.cortexClientId,
        ...(worn.tokens ?? []),
      ];
      expect(secrets.filter((one) => one && all.includes(one))).toEqual([]);
      await worn.close();

      const replay = await started(start, { report });
      const connection = await connectDevice(replay.deviceId, contextFor(replay));
      onTestFinished(() => connection.close());
      const sink = collectingSink(worn.channels.length);
      connection.start(sink);
      await sink.reaches(128);
      const { stretches, worstErrorUv } = compareWithKnown(sink.channels, worn);
      expect(stretches).toHaveLength(1);
      expect(worstErrorUv).toBeLessThanOrEqual(worn.toleranceUv);
    },
  );

test('a headset that cannot be reached, or goes away, gets a report without the names in the message', async () => {
  const worn = await started(startMuse, { name: 'Muse-Anna' });
  const absent = await runTrial('muse:Muse-Ben', contextFor(worn), () => {});
  expect(absent).toMatchObject({
    headset: null,
    checks: [{ status: 'fault', text: expect.stringMatching(/was not found/) }],
  });
  const broken = await runTrial(
    worn.deviceId,
    contextFor(worn),
    (stage) => stage === 'eyes-closed' && worn.unplug(),
    1,
  );
  expect(broken.checks[0]).toMatchObject({ status: 'fault', text: expect.stringMatching(/broke/) });
  expect(JSON.stringify([absent.checks, broken.checks])).not.toMatch(/Anna|Ben/);
});

test.each([
  'There are several EEG streams on LSL: lsl:Anna B@lab, lsl:Ben@lab. Choose one, or stop the others.',
  'The LSL stream "Anna" sends no samples.',
  'There are several Emotiv headsets. Choose one: emotiv:EPOCX-Anna, emotiv:EPOCX-Ben.',
  'No Cyton answers on /dev/tty.Anna-1. Check it.',
  'C:\\Users\\Anna\\root.pem cannot be read.',
])('a name is hidden in: %s', (text) => expect(withoutNames(text, [])).not.toMatch(/Anna|Ben/));
