// What Cortex's errors and warnings mean to the person at the headset.
import { UserError } from '../../../src-shared/errors.ts';

export const NO_CREDENTIALS =
  'Emotiv headsets need a client id and a client secret. Sign in at emotiv.com, register a Cortex app in your ' +
  'account, and enter its id and secret in Settings.';
export const APPROVE = 'Open EMOTIV Launcher, approve the request for access, and try again.';
export const WAKE_HEADSET =
  'Check that the headset is charged, switched on and near its receiver, and that EMOTIV Launcher shows it.';
export const ON_CABLE =
  'The headset is on its USB cable, over which it sends no signal. Unplug it, and connect by its receiver or Bluetooth.';
export const RESTART_LAUNCHER = 'Restart EMOTIV Launcher and try again.';
export const RAW_EEG_LICENCE =
  'Raw EEG needs an Emotiv licence with raw EEG access through the API, which not every PRO or student licence ' +
  'has. Check yours at emotiv.com.';
const LOG_IN = 'Log in to EMOTIV Launcher and try again.';

export const QUOTA_USED_UP = -32019;

const REMEDIES = new Map<unknown, string>([
  [-32001, WAKE_HEADSET],
  [-32002, 'Check at emotiv.com that the account logged in to EMOTIV Launcher has a valid licence.'],
  [-32003, 'Connect this computer to the internet, so that Emotiv can check the licence, and try again.'],
  [-32004, WAKE_HEADSET],
  [-32012, RAW_EEG_LICENCE],
  [-32014, 'Log out of EMOTIV Launcher, log in, and connect again.'],
  [-32015, "Check this computer's date and time, and connect again."],
  [-32016, RAW_EEG_LICENCE],
  [QUOTA_USED_UP, 'The licence has no sessions left. Add sessions at emotiv.com, or ask Emotiv for more.'],
  [-32021, 'Check the client id and enter the client secret again in Settings.'],
  [-32022, 'The licence is in use on too many computers. Remove one from your account at emotiv.com.'],
  [-32024, 'Renew the licence at emotiv.com.'],
  [-32027, 'Ask Emotiv to allow your Cortex app to use this licence.'],
  [-32033, LOG_IN],
  [-32102, APPROVE],
  [
    -32142,
    'Log in to EMOTIV Launcher with the account that registered the Cortex app, or have Emotiv publish it.',
  ],
  [-32152, 'Wait a few seconds for the headset to get ready, and try again.'],
  [-32232, 'Ask Emotiv to register your Cortex app for raw EEG from professional headsets.'],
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
export const ENDINGS = new Map<unknown, [string, string]>([
  [WARNING.streamsStopped, ['EMOTIV Launcher stopped sending the signal', WAKE_HEADSET]],
  [WARNING.sessionClosed, ['EMOTIV Launcher closed its session with the headset', WAKE_HEADSET]],
  [WARNING.dataTimedOut, ['EMOTIV Launcher lost the headset', WAKE_HEADSET]],
  [WARNING.loggedOut, ['The user logged out of EMOTIV Launcher', LOG_IN]],
  [WARNING.declined, ['Access was withdrawn in EMOTIV Launcher', APPROVE]],
]);

/** Cortex's own words are always shown, because its list of codes is incomplete. */
export function explain(cause: string, cortexText: string, remedy: string): string {
  return `${cause}${cortexText === '' ? '' : ` (“${cortexText}”)`}. ${remedy}`;
}

export class CortexRefusal extends UserError {
  readonly code: number | null;

  constructor(code: unknown, cortexText: string, otherRemedy = RESTART_LAUNCHER) {
    const number = typeof code === 'number' ? code : null;
    const cause = `EMOTIV Launcher refused${number === null ? '' : ` with error ${number}`}`;
    super(explain(cause, cortexText, REMEDIES.get(code) ?? otherRemedy));
    this.code = number;
  }
}
