import type { Command } from 'commander';
import { countOf, say } from '../../../src-shared/messages/message.ts';
import { restoreClosed } from '../../custody/restore-closed.ts';
import { print, warn, workspaceFolder, type Register } from '../command.ts';
import { passphraseOf, passphraseOption, type PassphraseOptions } from '../passphrase.ts';

export const restore: Register = (program) =>
  program
    .command('restore <file>')
    .description('put back a backup, keeping what is there; also for a damaged workspace')
    .addOption(passphraseOption())
    .action(async (path: string, options: PassphraseOptions, command: Command) => {
      const restored = await restoreClosed(workspaceFolder(command), {
        path,
        passphrase: passphraseOf(options),
      });
      warn(restored.warnings);
      const kept = restored.keptIn === null ? '' : ` What was there before is kept in ${restored.keptIn}.`;
      print(command, restored, () => say`Restored ${countOf(restored.sessionCount, 'session')}.${kept}`);
    });
