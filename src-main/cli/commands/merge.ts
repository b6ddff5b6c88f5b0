import { type Command, InvalidArgumentError } from 'commander';
import type { MergeOutline, MergeRequest } from '../../../src-shared/api/safety.ts';
import { sum } from '../../../src-shared/numbers.ts';
import { cancellable, print, type Register, warn, withCore } from '../command.ts';
import { passphraseOf, passphraseOption, type PassphraseOptions } from '../passphrase.ts';

type Choices = MergeRequest['choices'];

function addRenamed(text: string, earlier: Choices = []): Choices {
  const [, code, newCode] = /^(.+?)=(.+)$/.exec(text) ?? [];
  if (!code) throw new InvalidArgumentError('Write it as OLD=NEW.');
  return [...earlier, { code, newCode }];
}

function outlineText(
  { added, existingCount, updatedCount, reviewedOnBoth, conflicts, withdrawnCodes, protocols }: MergeOutline,
  isPreview: boolean,
): string {
  const line = (title: string, items: (string | number)[]): string[] =>
    items.length > 0 ? [`${title}: ${items.join(', ')}`] : [];
  return [
    `New sessions: ${sum(added.map(({ sessionCount }) => sessionCount))}`,
    ...added.map(({ participant, sessionCount }) => `  ${participant}: ${sessionCount}`),
    `Already here: ${existingCount}, of which ${updatedCount} with a newer review`,
    ...line(
      'Reviewed on both sides (the review here stands, and the other is kept in the history)',
      reviewedOnBoth,
    ),
    ...line('New protocols', protocols),
    ...line('Conflicting codes (give --same or --rename for each)', isPreview ? conflicts : []),
    ...line(
      'Of these, once the code of somebody who withdrew (--withdrawn leaves them out)',
      isPreview ? withdrawnCodes : [],
    ),
    isPreview ? 'Nothing was changed.' : 'Merged.',
  ].join('\n');
}

export const merge: Register = (program) =>
  program
    .command('merge <path>')
    .description('add the sessions, reviews and protocols of another workspace, or of a backup of it')
    .option('--preview', 'only say what would happen')
    .option(
      '--same <code>',
      'this conflicting code is one person; may be repeated',
      (code, earlier: Choices = []) => [...earlier, { code }],
    )
    .option(
      '--withdrawn <code>',
      'this conflicting code is the person who withdrew here; may be repeated',
      (code, earlier: Choices = []) => [...earlier, { code, isWithdrawn: true }],
    )
    .option('--rename <old=new>', 'give the other workspace’s person a new code; may be repeated', addRenamed)
    .addOption(passphraseOption())
    .action(
      (
        path: string,
        options: PassphraseOptions & {
          preview?: boolean;
          same?: Choices;
          withdrawn?: Choices;
          rename?: Choices;
        },
        command: Command,
      ) =>
        withCore(command, async (core) => {
          const { preview = false, same = [], withdrawn = [], rename = [] } = options;
          const source = { path, passphrase: passphraseOf(options) };
          const outline = await cancellable(
            preview
              ? core.call('safety.previewMerge', source)
              : core.call('safety.merge', { ...source, choices: [...same, ...withdrawn, ...rename] }),
            () => core.call('safety.cancel'),
          );
          warn(outline.warnings);
          print(command, { ...outline, merged: !preview }, () => outlineText(outline, preview));
        }),
    );
