import type { Command } from 'commander';
import type { Withdrawal } from '../../../src-shared/api/safety.ts';
import { countOf, joined, say, type Words } from '../../../src-shared/messages/message.ts';
import { print, warn, withCore, type Register } from '../command.ts';

function withdrawalText(
  { sessionCount, results, models, backups, leftovers }: Withdrawal,
  isErased: boolean,
): Words {
  const sessions = countOf(sessionCount, 'session');
  return joined(
    [
      isErased
        ? say`Erased the participant and ${sessions}.`
        : say`Nothing was changed. With --yes, the participant and ${sessions} are erased for good.`,
      ...results.map((id) => `Result ${id} includes them in its overall figures.`),
      ...models.map(
        ({ id, name }) => `Model ${id}, "${name}", was trained on them and may hold their features.`,
      ),
      ...backups.map(({ path }) => `The backup ${path} holds them.`),
      ...leftovers.map((path) => `The unfinished copy ${path} may hold them.`),
      'Exports, reports and other workspaces are not tracked: erase those yourself.',
    ],
    '\n',
  );
}

export const withdraw: Register = (program) =>
  program
    .command('withdraw <code>')
    .description('erase a participant who has withdrawn consent')
    .option('--yes', 'erase; without it, only say what would go and what would stay')
    .option('--delete-models', 'also delete the models that were trained on them')
    .option('--delete-copies', 'also delete the copies from before upgrades and restores that hold them')
    .action(
      (
        code: string,
        { yes = false, ...choices }: { yes?: boolean; deleteModels?: boolean; deleteCopies?: boolean },
        command: Command,
      ) =>
        withCore(command, async (core) => {
          const found = await (yes
            ? core.call('safety.withdraw', { code, ...choices })
            : core.call('safety.previewWithdrawal', { code }));
          warn(found.warnings);
          print(command, { ...found, erased: yes }, () => withdrawalText(found, yes));
        }),
    );
