// The one contract that every headset driver meets, over its real transport.
//
// `startEmulator({ speed })` gives a device that plays `offsetUv + knownUv(…)` on a clock that never stops:
//   deviceId, channels, sampleRateHz      what the driver should report
//   kind                                  the further stream that those are of, if they are not of the EEG
//   toleranceUv, offsetUv                 one step of the converter; the level that the signal sits on
//   placeSec                              how far from its true place a sample may land after a long loss
//   settings, cortexSecret, bluetoothBindings, env   what the driver needs to reach it
//   mute(), unmute()                      nothing gets through, but the link stays up
//   unplug(), plugIn()                    the link breaks, and can be made again under the same id
//   close()
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { compareWithKnown } from '../../emulators/known-signal.js';
import { collectingSink, contextFor } from '../../support/devices.js';

export function meetsDriverContract(name, driver, startEmulator) {
  async function setUp(onTestFinished, speed) {
    const emulator = await startEmulator({ speed });
    Object.assign(process.env, emulator.env);
    const connections = [];
    onTestFinished(async () => {
      for (const connection of connections) await connection.close();
      await emulator.close();
    });
    const connect = async () => {
      const connection = await driver.connect(
        emulator.deviceId.slice(driver.id.length + 1),
        contextFor(emulator),
      );
      connections.push(connection);
      const main = collectingSink(connection.headset.channels.length);
      connection.start(main);
      expect([main, ...main.streams].flatMap(({ channels }) => channels.flat())).toEqual([]);
      if (!emulator.kind) return { connection, sink: main, described: connection.headset };
      const side = await vi.waitUntil(
        () => main.streams.find(({ header }) => header.kind === emulator.kind),
        { timeout: 30_000 },
      );
      return {
        connection,
        sink: { ...side, failures: main.failures },
        described: { ...connection.headset, ...side.header },
      };
    };
    return { emulator, connect };
  }

  describe(`${name} meets the driver contract`, () => {
    test('gives the known microvolts without a gap, and nothing after closing', async ({
      onTestFinished,
    }) => {
      const { emulator, connect } = await setUp(onTestFinished, 10);
      const { channels, sampleRateHz, toleranceUv } = emulator;
      const { connection, sink, described } = await connect();
      expect(described).toMatchObject({ channels, sampleRateHz, dataKind: 'measured', speed: 1 });
      await sink.reaches(5 * sampleRateHz);
      await connection.close();
      const { length } = sink.channels[0];
      await connection.close();
      await sleep(100);

      const { stretches, worstErrorUv } = compareWithKnown(sink.channels, emulator);
      expect(stretches).toMatchObject([{ start: 0, length }]);
      expect(worstErrorUv).toBeLessThanOrEqual(toleranceUv);
      expect([sink.gaps, sink.failures]).toEqual([[], []]);
    });

    test('keeps samples in their place after a loss longer than a short counter’s cycle', async ({
      onTestFinished,
    }) => {
      const { emulator, connect } = await setUp(onTestFinished, 1);
      const { sampleRateHz, toleranceUv, placeSec } = emulator;
      const { sink } = await connect();
      await sink.reaches(sampleRateHz + 1);
      emulator.mute();
      await sleep(1500);
      emulator.unmute();
      await sink.reaches(3.2 * sampleRateHz);
      await sink.reaches(sink.channels[0].length + 64);

      const { stretches, worstErrorUv } = compareWithKnown(sink.channels, emulator);
      expect(stretches).toHaveLength(2);
      expect(Math.abs(stretches[1].shift - stretches[0].shift)).toBeLessThanOrEqual(placeSec * sampleRateHz);
      expect(worstErrorUv).toBeLessThanOrEqual(toleranceUv);
    });

    test('reports unplugging, refuses with a reason while it lasts, and connects again', async ({
      onTestFinished,
    }) => {
      const { emulator, connect } = await setUp(onTestFinished, 10);
      const first = await connect();
      await first.sink.reaches(64);
      await emulator.unplug();
      await expect.poll(() => first.sink.failures.length, { timeout: 30_000 }).toBe(1);
      await first.connection.close();
      await expect(connect()).rejects.toBeInstanceOf(UserError);

      await emulator.plugIn();
      const { sink } = await connect();
      await sink.reaches(emulator.sampleRateHz);
      const { stretches, worstErrorUv } = compareWithKnown(sink.channels, emulator);
      expect(stretches).toHaveLength(1);
      expect(worstErrorUv).toBeLessThanOrEqual(emulator.toleranceUv);
    });
  });
}
