import { NO_DEVICE, type DeviceListing, type Finding, type FoundDevice } from '../../src-shared/api/types.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { cyton } from './cyton/driver.ts';
import type { Connection, DeviceContext, Driver } from './driver.ts';
import { emotiv } from './emotiv/driver.ts';
import { lsl } from './lsl/driver.ts';
import { muse } from './muse/driver.ts';
import { none } from './none.ts';
import { replay } from './replay/driver.ts';
import { simulator } from './simulator/driver.ts';
import { strap } from './strap/driver.ts';
import { thinkgear } from './thinkgear/driver.ts';

const DRIVERS: readonly Driver[] = [emotiv, muse, cyton, thinkgear, lsl, strap, simulator, replay, none];

/** `STILLWAVE_HEADSETS` lists the only headset drivers to use, so that the others never touch a radio or a network. */
function enabledDrivers(): Driver[] {
  const wanted = process.env.STILLWAVE_HEADSETS?.split(',').map((id) => id.trim());
  return DRIVERS.filter(
    ({ id, dataKind }) => dataKind !== 'measured' || id === NO_DEVICE || !wanted || wanted.includes(id),
  );
}

function driverById(id: string): Driver {
  const drivers = enabledDrivers();
  const driver = drivers.find((candidate) => candidate.id === id);
  if (driver) return driver;
  throw new UserError(
    say`There is no device "${id}". Choose from: ${drivers.map((known) => known.id).join(', ')}.`,
  );
}

export function listDevices(): DeviceListing[] {
  return enabledDrivers().map(({ id, name, description, dataKind, addressHint, asSensor }) => ({
    asSensor,
    id,
    name,
    description,
    dataKind,
    addressHint,
  }));
}

export async function scanDevices(driverId: string, context: DeviceContext): Promise<FoundDevice[]> {
  return (await driverById(driverId).scan?.(context)) ?? [];
}

export async function checkDrivers(context: DeviceContext): Promise<Finding[]> {
  const findings = await Promise.all(
    enabledDrivers().map(async (driver): Promise<Finding[]> => {
      try {
        return (await driver.check?.(context)) ?? [];
      } catch (error) {
        return [{ subject: driver.name, status: 'fault', text: messageOf(error) }];
      }
    }),
  );
  // Drivers that share a transport report it alike.
  return [...new Map(findings.flat().map((finding) => [JSON.stringify(finding), finding])).values()];
}

/** A device id is a driver's id, then a colon and an address if the driver needs one. */
export function driverOf(deviceId: string): { driver: Driver; address: string } {
  const [driverId, ...address] = deviceId.split(':');
  return { driver: driverById(driverId), address: address.join(':') };
}

export async function connectDevice(deviceId: string, context: DeviceContext): Promise<Connection> {
  const { driver, address } = driverOf(deviceId);
  return driver.connect(address, context);
}
