import type { Command } from 'commander';
import { countOf, say } from '../../../src-shared/messages/message.ts';
import { cancellable, print, table, warn, withCore, type Register } from '../command.ts';
import { passphraseOf, passphraseOption, type PassphraseOptions } from '../passphrase.ts';

export const backup: Register = (program) =>
  program
    .command('backup')
    .description('write a verified backup, also during a recording')
    .option('--out <file>', 'where to write it, such as study.stillwave')
    .addOption(passphraseOption())
    .option('--force', 'replace an existing file')
    .option('--allow-damaged', 'write it even if some stored samples are damaged')
    .option('--list', 'list the backups that were made')
    .action(
      (
        options: PassphraseOptions & {
          out?: string;
          force?: boolean;
          allowDamaged?: boolean;
          list?: boolean;
        },
        command: Command,
      ) => {
        const { out, force, allowDamaged, list } = options;
        if ((out === undefined) === !list) command.error('error: give either --out or --list.');
        return withCore(command, async (core) => {
          if (out !== undefined) {
            const request = { path: out, passphrase: passphraseOf(options), overwrite: force, allowDamaged };
            const made = await cancellable(core.call('safety.backUp', request), () =>
              core.call('safety.cancel'),
            );
            warn(made.warnings);
            return print(
              command,
              made,
              () =>
                say`Backed up ${countOf(made.participants!.length, 'participant')} to ${made.path}${made.warnings.length > 0 ? '' : ', and verified it'}.`,
            );
          }
          const all = await core.call('safety.backups');
          print(command, all, () =>
            table(
              ['made', 'kind', 'encrypted', 'people', 'holds someone who withdrew', 'path'],
              all.map((one) => [
                one.madeAt,
                one.kind,
                one.encrypted ? 'yes' : 'no',
                one.participants?.length ?? null,
                one.holdsWithdrawn ? 'yes' : 'no',
                one.path,
              ]),
            ),
          );
        });
      },
    );
