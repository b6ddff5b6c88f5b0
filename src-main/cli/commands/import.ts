import type { Command } from 'commander';
import { countOf } from '../../../src-shared/text.ts';
import { print, type Register, warn, withCore } from '../command.ts';
import { progressLine } from '../progress.ts';

export const importCommand: Register = (program) =>
  program
    .command('import <paths...>')
    .description('import EDF or BDF recordings with a label table, or DASPS, from a zip, folder or files')
    .option(
      '--labels <table>',
      'a CSV or xlsx table of file, participant and label (for DASPS, of ratings): a path, or a name in the zip or folder',
    )
    .action((paths: string[], { labels }: { labels?: string }, command: Command) =>
      withCore(command, async (core) => {
        const progress = progressLine();
        core.subscribe((event) => event.name === 'import.progress' && progress.report(event.payload));
        const result = await core.call('import.run', { paths, labels }).finally(progress.clear);
        warn(result.warnings);
        print(command, result, () => `Imported ${countOf(result.sessions.length, 'session')}.`);
      }),
    );
