// Each command says what it would do, and does it only with --yes.
import { Option, type Command } from 'commander';
import type { Input } from '../../../src-shared/api/contract.ts';
import type { Mending } from '../../../src-shared/api/mending.ts';
import { joined } from '../../../src-shared/messages/message.ts';
import { durationSecOf } from '../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { parseId, print, table, warn, withCore, type Register } from '../command.ts';
import { overlayOf, parseNames, withOverlayFlags, type OverlayFlags } from '../reading-options.ts';

function confirmed(command: Command): Command {
  return command
    .option('--yes', 'make the change; without it, only say what would happen')
    .option('--reason <text>', 'why, for the history');
}

function mend<Method extends Mending>(
  command: Command,
  method: Method,
  request: Input<Method>,
): Promise<void> {
  const { yes = false, reason } = command.opts<{ yes?: boolean; reason?: string }>();
  return withCore(command, async (core) => {
    const mended = await core.call<Mending>(method, { ...request, reason, isPreview: !yes });
    warn(mended.warnings);
    print(command, { ...mended, changed: yes }, () =>
      joined([...mended.changes, yes ? 'Done.' : 'Nothing was changed. Give --yes to do it.'], '\n'),
    );
  });
}

const SESSION = 'an id from `stillwave sessions`';

const rename: Register = (program) =>
  confirmed(program.command('rename <code> <new-code>'))
    .description('give a participant another code')
    .action((code: string, newCode: string, _options, command: Command) =>
      mend(command, 'mend.rename', { code, newCode }),
    );

const join: Register = (program) =>
  confirmed(program.command('join <code> <into>'))
    .description('make two codes one person, who keeps the second')
    .action((code: string, into: string, _options, command: Command) =>
      mend(command, 'mend.join', { code, into }),
    );

const move: Register = (program) =>
  confirmed(program.command('move'))
    .description('give a session to another participant')
    .argument('<id>', SESSION, parseId)
    .argument('<code>', 'whose it is; a new code adds them')
    .action((id: number, code: string, _options, command: Command) =>
      mend(command, 'mend.move', { id, code }),
    );

interface AmendFlags extends OverlayFlags {
  labels?: string;
  label?: string;
  names?: string[];
  disclosed?: boolean;
}

const amend: Register = (program) =>
  withOverlayFlags(confirmed(program.command('amend')))
    .description('lay phases, ratings or a label over an import, name electrodes, or record a disclosure')
    .argument('<id>', SESSION, parseId)
    .option('--labels <table>', 'a CSV or xlsx table of ratings')
    .option('--label <text>', 'one label for the whole recording')
    .option('--names <list>', 'electrode names for the channels, in order', parseNames)
    .option('--disclosed', 'the participant has now been told that the comparison was fictitious')
    .action((id: number, flags: AmendFlags, command: Command) => {
      const { labels: ratings, label, names, disclosed: isDisclosed } = flags;
      const changes = { overlay: overlayOf(flags, command), ratings, label, names, isDisclosed };
      if (Object.values(changes).every((value) => value === undefined))
        command.error('error: give --protocol, --labels, --label, --names or --disclosed.');
      return mend(command, 'mend.amend', { id, ...changes });
    });

const remove: Register = (program) =>
  confirmed(program.command('remove'))
    .description('put a session in the bin; its file can then be imported again')
    .argument('<id>', SESSION, parseId)
    .action((id: number, _options, command: Command) => mend(command, 'mend.remove', { id }));

const bin: Register = (program) =>
  confirmed(program.command('bin'))
    .description('list the removed sessions, or restore or delete one')
    .addOption(
      new Option('--restore <id>', 'put it back in the study').argParser(parseId).conflicts('delete'),
    )
    .option('--delete <id>', 'delete it for good', parseId)
    .action((options: { restore?: number; delete?: number }, command: Command) => {
      if (options.restore !== undefined) return mend(command, 'mend.restore', { id: options.restore });
      if (options.delete !== undefined) return mend(command, 'mend.delete', { id: options.delete });
      return withCore(command, async (core) => {
        const list = (await core.call('mend.bin')).map((one) => {
          const { id, participant, protocol, dataKind, removedAt, reason } = one;
          return {
            id,
            participant,
            protocol: protocol.id,
            durationSec: durationSecOf(one),
            dataKind,
            removedAt,
            reason,
          };
        });
        print(command, list, () =>
          list.length === 0
            ? 'The bin is empty.'
            : table(
                ['id', 'participant', 'protocol', 'length', 'data', 'removed', 'reason'],
                list.map((one) => [
                  one.id,
                  one.participant,
                  one.protocol,
                  clockTime(one.durationSec),
                  one.dataKind,
                  one.removedAt,
                  one.reason,
                ]),
              ),
        );
      });
    });

export const MENDING_COMMANDS = [rename, join, move, amend, remove, bin];
