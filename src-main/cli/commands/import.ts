import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  COLUMN_ROLES,
  DASPS_VERSIONS,
  type AssignedColumns,
  type DaspsVersion,
} from '../../../src-shared/api/import.ts';
import { countOf, say } from '../../../src-shared/messages/message.ts';
import { cancellable, print, warn, withCore, type Register } from '../command.ts';
import { progressLine } from '../progress.ts';
import {
  overlayOf,
  readingOf,
  withOverlayFlags,
  withReadingFlags,
  type OverlayFlags,
  type ReadingFlags,
} from '../reading-options.ts';

interface Flags extends ReadingFlags, OverlayFlags {
  labels?: string;
  columns?: AssignedColumns;
  participant?: string;
  sameCodes?: boolean;
  dasps?: DaspsVersion;
}

function parseColumns(text: string): AssignedColumns {
  const pairs = text.split(/,(?=\s*\w+=)/).map((pair) => /^\s*(\w+)=(.*\S.*)$/.exec(pair)?.slice(1) ?? []);
  if (!pairs.every(([role]) => COLUMN_ROLES.some((known) => known === role)))
    throw new InvalidArgumentError('It must be like file=A,participant=B,label=Condition.');
  return Object.fromEntries(pairs) as AssignedColumns;
}

export const importCommand: Register = (program) =>
  withOverlayFlags(withReadingFlags(program.command('import <paths...>')))
    .description('import recordings, a BIDS data set or DASPS, from files, folders or zips')
    .option(
      '--labels <table>',
      'a CSV or xlsx table of labels or ratings: a path, or a name in the zip or folder',
    )
    .option(
      '--columns <list>',
      'which column of the label table is which, by letter or heading: file=A,participant=B,label=C',
      parseColumns,
    )
    .option('--participant <code>', 'whose recordings they are')
    .option('--same-codes', "the data set's codes are this workspace's participants")
    .addOption(new Option('--dasps <version>', 'which DASPS files to take').choices(DASPS_VERSIONS))
    .action((paths: string[], flags: Flags, command: Command) => {
      const { labels, columns, participant, sameCodes, dasps } = flags;
      const request = {
        paths,
        labels,
        columns,
        participant,
        sameCodes,
        dasps,
        reading: readingOf(flags),
        overlay: overlayOf(flags, command),
      };
      return withCore(command, async (core) => {
        const progress = progressLine();
        core.subscribe((event) => event.name === 'import.progress' && progress.report(event.payload));
        const result = await cancellable(core.call('import.run', request), () =>
          core.call('import.cancel'),
        ).finally(progress.clear);
        warn(result.warnings);
        print(
          command,
          result,
          () =>
            say`Imported ${countOf(result.sessions.length, 'session')}.${result.sessions.length === 0 && result.existing.length > 0 ? ' To change what is here already, see `amend`, `move` and `remove`.' : ''}`,
        );
      });
    });
