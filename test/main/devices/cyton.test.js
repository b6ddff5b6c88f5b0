import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { cyton, cytonDriver } from '../../../src-main/devices/cyton/driver.ts';
import { RESISTANCES_KOHM, startCyton } from '../../emulators/cyton.js';
import { findInKnown, knownUv } from '../../emulators/known-signal.js';
import { hasSocat } from '../../emulators/pty.js';
import { ROOT } from '../../support/data.js';
import { contextFor } from '../../support/devices.js';
import { hasPython, PYTHON } from '../../support/python.js';
import {
  closedAfter,
  eventually,
  expectKnownSignal,
  expectRefusal,
  startRecording,
} from './serial-support.js';

const emulate = (context, options) => closedAfter(context, startCyton({ speed: 10, ...options }));
const naming = (names) => ({ cytonChannels: Array.from({ length: 16 }, (_, input) => names[input] ?? '') });

describe.skipIf(!hasSocat)('the Cyton', () => {
  test('is taken over while streaming at another gain, and stopped on closing', async (context) => {
    const emulator = await emulate(context, { streaming: true });
    const { connection, sink } = await startRecording(context, cyton, emulator);
    await sink.reaches(250);
    await connection.close();
    expect(connection.headset.rangeUv).toEqual([-187_500, 187_500]);
    expectKnownSignal(sink.channels, emulator);
    await eventually(() => emulator.board.commands.join('')).toBe('svdbs');
  });

  test.for([1, 3])(
    'with firmware %i leaves out and powers down unnamed inputs',
    async (firmware, context) => {
      const emulator = await emulate(context, { firmware });
      const names = ['Fz', '', 'Cz', 'Pz', 'Oz', 'F3', 'F4', 'EOG', 'T7'];
      const { connection, sink } = await startRecording(context, cyton, emulator, naming(names));
      await sink.reaches(64);
      expect(connection.headset.channels).toEqual(['Fz', 'Cz', 'Pz', 'Oz', 'F3', 'F4', 'EOG']);
      expect(emulator.board.inputs.map(({ isOff }) => isOff)).toEqual(names.slice(0, 8).map((name) => !name));
      const first = sink.channels[0].slice(0, 64).map((uv) => uv - emulator.offsetUv);
      const start = findInKnown(first, emulator);
      [0, 2, 3, 4, 5, 6, 7].forEach((input, channel) =>
        expect(sink.channels[channel][0] - emulator.offsetUv).toBeCloseTo(knownUv(input, start, 250), 1),
      );
    },
  );

  test('says when the board is off, and leaves the port free', async (context) => {
    const emulator = await emulate(context);
    emulator.board.isOn = false;
    await expectRefusal(cyton.connect(emulator.path, contextFor()), /cannot reach the Cyton.*switch to PC/);
    emulator.board.isOn = true;
    await (await startRecording(context, cyton, emulator)).sink.reaches(1);
  });

  test('passes on what else the board refuses, and says when nothing answers', async (context) => {
    const emulator = await emulate(context);
    for (const text of ['FAILURE: buffer overflowed', 'Timeout processing multi byte message']) {
      emulator.board.intercept = (command) => (command === 'd' ? `${text}$$$` : undefined);
      await expectRefusal(cyton.connect(emulator.path, contextFor()), `("${text}"). Switch the board off`);
    }
    emulator.mute();
    await expectRefusal(cytonDriver(50).connect(emulator.path, contextFor()), /No Cyton answers on .*GPIO 6/);
  });

  test.for([{ daisy: false }, { daisy: true }, { firmware: 1 }])(
    'recovers known resistances and delivers no tone: %o',
    async (options, context) => {
      const emulator = await emulate(context, options);
      const { connection, sink } = await startRecording(context, cyton, emulator);
      await sink.reaches(64);
      const [found, again] = await Promise.all([
        connection.measureImpedance(),
        connection.measureImpedance(),
      ]);
      await eventually(() => sink.gaps).toHaveLength(1);
      await sink.reaches(sink.channels[0].length + 64);

      expect(Object.keys(found)).toEqual(emulator.channels);
      expect(again).toEqual(found);
      // The known signal's ripple gives each estimate a standard deviation of up to 0.5 kΩ.
      Object.values(found).forEach((kohm, input) =>
        expect(Math.abs(kohm - RESISTANCES_KOHM[input])).toBeLessThan(2.5),
      );
      expect(sink.gaps).toMatchObject([{ reason: 'Impedance was measured' }]);
      expect(sink.gaps[0].sampleCount).toBeGreaterThan(0);
      expectKnownSignal(sink.channels, emulator, 2);
    },
  );

  test('goes on without the tone after a refused impedance check', async (context) => {
    const emulator = await emulate(context);
    const { connection, sink } = await startRecording(context, cyton, emulator);
    await sink.reaches(64);
    emulator.board.intercept = (command) => (command === 'z200Z' ? 'Failure: too few chars$$$' : undefined);
    await expectRefusal(connection.measureImpedance(), /too few chars/);
    await eventually(() => sink.gaps).toHaveLength(1);
    await sink.reaches(sink.channels[0].length + 64);
    expectKnownSignal(sink.channels, emulator, 2);
    expect(sink.failures).toEqual([]);
  });

  test('fails if the tone cannot be switched off', async (context) => {
    const emulator = await emulate(context);
    const { connection, sink } = await startRecording(context, cyton, emulator);
    await sink.reaches(64);
    emulator.board.intercept = (command) => void (command === 'z100Z' && (emulator.board.isOn = false));
    await expectRefusal(connection.measureImpedance(), /cannot reach the Cyton/);
    expect(sink.failures).toMatchObject([{ message: expect.stringMatching(/cannot reach the Cyton/) }]);
    expectKnownSignal(sink.channels, emulator);
  });

  test('can be closed during an impedance check', async (context) => {
    const emulator = await emulate(context);
    const { connection, sink } = await startRecording(context, cyton, emulator);
    emulator.board.intercept = (command) => (command === 'z201Z' ? '' : undefined);
    const refused = expectRefusal(connection.measureImpedance(), /cancelled/);
    await eventually(() => emulator.board.commands).toContain('z201Z');
    await connection.close();
    await refused;
    expect(sink.failures).toEqual([]);
  });

  test.skipIf(!hasPython)(
    'is read by BrainFlow as the same microvolts, with and without the Daisy',
    (context) =>
      Promise.all(
        ['cyton', 'daisy'].map(async (kind) => {
          const emulator = await emulate(context, { speed: 4, daisy: kind === 'daisy' });
          const script = join(ROOT, 'test', 'emulators', 'cyton-brainflow.py');
          const { stdout } = await promisify(execFile)(PYTHON, [script, emulator.path, kind, '300']);
          const rows = JSON.parse(stdout);
          expect(rows.map(({ length }) => length)).toEqual(emulator.channels.map(() => 300));
          // BrainFlow keeps the Daisy's invalid first packet.
          expectKnownSignal(kind === 'daisy' ? rows.map((row) => row.slice(1)) : rows, emulator);
        }),
      ),
  );
});
