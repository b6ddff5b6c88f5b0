import { UserError } from '../../../src-shared/errors.ts';
import { clause, say } from '../../../src-shared/messages/message.ts';
import { checkBluetooth } from '../ble/check.ts';
import { Link } from '../ble/link.ts';
import { openRadio, type Advertiser, type Radio } from '../ble/radio.ts';
import type { Driver } from '../driver.ts';
import { startStreaming, type Timing } from './connection.ts';
import { SERVICE } from './protocol.ts';

/** Windows takes 7 s to give up on a headband. */
const TIMING: Timing = { scanMs: 3000, answerMs: 10_000, pauseMs: 200, keepAliveMs: 10_000 };

async function headbandsInReach(
  radio: Radio,
  scanMs: number,
  signal: AbortSignal,
  isWanted?: (name: string) => boolean,
): Promise<Advertiser[]> {
  const heard = await radio.listen(scanMs, signal, isWanted);
  return heard.filter(({ name }) => /^Muse/i.test(name)).sort((a, b) => a.name.localeCompare(b.name));
}

async function find(radio: Radio, address: string, scanMs: number, signal: AbortSignal): Promise<Advertiser> {
  const isWanted = (name: string): boolean => name.toLowerCase() === address.toLowerCase();
  const headbands = await headbandsInReach(radio, scanMs, signal, isWanted);
  const names = headbands.map(({ name }) => name).join(', ');
  if (address === '' && headbands.length > 1)
    throw new UserError(
      say`Several Muse headbands are in reach: ${names}. Choose one, as in muse:${headbands[0].name}.`,
    );
  const headband = headbands.find(({ name }) => address === '' || isWanted(name));
  if (headband) return headband;
  throw new UserError(
    say`${address === '' ? clause`No Muse headband was` : clause`${address} was not`} found. Switch it on, bring it near the computer, and close the Muse app on any phone that it is connected to.${names && say` In reach: ${names}.`}`,
  );
}

export function museDriver(changes: Partial<Timing> = {}): Driver {
  const timing = { ...TIMING, ...changes };
  return {
    id: 'muse',
    name: 'Muse',
    description: say`Muse 2016, 2 and S headbands over Bluetooth. The Muse S Athena is experimental.`,
    dataKind: 'measured',

    async scan(context) {
      const radio = await openRadio(context);
      const headbands = await headbandsInReach(radio, timing.scanMs, context.signal).finally(radio.release);
      return headbands.map(({ name, peripheral }) => ({
        id: `muse:${name}`,
        name,
        detail: peripheral.rssi ? `Bluetooth, signal ${peripheral.rssi} dBm` : 'Bluetooth',
      }));
    },

    check: async (context) => [await checkBluetooth(context)],

    async connect(address, context) {
      const { signal } = context;
      const radio = await openRadio(context);
      let link: Link | undefined;
      try {
        const headband = await find(radio, address, timing.scanMs, signal);
        link = new Link(radio, headband, timing.answerMs);
        await link.connect(SERVICE, signal);
        return await startStreaming(link, headband.name, timing, context);
      } catch (error) {
        await link?.close();
        radio.release();
        throw error;
      }
    },
  };
}

export const muse = museDriver();
