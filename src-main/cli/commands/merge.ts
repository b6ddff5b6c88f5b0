import { InvalidArgumentError, type Command } from 'commander';
import type { MergeOutline, MergeRequest } from '../../../src-shared/api/safety.ts';
import { english } from '../../../src-shared/messages/wording.ts';
import { sum } from '../../../src-shared/numbers.ts';
import { cancellable, collect, print, warn, withCore, type Register } from '../command.ts';
import { passphraseOf, passphraseOption, type PassphraseOptions } from '../passphrase.ts';

type Choices = MergeRequest['choices'];

function addRenamed(text: string, earlier: Choices = []): Choices {
  const [, code, newCode] = /^(.+?)=(.+)$/.exec(text) ?? [];
  if (!code) throw new InvalidArgumentError('Write it as OLD=NEW.');
  return [...earlier, { code, newCode }];
}

function outlineText(
  {
    added,
    existingCount,
    updatedCount,
    reviewedOnBoth,
    conflicts,
    withdrawnCodes,
    protocols,
    addedPeople,
    valueCount,
    valueConflicts,
  }: MergeOutline,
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
    ...line('New people without a session', addedPeople),
    ...line('New entries of the roster', valueCount > 0 ? [valueCount] : []),
    ...(valueConflicts.length > 0
      ? ['Values that differ (give --keep-ours or --take-theirs for each, or * for all):']
      : []),
    ...valueConflicts.map(
      ({ key, ours, theirs }) => `  ${key}: ${english(ours ?? '-')} here, ${english(theirs ?? '-')} there`,
    ),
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
    .description('add the people, sessions, reviews and protocols of another workspace, or of a backup of it')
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
    .option('--same-codes', 'every other conflicting code is one person')
    .option('--keep-ours <key>', 'of two values, the one here holds; may be repeated', collect)
    .option('--take-theirs <key>', 'of two values, the other workspace’s holds; may be repeated', collect)
    .addOption(passphraseOption())
    .action(
      (
        path: string,
        options: PassphraseOptions & {
          preview?: boolean;
          same?: Choices;
          withdrawn?: Choices;
          rename?: Choices;
          sameCodes?: boolean;
          keepOurs?: string[];
          takeTheirs?: string[];
        },
        command: Command,
      ) =>
        withCore(command, async (core) => {
          const { preview = false, same = [], withdrawn = [], rename = [] } = options;
          const source = { path, passphrase: passphraseOf(options) };
          const choices = [...same, ...withdrawn, ...rename];
          if (options.sameCodes && !preview) {
            const { conflicts, withdrawnCodes } = await core.call('safety.previewMerge', source);
            choices.push(...conflicts.flatMap((code) => (withdrawnCodes.includes(code) ? [] : { code })));
          }
          const values = [
            ...(options.keepOurs ?? []).map((key) => ({ key, side: 'ours' as const })),
            ...(options.takeTheirs ?? []).map((key) => ({ key, side: 'theirs' as const })),
          ];
          const outline = await cancellable(
            preview
              ? core.call('safety.previewMerge', source)
              : core.call('safety.merge', { ...source, choices, values }),
            () => core.call('safety.cancel'),
          );
          warn(outline.warnings);
          print(command, { ...outline, merged: !preview }, () => outlineText(outline, preview));
        }),
    );
