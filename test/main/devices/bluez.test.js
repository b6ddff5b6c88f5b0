// noble's own D-Bus bindings, against a stand-in BlueZ on a private bus.
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkBluetooth } from '../../../src-main/devices/ble/check.ts';
import { THIS_SYSTEM } from '../../../src-main/devices/ble/library.ts';
import { museDriver } from '../../../src-main/devices/muse/driver.ts';
import { hasDbus, startBluez } from '../../emulators/bluez.js';
import { startMuse } from '../../emulators/muse.js';
import { runCli, spawnCli } from '../../support/cli.js';
import { collectingSink, contextFor } from '../../support/devices.js';
import { folderWith } from '../../support/dasps-files.js';
import { temporaryFolder } from '../../support/folders.js';
import { meetsDriverContract } from './contract.js';

// An adapter, and no right to a raw socket. So nothing here can fall back to the computer's own radio.
THIS_SYSTEM.root = folderWith({ 'sys/class/bluetooth/hci0/type': '', 'proc/self/status': 'CapEff:\t0\n' });

const driver = museDriver({ scanMs: 300, pauseMs: 5 });

async function startHeadband(options) {
  const bluez = await startBluez(options);
  const headband = startMuse({ ...options, bindings: bluez });
  const { close } = headband;
  Object.assign(process.env, bluez.env);
  return Object.assign(headband, {
    bluez,
    env: bluez.env,
    bluetoothBindings: undefined,
    close: () => (close(), bluez.close()),
  });
}

async function headband(options) {
  const started = await startHeadband(options);
  onTestFinished(started.close);
  return started;
}

describe.skipIf(!hasDbus)('through BlueZ', () => {
  meetsDriverContract('A Muse', driver, startHeadband);

  test('no privilege is needed, and an adapter that is off is named', async () => {
    const { bluez } = await headband();
    expect(await checkBluetooth(contextFor())).toMatchObject({
      status: 'ok',
      text: expect.stringContaining('BlueZ'),
    });
    bluez.setPowered(false);
    expect((await checkBluetooth(contextFor())).text).toMatch(/switched off/);
  });

  test('without the service, or without a bus, the remedy is to start it', async () => {
    const { close } = await headband({ isRunning: false });
    expect((await checkBluetooth(contextFor())).text).toMatch(/systemctl enable --now bluetooth/);
    await close();
    expect((await checkBluetooth(contextFor())).text).toMatch(/systemctl enable --now bluetooth/);
  });

  test('a headband that is only remembered is not listed', async () => {
    const emulator = await headband();
    expect(await driver.scan(contextFor())).toMatchObject([{ id: 'muse:Muse-1A2B' }]);
    emulator.unplug();
    expect(await driver.scan(contextFor())).toEqual([]);
  });

  test('a bus that dies ends the connection, and not the process', async () => {
    const emulator = await headband();
    const connection = await driver.connect('Muse-1A2B', contextFor());
    const sink = collectingSink(4);
    connection.start(sink);
    await sink.reaches(12);
    await emulator.bluez.close();
    await connection.close();
    await expect(driver.connect('Muse-1A2B', contextFor())).rejects.toThrow(/systemctl/);
  });

  test('a headband that a kill left connected records again, and is let go at the end', async () => {
    const { bluez, commands, deviceId } = await headband();
    const [folder, env] = [temporaryFolder(), { ...bluez.env, STILLWAVE_HEADSETS: 'muse' }];
    const args = ['record', '--device', deviceId, '--participant', 'P01', '--seconds'];
    const killed = spawnCli(folder, [...args, '600'], env);
    await expect.poll(() => commands.includes('d'), { timeout: 60_000 }).toBe(true);
    killed.kill('SIGKILL');
    expect(bluez.links.size).toBe(1);
    expect(await runCli(temporaryFolder(), [...args, '1'], env)).toMatchObject({ status: 0 });
    expect(bluez.links.size).toBe(0);
  });
});
