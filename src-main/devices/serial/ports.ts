// Finds likely ports by their ids and names. None is opened, since it could belong to any other instrument.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { FoundDevice } from '../../../src-shared/api/types.ts';
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { clause, say } from '../../../src-shared/messages/message.ts';
import { loadBinding, type ListedPort } from './library.ts';

export interface PortKind {
  driverId: string;
  name: string;
  /** Vendor and product, in lower case. */
  usbId: string;
  /** For the path or the Plug and Play id of a port that has no USB id. */
  names: RegExp;
}

/** Where the system keeps things. */
export interface SerialSystem {
  platform: NodeJS.Platform;
  root: string;
}

export const THIS_SYSTEM: SerialSystem = { platform: process.platform, root: '/' };

export const PORT_HINT = say`Or type a port, such as ${process.platform === 'win32' ? clause`COM3` : clause`/dev/ttyUSB0`}`;

export interface PortListing {
  ports: ListedPort[];
  /** Linux without a working udevadm, which leaves only the names in /dev. */
  isByNameOnly: boolean;
}

export async function listPorts({ platform, root }: SerialSystem): Promise<PortListing> {
  const binding = await loadBinding();
  try {
    const listed = await binding.list();
    return { ports: listed.filter(({ path }) => path), isByNameOnly: false };
  } catch (error) {
    const names = platform === 'linux' ? await readdir(join(root, 'dev')).catch(() => null) : null;
    if (!names)
      throw new UserError(
        say`The serial ports could not be listed (${messageOf(error)}). Type the port's name instead.`,
      );
    const ports = names
      .filter((name) => /^(ttyUSB|rfcomm)\d+$/.test(name))
      .map((name) => ({ path: join(root, 'dev', name) }));
    return { ports, isByNameOnly: true };
  }
}

export function likelyPorts(kind: PortKind, ports: ListedPort[]): ListedPort[] {
  return ports.filter(({ path, vendorId, productId, pnpId = '' }) =>
    vendorId && productId
      ? `${vendorId}:${productId}`.toLowerCase() === kind.usbId
      : kind.names.test(path) || kind.names.test(pnpId),
  );
}

export async function scanPorts(kind: PortKind, system = THIS_SYSTEM): Promise<FoundDevice[]> {
  const { ports } = await listPorts(system);
  return likelyPorts(kind, ports).map(({ path, vendorId, pnpId }) => ({
    // Linux may give a dongle another number when it is plugged in again, but keeps this link.
    id: `${kind.driverId}:${system.platform === 'linux' && pnpId ? `/dev/serial/by-id/${pnpId}` : path}`,
    name: kind.name,
    detail: vendorId ? path : say`${path}, going by its name only`,
  }));
}
