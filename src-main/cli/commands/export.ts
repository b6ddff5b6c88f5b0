import { Option, type Command } from 'commander';
import { EXPORT_BAND_HZ, EXPORT_FORMATS, type ExportFormat } from '../../../src-shared/api/exporting.ts';
import { cancellable, parseId, print, warn, withCore, type Register } from '../command.ts';
import { progressLine } from '../progress.ts';

interface Options {
  format: ExportFormat;
  session?: number[];
  out: string;
  filter?: boolean;
  anonymise?: boolean;
  eegOnly?: boolean;
  force?: boolean;
}

export const exportCommand: Register = (program) =>
  program
    .command('export')
    .description('write sessions, or their ratings and labels, for other programs')
    .addOption(new Option('--format <format>', 'what to write').choices(EXPORT_FORMATS).makeOptionMandatory())
    .option(
      '--session <id>',
      'only this session; may be repeated (default: all that are not excluded)',
      (text, earlier: number[] = []) => [...earlier, parseId(text)],
    )
    .requiredOption('--out <path>', 'a file for one session or for ratings; otherwise a new folder')
    .option('--filter', `for csv: pass ${EXPORT_BAND_HZ.join(' to ')} Hz and remove mains hum`)
    .option('--anonymise', 'shift dates and leave out free text')
    .option('--eeg-only', 'for edf, bdf and bids: leave out the heart and the other streams')
    .option('--force', 'replace an existing file, or the folder of an earlier export')
    .action(({ format, session, out, filter, anonymise, eegOnly, force }: Options, command: Command) =>
      withCore(command, async (core) => {
        const progress = progressLine();
        core.subscribe(
          (event) =>
            event.name === 'export.progress' &&
            progress.report({ ...event.payload, done: Math.floor(100 * event.payload.done), total: 100 }),
        );
        const request = {
          format,
          sessions: session,
          path: out,
          filter,
          anonymise,
          eegOnly,
          overwrite: force,
        };
        const result = await cancellable(core.call('export.run', request), () =>
          core.call('export.cancel'),
        ).finally(progress.clear);
        warn(result.warnings);
        print(command, result, () => `Exported to ${result.path}.`);
      }),
    );
