import { clause, say } from '../../../src-shared/messages/message.ts';
import { overBluetooth, type DeviceKind } from '../ble/driver.ts';
import type { Driver } from '../driver.ts';
import { startStreaming, type Timing } from './connection.ts';
import { SERVICE } from './protocol.ts';

/** Windows takes 7 s to give up on a headband. */
const TIMING: Timing = { scanMs: 3000, answerMs: 10_000, pauseMs: 200, keepAliveMs: 10_000 };

const HEADBANDS: DeviceKind = {
  driverId: 'muse',
  services: [SERVICE],
  isOne: ({ name }) => /^Muse/i.test(name),
  several: (names, first) =>
    say`Several Muse headbands are in reach: ${names}. Choose one, as in muse:${first}.`,
  notFound: (address) =>
    say`${address === '' ? clause`No Muse headband was` : clause`${address} was not`} found. Switch it on, bring it near the computer, and close the Muse app on any phone that it is connected to.`,
};

export function museDriver(changes: Partial<Timing> = {}): Driver {
  const timing = { ...TIMING, ...changes };
  return {
    id: 'muse',
    name: 'Muse',
    description: say`Muse 2016, 2 and S headbands over Bluetooth. The Muse S Athena is experimental.`,
    dataKind: 'measured',

    ...overBluetooth(HEADBANDS, timing, (link, name, context) => startStreaming(link, name, timing, context)),
  };
}

export const muse = museDriver();
