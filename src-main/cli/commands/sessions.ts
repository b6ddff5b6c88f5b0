import type { Command } from 'commander';
import { clockTime } from '../../../src-shared/text.ts';
import { print, type Register, table, withCore } from '../command.ts';
import { sessionSummary } from '../session-json.ts';

export const sessions: Register = (program) =>
  program
    .command('sessions')
    .description('list the sessions')
    .action((_options, command: Command) =>
      withCore(command, async (core) => {
        const list = (await core.call('sessions.list')).map(sessionSummary);
        print(command, list, () =>
          list.length === 0
            ? 'No sessions yet. Record one, or import DASPS.'
            : table(
                [
                  'id',
                  'participant',
                  'protocol',
                  'status',
                  'review',
                  'length',
                  'data',
                  'bad channels',
                  'source',
                ],
                list.map((s) => [
                  s.id,
                  s.participant,
                  s.protocol,
                  s.status,
                  s.reviewState,
                  clockTime(s.durationSec),
                  s.dataKind,
                  s.badChannels.join(' ') || null,
                  s.source,
                ]),
              ),
        );
      }),
    );
