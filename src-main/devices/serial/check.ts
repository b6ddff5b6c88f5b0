import { constants, existsSync } from 'node:fs';
import { access, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Finding } from '../../../src-shared/api/types.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { noPermission } from './failures.ts';
import { likelyPorts, listPorts, THIS_SYSTEM, type PortKind, type SerialSystem } from './ports.ts';
import { RULE_NAME, ruleRemedy } from './udev-rule.ts';

const RULE_FOLDERS = ['etc', 'run', 'usr/local/lib', 'usr/lib', 'lib'];
const BY_NAME_ONLY = say`udevadm is missing or does not work, so ports are found only by their names in /dev. Install udev to have dongles recognised.`;

function checkRule(root: string): Finding {
  const subject = say`udev rule`;
  const installed = RULE_FOLDERS.map((folder) => join(root, folder, 'udev/rules.d', RULE_NAME)).find((path) =>
    existsSync(path),
  );
  return installed
    ? { subject, status: 'ok', text: say`Installed as ${installed}.` }
    : {
        subject,
        status: 'absent',
        text: say`Not installed, so a dongle may be refused or slow. ${ruleRemedy()}`,
      };
}

async function checkPort(subject: string, path: string, { platform, root }: SerialSystem): Promise<Finding> {
  const found: Finding = { subject, status: 'ok', text: say`${path} may be the headset's port.` };
  if (platform !== 'linux') return found;
  try {
    await access(path, constants.R_OK | constants.W_OK);
  } catch {
    return { subject, status: 'fault', text: noPermission(path, platform) };
  }
  const timer = join(root, 'sys/bus/usb-serial/devices', basename(path), 'latency_timer');
  const latencyMs = Number(await readFile(timer, 'utf8').catch(() => 0));
  if (latencyMs > 1)
    found.text = say`${found.text} Its latency is ${latencyMs} ms; Stillwave asks for 1 ms on connecting, and the udev rule sets it.`;
  return found;
}

/** The findings on listing and on the udev rule are the same for every kind of port. */
export async function checkSerial(kind: PortKind, system = THIS_SYSTEM): Promise<Finding[]> {
  const subject = say`Serial ports`;
  const rule = system.platform === 'linux' ? [checkRule(system.root)] : [];
  try {
    const { ports, isByNameOnly } = await listPorts(system);
    const listing: Finding = isByNameOnly
      ? { subject, status: 'absent', text: BY_NAME_ONLY }
      : { subject, status: 'ok', text: say`They can be listed.` };
    const found = await Promise.all(
      likelyPorts(kind, ports).map(({ path }) => checkPort(kind.name, path, system)),
    );
    if (found.length === 0)
      found.push({
        subject: kind.name,
        status: 'absent',
        text: say`No port looks like one. To use it, plug its dongle in or type its port.`,
      });
    return [listing, ...rule, ...found];
  } catch (error) {
    return [{ subject, status: 'fault', text: messageOf(error) }, ...rule];
  }
}
