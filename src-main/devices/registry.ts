import type { DeviceListing } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import type { Connection, DeviceContext, Driver } from './driver.ts';
import { replay } from './replay/driver.ts';
import { simulator } from './simulator/driver.ts';

const DRIVERS: readonly Driver[] = [simulator, replay];

export function listDevices(): DeviceListing[] {
  return DRIVERS.map(({ id, name, description, dataKind }) => ({ id, name, description, dataKind }));
}

/** A device id is a driver's id, then a colon and an address if the driver needs one. */
export async function connectDevice(deviceId: string, options: DeviceContext): Promise<Connection> {
  const [driverId, ...address] = deviceId.split(':');
  const driver = DRIVERS.find(({ id }) => id === driverId);
  if (!driver)
    throw new UserError(
      `There is no device "${deviceId}". Choose from: ${DRIVERS.map(({ id }) => id).join(', ')}.`,
    );
  return driver.connect(address.join(':'), options);
}
