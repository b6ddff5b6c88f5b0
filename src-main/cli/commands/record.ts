import { type Command, Option } from 'commander';
import { MAX_RECORDING_SEC, MAX_SPEED } from '../../../src-shared/api/contract.ts';
import { FREE_RECORDING, protocolById } from '../../../src-shared/study/protocol.ts';
import { readAnswers } from '../answers-file.ts';
import { numberIn, print, type Register, warn, withCore } from '../command.ts';
import { type RecordEvent, runUnattended } from '../unattended.ts';

interface Options {
  device: string;
  participant: string;
  seconds?: number;
  protocol?: string;
  answers?: string;
  speed: number;
  baseline: boolean;
}

function eventText({ event, ...details }: RecordEvent): string {
  const given = Object.entries(details).filter(([, value]) => value !== null && value !== false);
  return [event, ...given.map(([key, value]) => `${key}=${String(value)}`)].join(' ');
}

export const record: Register = (program) =>
  program
    .command('record')
    .description('record without a window; prints a line per event')
    .requiredOption('--device <id>', 'simulator, replay:FILE, or an id from `stillwave devices`')
    .requiredOption('--participant <code>', 'a code, never a name')
    .addOption(
      new Option('--seconds <n>', 'record freely for this long')
        .argParser(numberIn(0.01, MAX_RECORDING_SEC))
        .conflicts('answers'),
    )
    .option('--protocol <id>', 'run a protocol')
    .option('--answers <file>', "the protocol's answers, as JSON")
    .option('--no-baseline', "leave out the protocol's baseline")
    .option('--speed <x>', 'play the simulator or a file this many times faster', numberIn(0.1, MAX_SPEED), 1)
    .action(async (options: Options, command: Command) => {
      const { device, participant, seconds, answers, speed } = options;
      const protocol = protocolById(options.protocol ?? FREE_RECORDING.id);
      if (protocol === FREE_RECORDING ? seconds === undefined : answers === undefined) {
        command.error('error: give either --seconds, or --protocol with --answers.');
      }
      const script = answers === undefined ? null : readAnswers(answers, protocol);
      await withCore(command, async (core) => {
        await core.call('recording.connect', { device, speed });
        warn((await core.call('recording.status')).headset?.warnings ?? []);
        const request = {
          participant,
          protocol: protocol.id,
          durationSec: seconds,
          baseline: options.baseline && undefined,
        };
        await runUnattended(core, request, script, (event) => print(command, event, () => eventText(event)));
      });
    });
