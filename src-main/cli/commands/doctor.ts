import type { Command } from 'commander';
import { DAMAGE_REMEDY } from '../../../src-shared/api/safety.ts';
import type { Finding } from '../../../src-shared/api/types.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/settings.ts';
import { countOf } from '../../../src-shared/text.ts';
import type { Core } from '../../core.ts';
import { checkDrivers } from '../../devices/registry.ts';
import { canDownloadElectron, findElectron } from '../../hosts/find-electron.ts';
import { print, type Register, table, withCore } from '../command.ts';

async function samplesFinding(core: Core): Promise<Finding> {
  const { sessionCount, damage } = await core.call('safety.checkSamples');
  const subject = 'Stored signal';
  return damage.length > 0
    ? { subject, status: 'fault', text: [...damage, DAMAGE_REMEDY].join(' ') }
    : {
        subject,
        status: 'ok',
        text: `Every sample of ${countOf(sessionCount, 'session')} agrees with its checksum.`,
      };
}

async function findings(command: Command): Promise<Finding[]> {
  try {
    return await withCore(command, async (core) => [
      ...(await core.call('devices.check')),
      await samplesFinding(core),
    ]);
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
    .description('check the stored signal and what each headset needs, and say how to get what is missing')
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
