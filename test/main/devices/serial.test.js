import { english } from '../../../src-shared/messages/wording.ts';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SerialPort } from 'serialport';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { CYTON_PORTS } from '../../../src-main/devices/cyton/driver.ts';
import { checkSerial } from '../../../src-main/devices/serial/check.ts';
import { openFailure } from '../../../src-main/devices/serial/failures.ts';
import { connectSerial } from '../../../src-main/devices/serial/link.ts';
import { scanPorts } from '../../../src-main/devices/serial/ports.ts';
import { THINKGEAR_PORTS } from '../../../src-main/devices/thinkgear/driver.ts';
import { hasSocat, openPty } from '../../emulators/pty.js';
import { ROOT } from '../../support/data.js';
import { temporaryFolder } from '../../support/folders.js';
import { closedAfter, eventually, expectRefusal } from './serial-support.js';

const open = (path, signal = new AbortController().signal, greet = async (link) => link) =>
  connectSerial({ path, baudRate: 57_600 }, signal, greet);
const listing = (ports) => vi.spyOn(SerialPort.binding, 'list').mockResolvedValue(ports);

function linuxWith(files) {
  const root = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return { platform: 'linux', root };
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe.skipIf(!hasSocat)('a port', () => {
  test('that is unnamed, missing or a plain file is refused with a remedy', async () => {
    const { root } = linuxWith({ 'busy.txt': 'notes' });
    await expectRefusal(open(''), /No port is named. Scan/);
    await expectRefusal(open(join(root, 'ttyUSB0')), /There is no port .*ttyUSB0. Plug the dongle in/);
    await expectRefusal(open(join(root, 'busy.txt')), /is not a serial port. Scan/);
    expect(readFileSync(join(root, 'busy.txt'), 'utf8')).toBe('notes');
  });

  test('is in use until it is closed', async (context) => {
    const { path } = await closedAfter(context, openPty());
    const link = await open(path);
    await expectRefusal(open(path), /is in use. Close any other program/);
    await link.close();
    await closedAfter(context, open(path));
  });

  test('is freed by cancelling, and a later signal leaves it open', async (context) => {
    const heard = [];
    const { path } = await closedAfter(
      context,
      openPty((bytes) => heard.push(...bytes)),
    );
    await expectRefusal(open(path, AbortSignal.abort()), /cancelled/);
    const early = new AbortController();
    const greet = (link) => Promise.all([link.pause(600_000), early.abort()]);
    await expectRefusal(open(path, early.signal, greet), /cancelled/);

    const late = new AbortController();
    const link = await closedAfter(context, open(path, late.signal));
    late.abort();
    await link.write(Buffer.of(7));
    await eventually(() => heard).toEqual([7]);
  });

  test.for(['waiting', 'between two reads'])('is seen to go while %s', async (moment, context) => {
    const pty = await closedAfter(context, openPty());
    const link = await closedAfter(context, open(pty.path));
    const ended = new Promise((resolve) => link.onEnd(resolve));
    if (moment === 'waiting') await pty.unplug();
    else {
      link.onBytes = () => {
        void pty.unplug();
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150);
      };
      pty.send(Buffer.of(1));
    }
    expect((await ended).message).toMatch(/has gone. Plug the dongle back in/);
    await expectRefusal(link.write(Buffer.of(1)), /has gone/);
  });

  test('ends with the error of a listener that throws', async (context) => {
    const pty = await closedAfter(context, openPty());
    const link = await closedAfter(context, open(pty.path));
    link.onBytes = () => {
      throw new Error('broken');
    };
    pty.send(Buffer.of(1));
    expect((await new Promise((resolve) => link.onEnd(resolve))).message).toBe('broken');
  });
});

test.for([
  ['linux', 'Error: Permission denied, cannot open port1', /no permission.*sudo tee \/etc\/udev.*dialout/],
  ['darwin', 'Error: Permission denied, cannot open port1', /no permission.*Ask whoever/],
  ['darwin', 'Error: Resource busy, cannot open port1', /in use/],
  ['win32', 'Opening port1: Access denied', /in use/],
  ['win32', 'Opening port1: File not found', /There is no port/],
  ['win32', 'Opening port1: Unknown error code 121', /code 121\). Switch the headset on/],
])('on %s, "%s" is put in plain words', ([platform, text, expected]) => {
  expect(openFailure('port1', new Error(text), platform).message).toMatch(expected);
});

describe('scanning', () => {
  test('lists only likely ports, and opens none', async () => {
    const opening = vi.spyOn(SerialPort.binding, 'open').mockRejectedValue(new Error('opened'));
    listing([
      { path: '/dev/ttyS0' },
      { path: '/dev/ttyUSB0', vendorId: '0403', productId: '6015', pnpId: 'usb-FTDI_DM01-if00-port0' },
      { path: '/dev/ttyUSB1', vendorId: '1A86', productId: '7523' },
      { path: '/dev/ttyUSB2', vendorId: '067b', productId: '2303' },
      { path: '/dev/rfcomm0' },
    ]);
    const system = linuxWith({});
    expect(await scanPorts(CYTON_PORTS, system)).toEqual([
      {
        id: 'cyton:/dev/serial/by-id/usb-FTDI_DM01-if00-port0',
        name: 'OpenBCI Cyton',
        detail: '/dev/ttyUSB0',
      },
    ]);
    expect(await scanPorts(THINKGEAR_PORTS, system)).toMatchObject([
      { id: 'thinkgear:/dev/ttyUSB1' },
      { id: 'thinkgear:/dev/rfcomm0', detail: '/dev/rfcomm0, going by its name only' },
    ]);
    expect(opening).not.toHaveBeenCalled();
  });

  test('knows Bluetooth ports on Windows and macOS', async () => {
    listing([
      { path: 'COM1', pnpId: 'ACPI\\PNP0501\\1' },
      { path: 'COM5', pnpId: 'BTHENUM\\{00001101}' },
      { path: '/dev/tty.MindWaveMobile-SerialPo' },
      { path: '/dev/tty.Bluetooth-Incoming-Port' },
    ]);
    expect(await scanPorts(THINKGEAR_PORTS, { platform: 'win32' })).toMatchObject([
      { id: 'thinkgear:COM5' },
      { id: 'thinkgear:/dev/tty.MindWaveMobile-SerialPo' },
    ]);
  });

  test.runIf(process.platform === 'linux')(
    'goes by names without udevadm, and the check says so',
    async () => {
      const system = linuxWith({ 'dev/ttyUSB3': '', 'dev/tty1': '', 'dev/rfcomm0': '' });
      vi.stubEnv('PATH', temporaryFolder());
      expect(await scanPorts(CYTON_PORTS, system)).toMatchObject([
        { id: `cyton:${system.root}/dev/ttyUSB3` },
      ]);
      expect((await checkSerial(CYTON_PORTS, system))[0]).toMatchObject({
        status: 'absent',
        text: expect.stringMatching(/udevadm is missing.*Install udev/),
      });
    },
  );

  test('gives a remedy when ports cannot be listed, which the check reports as a fault', async () => {
    listing([]).mockRejectedValue(new Error('broken'));
    await expectRefusal(scanPorts(CYTON_PORTS, { platform: 'darwin' }), /\(broken\). Type the port/);
    expect(await checkSerial(CYTON_PORTS, { platform: 'darwin' })).toMatchObject([{ status: 'fault' }]);
  });
});

describe('the check', () => {
  test('names the shipped udev rule when it is not installed', async () => {
    listing([]);
    const [ports, rule, dongle] = await checkSerial(CYTON_PORTS, linuxWith({}));
    expect([ports.status, rule.status, dongle.status]).toEqual(['ok', 'absent', 'absent']);
    expect(existsSync(/< '(.*)'/.exec(english(rule.text))[1])).toBe(true);
  });

  test('finds the rule, a slow port and one that cannot be used', async () => {
    const system = linuxWith({
      'etc/udev/rules.d/70-stillwave.rules': '',
      'dev/ttyUSB0': '',
      'sys/bus/usb-serial/devices/ttyUSB0/latency_timer': '16\n',
    });
    listing(['ttyUSB0', 'ttyUSB1'].map((name) => ({ path: join(system.root, 'dev', name) })));
    expect((await checkSerial(CYTON_PORTS, system)).slice(1)).toMatchObject([
      { subject: 'udev rule', status: 'ok' },
      { status: 'ok', text: expect.stringContaining('latency is 16 ms') },
      { status: 'fault', text: expect.stringMatching(/no permission.*udev rule/) },
    ]);
  });

  test.for([CYTON_PORTS, THINKGEAR_PORTS])('has a udev rule for the dongle of $name', ({ usbId }) => {
    const [vendor, product] = usbId.split(':');
    const lines = readFileSync(join(ROOT, 'resources/udev/70-stillwave.rules'), 'utf8')
      .split('\n')
      .filter((line) => line.includes(`ATTRS{idVendor}=="${vendor}", ATTRS{idProduct}=="${product}"`));
    expect(lines.join()).toMatch(/ENV{ID_MM_DEVICE_IGNORE}="1".*TAG\+="uaccess"/);
  });
});

test('a library that does not load is a fault with a remedy', async ({ onTestFinished }) => {
  vi.resetModules();
  vi.doMock('serialport', () => Promise.reject(new Error('no native build')));
  onTestFinished(() => vi.doUnmock('serialport'));
  const { cyton } = await import('../../../src-main/devices/cyton/driver.ts');
  await expect(cyton.scan()).rejects.toThrow(/did not load.*Install Stillwave again/);
  expect((await cyton.check())[0]).toMatchObject({ status: 'fault' });
});
