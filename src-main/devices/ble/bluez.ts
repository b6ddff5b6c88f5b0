// BlueZ, the system's own Bluetooth service on Linux. Reaching it over D-Bus needs no privilege.
import type { EventEmitter } from 'node:events';
import { within } from '../wait.ts';
import type { Noble, Peripheral } from './noble.ts';

const ANSWER_MS = 3000;

interface Dbus {
  systemBus(): EventEmitter & {
    call(message: object): Promise<{ body: [Record<string, object>] }>;
    disconnect(): void;
  };
  Message: new (fields: object) => object;
}

/** noble gives one state for a missing service and a missing adapter, and an uncaught error for a missing bus. */
export async function hasBluezAdapter(require: NodeJS.Require, signal: AbortSignal): Promise<boolean> {
  let bus: ReturnType<Dbus['systemBus']> | undefined;
  try {
    const dbus = require('dbus-next') as Dbus;
    bus = dbus.systemBus();
    const broken = new Promise<never>((_resolve, reject) => bus!.on('error', reject));
    const listing = bus.call(
      new dbus.Message({
        destination: 'org.bluez',
        path: '/',
        interface: 'org.freedesktop.DBus.ObjectManager',
        member: 'GetManagedObjects',
      }),
    );
    const reply = await within(ANSWER_MS, Promise.race([listing, broken]), signal);
    return Object.values(reply?.body[0] ?? {}).some((interfaces) => 'org.bluez.Adapter1' in interfaces);
  } catch (error) {
    if (signal.aborted) throw error;
    return false;
  } finally {
    bus?.disconnect();
  }
}

/**
 * BlueZ also lists devices that it only remembers, which have no signal strength. One that a crash left connected has
 * none either, and does not advertise.
 */
export function isRemembered({ _bindings: { _devices, _objects } }: Noble, { id }: Peripheral): boolean {
  const device = _objects?.get(_devices?.get(id)?.path ?? '')?.['org.bluez.Device1'];
  return device !== undefined && device.RSSI === undefined && !device.Connected;
}
