// BlueZ with one adapter, on a bus of the test's own. It takes the place of `EmulatedBindings` under a device.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const hasDbus = process.platform === 'linux' && spawnSync('dbus-daemon', ['--version']).status === 0;

const ADAPTER = '/org/bluez/hci0';
const [PROPERTIES, MANAGER] = ['Properties', 'ObjectManager'].map((name) => `org.freedesktop.DBus.${name}`);
const member = (kind, name, ...args) => `<${kind} name="${name}">${args.join('')}</${kind}>`;
const arg = (type, direction) => `<arg type="${type}"${direction ? ` direction="${direction}"` : ''}/>`;
const methods = (...names) => names.map((name) => member('method', name));
/** After doc/org.bluez.*.rst. Every object answers with all of them, which a client cannot tell from the real thing. */
const INTROSPECTION = `<node>${Object.entries({
  [MANAGER]: [
    member('method', 'GetManagedObjects', arg('a{oa{sa{sv}}}', 'out')),
    member('signal', 'InterfacesAdded', arg('o'), arg('a{sa{sv}}')),
    member('signal', 'InterfacesRemoved', arg('o'), arg('as')),
  ],
  [PROPERTIES]: [member('signal', 'PropertiesChanged', arg('s'), arg('a{sv}'), arg('as'))],
  'org.bluez.Adapter1': [
    ...methods('StartDiscovery', 'StopDiscovery'),
    member('method', 'SetDiscoveryFilter', arg('a{sv}', 'in')),
  ],
  'org.bluez.Device1': methods('Connect', 'Disconnect'),
  'org.bluez.GattCharacteristic1': [
    ...methods('StartNotify'),
    member('method', 'WriteValue', arg('ay', 'in'), arg('a{sv}', 'in')),
  ],
})
  .map(([name, members]) => member('interface', name, ...members))
  .join('')}</node>`;
const SIGNATURES = {
  Powered: 'b',
  Connected: 'b',
  ServicesResolved: 'b',
  RSSI: 'n',
  Flags: 'as',
  Value: 'ay',
};

const dashed = (uuid) =>
  (uuid.length === 4 ? `0000${uuid}00001000800000805f9b34fb` : uuid).replace(
    /(.{8})(.{4})(.{4})(.{4})/,
    '$1-$2-$3-$4-',
  );

async function startBus() {
  const folder = mkdtempSync(join(tmpdir(), 'stillwave-bus-'));
  const address = `unix:path=${join(folder, 'bus')}`;
  const policy = '<allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>';
  writeFileSync(
    join(folder, 'bus.conf'),
    `<busconfig><listen>${address}</listen><policy context="default">${policy}</policy></busconfig>`,
  );
  const daemon = spawn('dbus-daemon', [`--config-file=${join(folder, 'bus.conf')}`, '--print-address'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(daemon, 'exit');
  await once(daemon.stdout, 'data');
  return {
    address,
    stop: () => daemon.kill('SIGKILL') && exited.then(() => rmSync(folder, { recursive: true, force: true })),
  };
}

/** As in BlueZ, a device is listed long after it has gone, and a link outlives the program that made it. */
export async function startBluez({ isRunning = true } = {}) {
  const { Message, Variant, sessionBus } = createRequire(import.meta.url)('dbus-next');
  const daemon = await startBus();
  const bus = sessionBus({ busAddress: daemon.address }).on('error', () => {});
  const objects = new Map([[ADAPTER, ['org.bluez.Adapter1', { Powered: true }]]]);
  const owners = new Map();
  let [advertising, isClosed] = [null, false];

  const mapped = (entries, change) =>
    Object.fromEntries([...entries].map(([key, value]) => [key, change(value, key)]));
  const typed = (values) =>
    mapped(Object.entries(values), (value, name) => new Variant(SIGNATURES[name] ?? 's', value));
  const signal = (...parts) => isClosed || bus.send(Message.newSignal(...parts));
  function set(path, name, values, dropped = []) {
    if (!objects.has(path)) {
      objects.set(path, [name, values]);
      return signal('/', MANAGER, 'InterfacesAdded', 'oa{sa{sv}}', [path, { [name]: typed(values) }]);
    }
    Object.assign(objects.get(path)[1], values);
    for (const key of dropped) delete objects.get(path)[1][key];
    return signal(path, PROPERTIES, 'PropertiesChanged', 'sa{sv}as', [name, typed(values), dropped]);
  }
  const addressOf = ({ id }) => id.toUpperCase().match(/../g);
  const pathOf = (device) => `${ADAPTER}/dev_${addressOf(device).join('_')}`;
  const placeOf = (device, uuid) =>
    `${pathOf(device)}/service0001/char${device.characteristics.indexOf(uuid)}`;
  const setDevice = (device, ...rest) => set(pathOf(device), 'org.bluez.Device1', ...rest);

  function advertise() {
    for (const device of bluez.devices.filter(({ id, isOn }) => isOn && !bluez.links.has(id))) {
      owners.set(pathOf(device), [device]);
      setDevice(device, { Address: addressOf(device).join(':'), Name: device.name, RSSI: -58 });
    }
  }
  const calls = {
    SetDiscoveryFilter() {},
    StartDiscovery: () => void (advertising ??= setInterval(advertise, 20)),
    StopDiscovery() {
      clearInterval(advertising);
      advertising = null;
      for (const [device, uuid] of owners.values()) if (!uuid) setDevice(device, {}, ['RSSI']);
    },
    Connect(device) {
      if (!device.isOn) throw new Error('le-connection-abort-by-local');
      bluez.links.set(device.id, new Set());
      setDevice(device, { Connected: true });
      set(`${pathOf(device)}/service0001`, 'org.bluez.GattService1', { UUID: dashed(device.service) });
      for (const uuid of device.characteristics) {
        owners.set(placeOf(device, uuid), [device, uuid]);
        set(placeOf(device, uuid), 'org.bluez.GattCharacteristic1', {
          UUID: dashed(uuid),
          Flags: ['notify', 'write-without-response'],
        });
      }
      setDevice(device, { ServicesResolved: true });
    },
    Disconnect: (device) => bluez.breakLink(device),
    StartNotify: (device, uuid) => void bluez.links.get(device.id).add(uuid),
    WriteValue: (device, uuid, [bytes, { type }]) =>
      void (type.value === 'command' && device.onWrite(uuid, bytes)),
  };
  bus.addMethodHandler((call) => {
    if (isClosed) return true;
    const reply = (...body) => bus.send(Message.newMethodReturn(call, ...body));
    const [device, uuid] = owners.get(call.path) ?? [];
    try {
      if (call.member === 'Introspect') reply('s', [INTROSPECTION]);
      else if (call.member === 'GetManagedObjects')
        reply('a{oa{sa{sv}}}', [mapped(objects, ([name, values]) => ({ [name]: typed(values) }))]);
      else reply(...(calls[call.member](device, uuid, call.body) ?? []));
    } catch ({ message }) {
      bus.send(Message.newError(call, 'org.bluez.Error.Failed', message));
    }
    return true;
  });
  if (isRunning) await bus.requestName('org.bluez', 0);

  const bluez = {
    env: { DBUS_SYSTEM_BUS_ADDRESS: daemon.address },
    devices: [],
    links: new Map(),
    setPowered: (Powered) => set(ADAPTER, 'org.bluez.Adapter1', { Powered }),
    send(device, uuid, Value) {
      if (bluez.links.get(device.id)?.has(uuid))
        set(placeOf(device, uuid), 'org.bluez.GattCharacteristic1', { Value });
    },
    breakLink(device) {
      if (!bluez.links.delete(device.id)) return;
      device.onDisconnect();
      setDevice(device, { ServicesResolved: false, Connected: false });
    },
    async close() {
      isClosed = true;
      clearInterval(advertising);
      bus.disconnect();
      await daemon.stop();
    },
  };
  return bluez;
}
