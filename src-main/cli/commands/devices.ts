import type { Command } from 'commander';
import type { DeviceListing } from '../../../src-shared/api/types.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { Core } from '../../core.ts';
import { print, table, tell, withCore, type Register } from '../command.ts';

async function foundBy(core: Core, driver: DeviceListing): Promise<DeviceListing[]> {
  try {
    const ways = driver.asSensor === 'also' ? [false, true] : [false];
    const found = (
      await Promise.all(ways.map((asSensor) => core.call('devices.scan', { driver: driver.id, asSensor })))
    ).flat();
    return found.map(({ id, name, detail, dataKind = driver.dataKind }) => ({
      id,
      name,
      description: say`Found: ${name}. ${detail}`,
      dataKind,
    }));
  } catch (error) {
    tell(say`${driver.name}: ${messageOf(error)}`);
    return [];
  }
}

export const devices: Register = (program) =>
  program
    .command('devices')
    .description('list the sources of signal, and the headsets that are in reach')
    .option('--no-scan', 'do not look for headsets')
    .action(({ scan }: { scan: boolean }, command: Command) =>
      withCore(command, async (core) => {
        const drivers = await core.call('devices.list');
        const named = new Set<string>();
        core.subscribe(({ name, payload }) => {
          for (const { id } of name === 'devices.found' ? payload.devices : [])
            if (!named.has(id) && named.add(id)) tell(`Found ${id}. Still looking…`);
        });
        const found = scan ? await Promise.all(drivers.map((driver) => foundBy(core, driver))) : [];
        const list = [...found.flat(), ...drivers];
        print(command, list, () =>
          table(
            ['id', 'description'],
            list.map(({ id, description }) => [id, description]),
          ),
        );
      }),
    );
