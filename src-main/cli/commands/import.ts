import { type Command, Option } from 'commander';
import { DASPS_VERSIONS, type DaspsVersion, type Overlay } from '../../../src-shared/api/import.ts';
import { countOf } from '../../../src-shared/text.ts';
import { cancellable, numberIn, print, type Register, warn, withCore } from '../command.ts';
import { progressLine } from '../progress.ts';
import { type ReadingFlags, readingOf, withReadingFlags } from '../reading-options.ts';

interface Flags extends ReadingFlags {
  labels?: string;
  participant?: string;
  sameCodes?: boolean;
  dasps?: DaspsVersion;
  protocol?: string;
  start?: number;
  stride?: number;
  baseline: boolean;
}

const seconds = numberIn(0, 1e7);

function overlayOf({ protocol, start, stride, baseline }: Flags, command: Command): Overlay | undefined {
  if (protocol !== undefined) return { protocol, startSec: start ?? 0, strideSec: stride, baseline };
  if (start !== undefined || stride !== undefined || !baseline)
    command.error('error: --start, --stride and --no-baseline need --protocol');
  return undefined;
}

export const importCommand: Register = (program) =>
  withReadingFlags(program.command('import <paths...>'))
    .description('import recordings, a BIDS data set or DASPS, from files, folders or zips')
    .option(
      '--labels <table>',
      'a CSV or xlsx table of labels or ratings: a path, or a name in the zip or folder',
    )
    .option('--participant <code>', 'whose recordings they are')
    .option('--same-codes', "the data set's codes are this workspace's participants")
    .addOption(new Option('--dasps <version>', 'which DASPS files to take').choices(DASPS_VERSIONS))
    .option('--protocol <id>', "lay this protocol's phases over each recording")
    .option('--start <sec>', 'where its first phase begins (default: 0)', seconds)
    .option('--stride <sec>', 'from the start of one situation to the next (default: no pause)', seconds)
    .option('--no-baseline', 'leave its baseline out')
    .action((paths: string[], flags: Flags, command: Command) => {
      const { labels, participant, sameCodes, dasps } = flags;
      const request = {
        paths,
        labels,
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
        print(command, result, () => `Imported ${countOf(result.sessions.length, 'session')}.`);
      });
    });
