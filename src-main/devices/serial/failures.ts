import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say, type Words } from '../../../src-shared/messages/message.ts';
import { english } from '../../../src-shared/messages/wording.ts';
import { ruleRemedy } from './udev-rule.ts';

export function noPermission(path: string, platform = process.platform): Words {
  const remedy =
    platform === 'linux'
      ? say`${ruleRemedy()} Or join the group that owns the port (dialout or uucp) and log in again.`
      : say`Ask whoever looks after this computer for access to it.`;
  return say`You have no permission to use the port ${path}. ${remedy}`;
}

/** serialport gives no error codes, only the system's words. */
export function openFailure(path: string, error: unknown, platform = process.platform): UserError {
  const cause = english(messageOf(error)).replace(/^Error:? /, '');
  const says = (words: RegExp): boolean => words.test(cause.replace(path, ''));
  // Windows denies access to a port that is open elsewhere.
  if (says(/cannot lock|busy|access denied/i))
    return new UserError(
      say`The port ${path} is in use. Close any other program that uses the headset, then connect again.`,
    );
  if (says(/permission denied|not permitted/i)) return new UserError(noPermission(path, platform));
  if (says(/no such|not found|not configured/i))
    return new UserError(
      say`There is no port ${path}. Plug the dongle in or pair the headset, then scan again: the port may have a new name.`,
    );
  if (says(/inappropriate ioctl|a directory|GetCommState/i))
    return new UserError(say`${path} is not a serial port. Scan for the headset to find its port.`);
  return new UserError(
    say`The port ${path} did not open (${cause}). Switch the headset on, plug its dongle in again if it has one, and connect again.`,
  );
}

export function portGone(path: string): UserError {
  return new UserError(
    say`The port ${path} has gone. Plug the dongle back in or, for Bluetooth, check that the headset is on and near.`,
  );
}
