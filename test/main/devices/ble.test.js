// Every system here is made up, so that no test reaches the computer's own Bluetooth.
import { EventEmitter } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { checkBluetooth } from '../../../src-main/devices/ble/check.ts';
import { openRadio } from '../../../src-main/devices/ble/radio.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { EmulatedBindings } from '../../emulators/ble.js';
import { ROOT } from '../../support/data.js';
import { contextFor } from '../../support/devices.js';
import { temporaryFolder } from '../../support/folders.js';

const require = createRequire(import.meta.url);
const ADAPTER = { 'sys/class/bluetooth/hci0/rfkill3/soft': '0\n' };
const PERMITTED = {
  ...ADAPTER,
  'proc/self/status': 'CapPrm:\t0000000000000000\nCapEff:\t0000000000002000\n',
};
const FACTORIES = {
  stoprocent: 'node_modules/@stoprocent/noble/lib/resolve-bindings.js',
  abandonware: 'node_modules/@abandonware/noble/with-custom-binding.js',
};

/** A computer that has these files, and no packages but those among them. */
function systemWith(platform, files) {
  const root = temporaryFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const load = (path) => require(path);
  load.resolve = (name) => require.resolve(join(root, 'node_modules', name));
  return { platform, root, require: load };
}

/** The text of a factory module whose noble is real, and whose adapter is on. */
const workingFactory = (library) => `
  const Noble = require(${JSON.stringify(require.resolve(`@${library}/noble/lib/noble.js`))});
  const bindings = new (require('node:events'))();
  bindings.start = bindings.init = () => setImmediate(() => bindings.emit('stateChange', 'poweredOn'));
  module.exports = () => new Noble(bindings);`;

const contextWith = (bluetoothLibrary, bluetoothBindings) =>
  contextFor({ settings: { bluetoothLibrary }, bluetoothBindings });
const check = (system, library = 'auto') => checkBluetooth(contextWith(library), system);
const finding = (status, pattern) => ({ subject: 'Bluetooth', status, text: expect.stringMatching(pattern) });

describe('on Linux, before any library is loaded', () => {
  test.each([
    ['no Bluetooth in the kernel', {}, /no Bluetooth adapter.*Plug in/],
    ['no adapter', { 'sys/class/bluetooth/other': '' }, /no Bluetooth adapter.*Plug in/],
    ['a blocked adapter', { 'sys/class/bluetooth/hci0/rfkill3/soft': '1\n' }, /switched off.*flight mode/],
    [
      'no capability',
      { ...ADAPTER, 'proc/self/status': 'CapPrm:\t0000000000002000\nCapEff:\t000001ffffffdfff\n' },
      /no permission.*sudo setcap cap_net_raw\+eip ".+"/,
    ],
  ])('%s is found', async (_, files, pattern) => {
    const system = systemWith('linux', { ...files, [FACTORIES.stoprocent]: workingFactory('stoprocent') });
    expect(await check(system)).toEqual(finding('absent', pattern));
  });
});

describe('the library', () => {
  const BOTH = {
    ...PERMITTED,
    [FACTORIES.stoprocent]: workingFactory('stoprocent'),
    [FACTORIES.abandonware]: workingFactory('abandonware'),
  };

  test('is @stoprocent’s unless the settings say otherwise', async () => {
    expect(await check(systemWith('linux', BOTH))).toEqual(finding('ok', /@stoprocent/));
    expect(await check(systemWith('linux', BOTH), 'abandonware')).toEqual(finding('ok', /@abandonware/));
  });

  test('is @abandonware’s where the other does not load, unless the settings insist', async () => {
    const system = systemWith('linux', { ...BOTH, [FACTORIES.stoprocent]: 'throw Error("No native build")' });
    expect(await check(system)).toEqual(finding('ok', /@abandonware/));
    expect(await check(system, 'stoprocent')).toEqual(finding('fault', /No native build/));
  });

  test('comes with a remedy when it is missing', async () => {
    const system = systemWith('linux', PERMITTED);
    expect(await check(system)).toEqual(
      finding('fault', /could not be loaded.*npm install --include=optional.*@stoprocent.*@abandonware/),
    );
    expect(await check(system, 'abandonware')).toEqual(finding('fault', /compiled on this computer/));
  });
});

describe('on macOS', () => {
  test('a refusal that ends the process ends only a child', async () => {
    const fatal = `module.exports = () => {
      if (process.pid === ${process.pid}) throw Error('This would have been the end');
      process.kill(process.pid, 'SIGKILL');
    };`;
    expect(await check(systemWith('darwin', { [FACTORIES.stoprocent]: fatal }))).toEqual(
      finding('absent', /no permission.*Privacy & Security/),
    );
  });

  test('Bluetooth is used once the child has survived it', async () => {
    const system = systemWith('darwin', { [FACTORIES.stoprocent]: workingFactory('stoprocent') });
    expect(await check(system)).toEqual(finding('ok', /adapter is on/));
  });

  test('the packaged app says why it wants Bluetooth, and is entitled to it', () => {
    const configuration = readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8');
    expect(configuration).toMatch(/NSBluetoothAlwaysUsageDescription: Stillwave/);
    const entitlements = readFileSync(join(ROOT, /entitlements: (.+)/.exec(configuration)[1]), 'utf8');
    expect(entitlements).toMatch(/device\.bluetooth<\/key>\s*<true\/>/);
  });
});

describe.each(['stoprocent', 'abandonware'])('@%s/noble', (library) => {
  test.each([
    ['poweredOff', 'win32', /switched off\. Switch it on/],
    ['unsupported', 'win32', /no Bluetooth adapter.*Plug in/],
    ['unauthorized', 'linux', /no permission.*setcap/],
    ['unauthorized', 'darwin', /no permission.*Privacy & Security/],
    ['unauthorized', 'win32', /no permission.*privacy settings/],
    ['resetting', 'linux', /does not answer.*off and on/],
  ])('with an adapter that is %s on %s gives the remedy', async (state, platform, pattern) => {
    const bindings = new EmulatedBindings();
    bindings.setState(state);
    const opening = openRadio(contextWith(library, bindings), { platform, require }, 20);
    await expect(opening).rejects.toThrow(pattern);
    await expect(opening).rejects.toBeInstanceOf(UserError);
    // There it is not safe to stop the radio.
    if (platform === 'win32' || `${platform} ${library}` === 'darwin abandonware')
      expect(bindings.isStarted).toBe(true);
    else expect([bindings.isStarted, bindings.eventNames()]).toEqual([false, []]);
  });

  test('with bindings that throw as they start gives the remedy', async () => {
    const bindings = new EmulatedBindings();
    bindings.start = bindings.init = () => {
      throw new Error('ENODEV');
    };
    expect(await checkBluetooth(contextWith(library, bindings))).toEqual(
      finding('fault', /failed \(ENODEV\)\. Switch Bluetooth off and on/),
    );
  });

  test('with its own Linux bindings leaves no handler, timer or socket behind', async () => {
    const sockets = [];
    let isUp = false;
    class Socket extends EventEmitter {
      static loadDriver = () => Socket;
      bindRaw = () => sockets.push(this);
      start = () => (this.isStarted = true);
      stop = () => (this.isStarted = false);
      write() {}
      isDevUp = () => isUp;
    }
    // The native socket is replaced before the library can load it.
    const bindingsPath = require.resolve(`@${library}/noble/lib/hci-socket/bindings.js`);
    const socketPath = `@${library}/bluetooth-hci-socket`;
    const Module = require('node:module');
    const load = Module.prototype.require;
    const loading = vi.spyOn(Module.prototype, 'require').mockImplementation(function (name) {
      return name === socketPath ? Socket : load.call(this, name);
    });
    const Bindings = require(bindingsPath);
    expect(loading).toHaveBeenCalledWith(socketPath);
    loading.mockRestore();

    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const handlers = () => ['SIGINT', 'exit'].map((event) => process.listenerCount(event));
    const before = handlers();
    expect(await checkBluetooth(contextWith(library, new Bindings({})))).toEqual(
      finding('absent', /switched off/),
    );
    // An adapter that comes on afterwards must not start the socket again.
    isUp = true;
    vi.advanceTimersByTime(2000);
    expect([handlers(), vi.getTimerCount()]).toEqual([before, 0]);
    expect(sockets.map(({ isStarted }) => isStarted)).toEqual([false]);
  });
});
