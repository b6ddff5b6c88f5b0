// What every Bluetooth driver does before its first command.
import { UserError } from '../../../src-shared/errors.ts';
import { joined, say, type Words } from '../../../src-shared/messages/message.ts';
import type { Connection, DeviceContext, Driver } from '../driver.ts';
import { checkBluetooth } from './check.ts';
import { Link } from './link.ts';
import { openRadio, type Advertiser, type Radio } from './radio.ts';

export interface DeviceKind {
  driverId: string;
  services: string[];
  isOne(advertiser: Advertiser): boolean;
  several(names: string, first: string): Words;
  notFound(address: string): Words;
}

export function overBluetooth(
  kind: DeviceKind,
  { scanMs, answerMs }: { scanMs: number; answerMs: number },
  open: (link: Link, name: string, context: DeviceContext) => Promise<Connection>,
): Pick<Driver, 'scan' | 'check' | 'connect'> {
  const inReach = async (
    radio: Radio,
    signal: AbortSignal,
    isWanted?: (one: Advertiser) => boolean,
  ): Promise<Advertiser[]> =>
    (await radio.listen(scanMs, signal, isWanted))
      .filter((one) => kind.isOne(one))
      .sort((a, b) => a.name.localeCompare(b.name));

  async function find(radio: Radio, address: string, signal: AbortSignal): Promise<Advertiser> {
    const isWanted = (one: Advertiser): boolean =>
      one.name.toLowerCase() === address.toLowerCase() && kind.isOne(one);
    const all = await inReach(radio, signal, isWanted);
    const names = all.map(({ name }) => name).join(', ');
    if (address === '' && all.length > 1) throw new UserError(kind.several(names, all[0].name));
    const found = all.find((one) => address === '' || isWanted(one));
    if (found) return found;
    throw new UserError(joined([kind.notFound(address), names !== '' && say`In reach: ${names}.`]));
  }

  return {
    async scan(context) {
      const radio = await openRadio(context);
      return (await inReach(radio, context.signal).finally(radio.release)).map(({ name, peripheral }) => ({
        id: `${kind.driverId}:${name}`,
        name,
        detail: peripheral.rssi ? `Bluetooth, signal ${peripheral.rssi} dBm` : 'Bluetooth',
      }));
    },
    check: async (context) => [await checkBluetooth(context)],
    async connect(address, context) {
      const radio = await openRadio(context);
      let link: Link | undefined;
      try {
        const device = await find(radio, address, context.signal);
        link = new Link(radio, device, answerMs);
        await link.connect(kind.services, context.signal);
        return await open(link, device.name, context);
      } catch (error) {
        await link?.close();
        radio.release();
        throw error;
      }
    },
  };
}
