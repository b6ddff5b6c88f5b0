import type { Command } from 'commander';
import { listDevices } from '../../devices/registry.ts';
import { print, type Register, table } from '../command.ts';

export const devices: Register = (program) =>
  program
    .command('devices')
    .description('list the sources of signal')
    .action((_options, command: Command) => {
      const list = listDevices();
      print(command, list, () =>
        table(
          ['id', 'description'],
          list.map(({ id, description }) => [id, description]),
        ),
      );
    });
