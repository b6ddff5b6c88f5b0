import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Words } from '../../../src-shared/messages/message.ts';
import { ADAPTER_OFF, NO_ADAPTER, noPermission } from './messages.ts';

/** Its bit in a capability set, from linux/capability.h. */
const CAP_NET_RAW = 13n;

function entriesOf(folder: string, pattern: RegExp): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => pattern.test(name))
      .map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

function isBlocked(adapter: string): boolean {
  return entriesOf(adapter, /^rfkill\d+$/).some((radioSwitch) =>
    ['soft', 'hard'].some((kind) => textOf(join(radioSwitch, kind)).trim() === '1'),
  );
}

/**
 * What stands in the way of Bluetooth, found without opening a socket; null if nothing does. Left to themselves, one
 * library throws where there is no adapter, and the other stays silent where there is no permission.
 */
export function linuxObstacle(root: string): Words | null {
  const adapters = entriesOf(join(root, 'sys/class/bluetooth'), /^hci\d+$/);
  if (adapters.length === 0) return NO_ADAPTER;
  if (adapters.every(isBlocked)) return ADAPTER_OFF;
  const capabilities = /^CapEff:\s*([\da-f]+)$/m.exec(textOf(join(root, 'proc/self/status')));
  if (capabilities && ((BigInt(`0x${capabilities[1]}`) >> CAP_NET_RAW) & 1n) === 0n)
    return noPermission('linux');
  return null;
}
