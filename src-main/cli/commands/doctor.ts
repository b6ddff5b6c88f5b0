import type { Command } from 'commander';
import type { Finding } from '../../../src-shared/api/types.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/settings.ts';
import { checkDrivers } from '../../devices/registry.ts';
import { canDownloadElectron, findElectron } from '../../hosts/find-electron.ts';
import { print, type Register, table, withCore } from '../command.ts';

async function findings(command: Command): Promise<Finding[]> {
  try {
    return await withCore(command, (core) => core.call('devices.check'));
  } catch (error) {
    const context = {
      settings: DEFAULT_SETTINGS,
      speed: 1,
      readCortexSecret: () => Promise.resolve(null),
      signal: new AbortController().signal,
    };
    return [
      { subject: 'Workspace', status: 'fault', text: messageOf(error) },
      ...(await checkDrivers(context)),
    ];
  }
}

export const doctor: Register = (program) =>
  program
    .command('doctor')
    .description('check what each headset needs on this computer, and say how to get what is missing')
    .action(async (_options, command: Command) => {
      const electron: Finding = findElectron()
        ? { subject: 'Electron', status: 'ok', text: 'Installed.' }
        : {
            subject: 'Electron',
            status: 'absent',
            text: canDownloadElectron()
              ? 'Not downloaded. `stillwave` fetches it, or else opens in a browser.'
              : 'Not installed, so `stillwave` opens in a browser.',
          };
      const checks = [electron, ...(await findings(command))];
      print(command, { checks }, () =>
        table(
          ['check', 'status', ''],
          checks.map(({ subject, status, text }) => [subject, status, text]),
        ),
      );
    });
