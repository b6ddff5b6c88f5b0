// What Cortex's errors and warnings mean to the person at the headset.
import { UserError } from '../../../src-shared/errors.ts';
import { clause, say, type Words } from '../../../src-shared/messages/message.ts';

export const NO_CREDENTIALS = say`Emotiv headsets need a client id and a client secret. Sign in at emotiv.com, register a Cortex app in your account, and enter its id and secret in Settings.`;
export const APPROVE = say`Open EMOTIV Launcher, approve the request for access, and try again.`;
export const WAKE_HEADSET = say`Check that the headset is charged, switched on and near its receiver, and that EMOTIV Launcher shows it.`;
export const ON_CABLE = say`The headset is on its USB cable, over which it sends no signal. Unplug it, and connect by its receiver or Bluetooth.`;
export const RESTART_LAUNCHER = say`Restart EMOTIV Launcher and try again.`;
export const RAW_EEG_LICENCE = say`Raw EEG needs an Emotiv licence with raw EEG access through the API, which not every PRO or student licence has. Check yours at emotiv.com.`;
const LOG_IN = say`Log in to EMOTIV Launcher and try again.`;

export const QUOTA_USED_UP = -32019;

const REMEDIES = new Map<unknown, Words>([
  [-32001, WAKE_HEADSET],
  [-32002, say`Check at emotiv.com that the account logged in to EMOTIV Launcher has a valid licence.`],
  [-32003, say`Connect this computer to the internet, so that Emotiv can check the licence, and try again.`],
  [-32004, WAKE_HEADSET],
  [-32012, RAW_EEG_LICENCE],
  [-32014, say`Log out of EMOTIV Launcher, log in, and connect again.`],
  [-32015, say`Check this computer's date and time, and connect again.`],
  [-32016, RAW_EEG_LICENCE],
  [QUOTA_USED_UP, say`The licence has no sessions left. Add sessions at emotiv.com, or ask Emotiv for more.`],
  [-32021, say`Check the client id and enter the client secret again in Settings.`],
  [-32022, say`The licence is in use on too many computers. Remove one from your account at emotiv.com.`],
  [-32024, say`Renew the licence at emotiv.com.`],
  [-32027, say`Ask Emotiv to allow your Cortex app to use this licence.`],
  [-32033, LOG_IN],
  [-32102, APPROVE],
  [
    -32142,
    say`Log in to EMOTIV Launcher with the account that registered the Cortex app, or have Emotiv publish it.`,
  ],
  [-32152, say`Wait a few seconds for the headset to get ready, and try again.`],
  [-32232, say`Ask Emotiv to register your Cortex app for raw EEG from professional headsets.`],
]);

export const WARNING = {
  streamsStopped: 0,
  sessionClosed: 1,
  loggedOut: 3,
  approved: 9,
  declined: 10,
  connectionFailed: [100, 101, 102] as readonly unknown[],
  dataTimedOut: 103,
  scanEnded: 142,
} as const;

/** The warnings after which a session gives nothing more: the cause, then the remedy. */
export const ENDINGS = new Map<unknown, [Words, Words]>([
  [WARNING.streamsStopped, [say`EMOTIV Launcher stopped sending the signal`, WAKE_HEADSET]],
  [WARNING.sessionClosed, [say`EMOTIV Launcher closed its session with the headset`, WAKE_HEADSET]],
  [WARNING.dataTimedOut, [say`EMOTIV Launcher lost the headset`, WAKE_HEADSET]],
  [WARNING.loggedOut, [say`The user logged out of EMOTIV Launcher`, LOG_IN]],
  [WARNING.declined, [say`Access was withdrawn in EMOTIV Launcher`, APPROVE]],
]);

/** Cortex's own words are always shown, because its list of codes is incomplete. */
export function explain(cause: Words, cortexText: string, remedy: Words): Words {
  return say`${cause}${cortexText === '' ? '' : ` (“${cortexText}”)`}. ${remedy}`;
}

export class CortexRefusal extends UserError {
  readonly code: number | null;

  constructor(code: unknown, cortexText: string, otherRemedy = RESTART_LAUNCHER) {
    const number = typeof code === 'number' ? code : null;
    const cause = say`EMOTIV Launcher refused${number === null ? clause`` : clause` with error ${number}`}`;
    super(explain(cause, cortexText, REMEDIES.get(code) ?? otherRemedy));
    this.code = number;
  }
}
