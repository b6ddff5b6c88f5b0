import type { Command } from 'commander';
import { joined, type Words } from '../../../src-shared/messages/message.ts';
import { withEegOnly } from '../../formats/choose-channels.ts';
import { inspect, type Inspection } from '../../formats/inspect.ts';
import { openRecordingFile } from '../../formats/open.ts';
import { print, table, warn, type Register } from '../command.ts';
import { readingOf, withReadingFlags, type ReadingFlags } from '../reading-options.ts';

function describe({ format, channels, annotations, gaps }: Inspection): Words {
  const figure = (value: number | null): number | null =>
    value === null ? null : Number(value.toPrecision(6));
  const events = [...annotations, ...gaps.map((gap) => ({ ...gap, text: '(gap)' }))].sort(
    (a, b) => a.onsetSec - b.onsetSec,
  );
  return joined(
    [
      format,
      table(
        ['channel', 'kind', 'unit', 'Hz', 'samples', 'mean', 'min', 'max'],
        channels.map((c) => [
          c.name,
          c.kind,
          c.unit,
          figure(c.sampleRateHz),
          c.samples,
          figure(c.mean),
          figure(c.min),
          figure(c.max),
        ]),
      ),
      ...(events.length > 0
        ? [
            table(
              ['onset (s)', 'duration (s)', 'text'],
              events.map((event) => [event.onsetSec, event.durationSec, event.text]),
            ),
          ]
        : []),
    ],
    '\n\n',
  );
}

export const inspectCommand: Register = (program) =>
  withReadingFlags(program.command('inspect <file>'))
    .description('describe a recording without importing it')
    .action(async (path: string, flags: ReadingFlags, command: Command) => {
      const options = readingOf(flags) ?? {};
      const file = await openRecordingFile(path, { options });
      try {
        const inspection = inspect((options.channels ?? options.names) ? withEegOnly(file, options) : file);
        warn(inspection.warnings);
        print(command, inspection, () => describe(inspection));
      } finally {
        file.close();
      }
    });
