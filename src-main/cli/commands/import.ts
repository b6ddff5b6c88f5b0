import type { Command } from 'commander';
import { countOf } from '../../../src-shared/text.ts';
import { print, type Register, warn, withCore } from '../command.ts';
import { progressLine } from '../progress.ts';

export const importCommand: Register = (program) =>
  program
    .command('import <paths...>')
    .description('import DASPS from its zip or folder')
    .option('--labels <table>', "a ratings table (xlsx or CSV) to use in place of the data set's own")
    .action((paths: string[], { labels }: { labels?: string }, command: Command) =>
      withCore(command, async (core) => {
        const progress = progressLine();
        core.subscribe((event) => event.name === 'import.progress' && progress.report(event.payload));
        const result = await core.call('import.run', { paths, labels }).finally(progress.clear);
        warn(result.warnings);
        print(command, result, () => `Imported ${countOf(result.sessions.length, 'session')}.`);
      }),
    );
