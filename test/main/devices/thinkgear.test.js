import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { thinkgear, thinkgearDriver } from '../../../src-main/devices/thinkgear/driver.ts';
import { hasSocat } from '../../emulators/pty.js';
import { startThinkGear } from '../../emulators/thinkgear.js';
import { contextFor } from '../../support/devices.js';
import { meetsDriverContract } from './contract.js';
import {
  closedAfter,
  eventually,
  expectKnownSignal,
  expectRefusal,
  startRecording,
} from './serial-support.js';

const emulate = (context, options) => closedAfter(context, startThinkGear({ speed: 25, ...options }));
/** For emulators that are never silent, so that no wait runs out. */
const patient = thinkgearDriver({ listenMs: 30_000, searchMs: 30_000 });

describe.skipIf(!hasSocat)('ThinkGear', () => {
  meetsDriverContract('ThinkGear', thinkgear, startThinkGear);

  test('gives nothing stale from the time when the port was closed', async (context) => {
    const emulator = await emulate(context);
    await sleep(400);
    const { sink } = await startRecording(context, thinkgear, emulator);
    await sink.reaches(5000);
    expectKnownSignal(sink.channels, emulator);
  });

  test('reports the poor-signal figure as contact', async (context) => {
    const emulator = await emulate(context);
    const { sink } = await startRecording(context, thinkgear, emulator);
    for (const [poorSignal, contact] of [
      [0, 'good'],
      [26, 'fair'],
      [80, 'poor'],
      [0, 'good'],
      [200, 'poor'],
    ]) {
      emulator.headset.poorSignal = poorSignal;
      await eventually(() => sink.reports.at(-1)).toEqual({ contact: { Fp1: contact } });
    }
  });

  test('has the dongle connect at 115200 baud, and says when it loses or lacks the headset', async (context) => {
    const emulator = await emulate(context, { link: 'dongle' });
    const { connection, sink } = await startRecording(context, patient, emulator);
    await sink.reaches(512);
    expect(emulator.headset.received).toEqual([0xc2]);

    emulator.headset.isOn = false;
    await eventually(() => sink.failures).toHaveLength(1);
    expect(sink.failures[0].message).toMatch(/lost the headset.*on and near/);
    expectKnownSignal(sink.channels, emulator);
    await connection.close();
    const hasty = thinkgearDriver({ listenMs: 30_000, searchMs: 50 });
    await expectRefusal(
      hasty.connect(emulator.path, contextFor()),
      /found no headset. Switch the headset on/,
    );
  });

  test('explains a module without raw data, and sends it nothing', async (context) => {
    const emulator = await emulate(context, { link: 'toy' });
    await expectRefusal(patient.connect(emulator.path, contextFor()), /no raw EEG.*57600 baud/);
    expect(emulator.headset.received).toEqual([]);
  });

  test('says when nothing is heard', async (context) => {
    const emulator = await emulate(context);
    emulator.headset.isOn = false;
    const hasty = thinkgearDriver({ listenMs: 20, searchMs: 20 });
    await expectRefusal(
      hasty.connect(emulator.path, contextFor()),
      /No ThinkGear headset is heard.*Switch it on/,
    );
  });
});
