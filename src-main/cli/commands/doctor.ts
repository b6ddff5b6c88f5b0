import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { DAMAGE_REMEDY, type SampleCheck } from '../../../src-shared/api/safety.ts';
import { TRIAL_SEC } from '../../../src-shared/api/trial.ts';
import type { Finding } from '../../../src-shared/api/types.ts';
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { countOf, joined, say } from '../../../src-shared/messages/message.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/study/settings.ts';
import { checkDrivers } from '../../devices/registry.ts';
import { canDownloadElectron, findElectron } from '../../hosts/find-electron.ts';
import { timeStamp } from '../../store/files.ts';
import { cancellable, print, table, tell, withCore, type Register } from '../command.ts';
import { writeOutput } from '../json-file.ts';

function mediaFindings({ mediaDamage }: SampleCheck): Finding[] {
  return mediaDamage.map((text) => ({ subject: 'Stored media', status: 'fault', text }));
}

function samplesFinding({ sessionCount, damage }: SampleCheck): Finding {
  const subject = 'Stored signal';
  return damage.length > 0
    ? { subject, status: 'fault', text: joined([...damage, DAMAGE_REMEDY]) }
    : {
        subject,
        status: 'ok',
        text: say`Every sample of ${countOf(sessionCount, 'session')} agrees with its checksum.`,
      };
}

async function findings(command: Command): Promise<Finding[]> {
  try {
    return await withCore(command, async (core) => {
      const drivers = await core.call('devices.check');
      const stored = await core.call('safety.checkSamples');
      return [...drivers, samplesFinding(stored), ...mediaFindings(stored)];
    });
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

function findingsText(checks: Finding[]): string {
  return table(
    ['check', 'status', ''],
    checks.map(({ subject, status, text }) => [subject, status, text]),
  );
}

interface TrialOptions {
  device?: string;
  out?: string;
  force?: boolean;
}

/** The bell tells somebody with closed eyes that it is over. */
const STAGE_TEXTS = {
  connecting: 'Connecting…',
  'eyes-open': `Sit still with open eyes for ${TRIAL_SEC / 2} s.`,
  'eyes-closed': `Now close your eyes for ${TRIAL_SEC / 2} s, until the bell.`,
};

function tryHeadset(command: Command, device: string, { out, force = false }: TrialOptions): Promise<void> {
  const path = resolve(out ?? `stillwave-headset-${timeStamp()}.json`);
  if (!force && existsSync(path))
    throw new UserError(`${path} already exists. Choose another name, or ask to replace it (--force).`);
  return withCore(command, async (core) => {
    core.subscribe(({ name, payload }) => name === 'devices.trial' && tell(STAGE_TEXTS[payload]));
    const report = await cancellable(core.call('devices.try', { device }), () => core.call('devices.cancel'));
    if (process.stderr.isTTY) process.stderr.write('\x07');
    await writeOutput(command, path, JSON.stringify(wordAll(report)), force);
    const { checks, headset, notice } = report;
    const mark = headset && headset.dataKind !== 'measured' ? `The signal was ${headset.dataKind}.\n` : '';
    print(
      command,
      { checks, headset, path, notice },
      () => say`${findingsText(checks)}\n\n${mark}Saved ${path}. ${notice}`,
    );
  });
}

export const doctor: Register = (program) =>
  program
    .command('doctor')
    .description('check the stored signal and what each headset needs, and say how to get what is missing')
    .option('--device <id>', `try that headset for ${TRIAL_SEC} s, and save a report with its signal`)
    .option('--out <file>', 'with --device: where to save the report (default: a new file in this folder)')
    .option('--force', 'replace an existing file')
    .action(async (options: TrialOptions, command: Command) => {
      if (options.device !== undefined) return tryHeadset(command, options.device, options);
      if (options.out !== undefined) command.error('error: --out needs --device.');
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
      print(command, { checks }, () => findingsText(checks));
    });
