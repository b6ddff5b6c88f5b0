import { Option, type Command } from 'commander';
import { MAX_RECORDING_SEC, MAX_SPEED } from '../../../src-shared/api/contract.ts';
import { plannedVisit } from '../../../src-shared/study/plan/plan.ts';
import { breathingSchema, type Breathing } from '../../../src-shared/study/protocol/protocol-schema.ts';
import {
  FREE_RECORDING,
  isBuiltInId,
  mediaIn,
  protocolById,
  type Protocol,
} from '../../../src-shared/study/protocol/protocol.ts';
import type { Core } from '../../core.ts';
import { readAnswers } from '../answers-file.ts';
import { collect, numberIn, print, warn, withCore, type Register } from '../command.ts';
import { runUnattended, type RecordEvent } from '../unattended.ts';
import { readProtocolFile } from './protocols.ts';

/** Contact is reported twice a second, so this is about four seconds. */
const MAX_CONTACT_REPORTS = 8;

interface Options {
  device: string;
  also?: string[];
  participant: string;
  seconds?: number;
  protocol?: string;
  visit?: string;
  answers?: string;
  speed: number;
  wait: number;
  baseline: boolean;
  breaths?: Breathing['breathsPerMin'];
  feedback?: Breathing['feedback'];
}

function eventText({ event, ...details }: RecordEvent): string {
  const given = Object.entries(details).filter(([, value]) => value !== null && value !== false);
  return [event, ...given.map(([key, value]) => `${key}=${String(value)}`)].join(' ');
}

/** Resolves once there has been enough signal to judge the contact, or it has stopped. */
function untilJudged(core: Core): Promise<void> {
  return new Promise((resolve) => {
    let reportsLeft = MAX_CONTACT_REPORTS;
    const unsubscribe = core.subscribe(({ name, payload }) => {
      if (name !== 'health') return;
      if (--reportsLeft > 0 && payload.electrodes.every(({ contact }) => contact === 'unknown')) return;
      unsubscribe();
      resolve();
    });
  });
}

/** An id has no dot and no slash, so what has one is a file. */
async function findProtocol(command: Command, wanted: string): Promise<Protocol> {
  if (/[./\\]/.test(wanted)) {
    const { protocol, packed } = readProtocolFile(wanted);
    const media = mediaIn(protocol);
    if (media.length > 0) await withCore(command, (core) => core.call('media.unpack', { media, packed }));
    return protocol;
  }
  if (isBuiltInId(wanted)) return protocolById(wanted);
  return protocolById(wanted, await withCore(command, (core) => core.call('protocols.list')));
}

export const record: Register = (program) =>
  program
    .command('record')
    .description('record without a window; prints a line per event')
    .requiredOption('--device <id>', 'simulator, none, replay:FILE, or an id from `stillwave devices`')
    .option('--also <id>', 'a sensor beside it, such as strap:NAME; may be repeated', collect)
    .requiredOption('--participant <code>', 'a code, never a name')
    .addOption(
      new Option('--seconds <n>', 'record freely for this long')
        .argParser(numberIn(0.01, MAX_RECORDING_SEC))
        .conflicts('answers'),
    )
    .option('--protocol <id|file>', 'run a protocol from `stillwave protocols`, or from a JSON file')
    .option('--visit <name>', 'a visit of the plan, whose protocol is run unless another is given')
    .option('--answers <file>', "the protocol's answers, as JSON")
    .option('--no-baseline', "leave out the protocol's baseline")
    .option('--breaths <n|search>', 'the pace of paced breathing, a minute', (text) =>
      text === 'search' ? text : numberIn(4, 12)(text),
    )
    .addOption(
      new Option('--feedback <kind>', 'what paced breathing shows').choices(
        breathingSchema.shape.feedback.options,
      ),
    )
    .option('--speed <x>', 'play the simulator or a file this many times faster', numberIn(0.1, MAX_SPEED), 1)
    .option('--wait <sec>', 'how long to wait for a headset that has gone away', numberIn(0, 3600), 60)
    .action(async (options: Options, command: Command) => {
      const { device, participant, seconds, answers, speed } = options;
      const { visit } = options;
      const planned =
        visit === undefined
          ? undefined
          : plannedVisit((await withCore(command, (core) => core.call('study.roster'))).plan, visit);
      const protocol = await findProtocol(
        command,
        options.protocol ?? planned?.protocol ?? FREE_RECORDING.id,
      );
      const [first] = protocol.steps;
      const isUsable =
        first.kind === 'free' ? (seconds ?? first.durationSec) !== undefined : answers !== undefined;
      if (!isUsable) command.error('error: give either --seconds, or --protocol with --answers.');
      if (
        (options.breaths ?? options.feedback) !== undefined &&
        !protocol.steps.some(({ kind }) => kind === 'breathing')
      )
        command.error('error: --breaths and --feedback go with a protocol that has paced breathing.');
      const script = answers === undefined ? null : readAnswers(answers, protocol);
      await withCore(command, async (core) => {
        await core.call('recording.connect', { device, speed });
        for (const sensor of options.also ?? [])
          await core.call('recording.addSensor', { device: sensor, speed });
        const { headset, sensors } = await core.call('recording.status');
        if (headset?.dataKind === 'measured' && headset.channels.length > 0) await untilJudged(core);
        warn([
          ...(headset?.warnings ?? []),
          ...sensors.flatMap(({ warnings }) => warnings),
          ...(await core.call('recording.concerns')),
        ]);
        const request = {
          participant,
          protocol: isBuiltInId(protocol.id) ? protocol.id : protocol,
          visit,
          durationSec: seconds,
          breathing: { breathsPerMin: options.breaths, feedback: options.feedback },
          baseline: options.baseline && undefined,
        };
        await runUnattended(core, request, script, options.wait, (event) =>
          print(command, event, () => eventText(event)),
        );
      });
    });
