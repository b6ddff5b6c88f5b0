import type { Command } from 'commander';
import type { Withdrawal } from '../../../src-shared/api/safety.ts';
import { countOf } from '../../../src-shared/text.ts';
import { print, type Register, warn, withCore } from '../command.ts';

function withdrawalText(
  { sessionCount, results, models, backups, leftovers }: Withdrawal,
  isErased: boolean,
): string {
  const sessions = countOf(sessionCount, 'session');
  return [
    isErased
      ? `Erased the participant and ${sessions}.`
      : `Nothing was changed. With --yes, the participant and ${sessions} are erased for good.`,
    ...results.map((id) => `Result ${id} includes them in its overall figures.`),
    ...models.map(
      ({ id, name }) => `Model ${id}, "${name}", was trained on them and may hold their features.`,
    ),
    ...backups.map(({ path }) => `The backup ${path} holds them.`),
    ...leftovers.map((path) => `The unfinished copy ${path} may hold them.`),
    'Exports, reports and other workspaces are not tracked: erase those yourself.',
  ].join('\n');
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
