// What an import would find, from the start of each file.
import { dirname } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { FilePreview, ImportPreview, ImportRequest } from '../../src-shared/api/import.ts';
import { UserError } from '../../src-shared/errors.ts';
import type { Progress } from '../../src-shared/pipeline/context.ts';
import { Archive } from '../formats/archive.ts';
import { bytesSource } from '../formats/byte-source.ts';
import { defaultChannels } from '../formats/choose-channels.ts';
import { eegViewOf } from '../formats/eeg-view.ts';
import { MEGABYTE } from '../formats/files.ts';
import { NeedsConfirmation, type OpenContext } from '../formats/format.ts';
import { openRecording } from '../formats/open.ts';
import type { RecordingFile } from '../formats/recording-file.ts';
import { daspsFiles } from './dasps.ts';
import type { Planned } from './plan.ts';
import { storableView } from './recording.ts';
import { stepper } from './run.ts';
import { planImport } from './survey.ts';

const PREVIEW_BYTES = 2 * MEGABYTE;
const MAX_OPENED_COUNT = 200;

function contentsOf(file: RecordingFile, isWhole: boolean): FilePreview['contents'] {
  const taken = defaultChannels(file.channels);
  if (file.channels.length === 0) return null;
  const view = taken.length > 0 ? eegViewOf(file) : null;
  return {
    format: file.format,
    sampleRateHz: file.channels[taken.at(0) ?? 0].sampleRateHz,
    durationSec: view && isWhole ? view.sampleCount / view.sampleRateHz : null,
    channels: file.channels.map(({ name, unit }, index) => ({ name, unit, isEeg: taken.includes(index) })),
    // The others may only be about where the preview cut the file.
    warnings: view && isWhole ? view.warnings : [],
  };
}

async function look({ entry }: Planned, context: Partial<OpenContext>): Promise<Partial<FilePreview>> {
  const head = await entry.head(PREVIEW_BYTES);
  const isWhole = head.length < PREVIEW_BYTES;
  let contents: FilePreview['contents'] = null;
  let file: RecordingFile | undefined;
  try {
    file = await openRecording(
      { ...entry, open: () => Promise.resolve(bytesSource(entry.name, head)) },
      context,
    );
    contents = contentsOf(file, isWhole);
    storableView(file);
    return { contents };
  } catch (error) {
    if (error instanceof NeedsConfirmation) return { table: error.preview };
    if (!(error instanceof UserError)) throw error;
    return { contents, fault: isWhole || contents ? error.message.replace(`${entry.name}: `, '') : null };
  } finally {
    file?.close();
  }
}

export function previewImport(
  db: Database,
  request: ImportRequest,
  report: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<ImportPreview> {
  const step = stepper(report, signal);
  const stage = 'Looking through the files';
  return Archive.use(request.paths, async (archive) => {
    const dasps = daspsFiles(archive.entries);
    if (dasps)
      return { kind: 'dasps', preprocessedCount: dasps.preprocessed.length, rawCount: dasps.raw.length };
    const { recordings, warnings } = await planImport(archive, request, () =>
      step({ stage, done: 0, total: 1 }),
    );
    const files: FilePreview[] = [];
    for (const [done, planned] of recordings.entries()) {
      const { entry, participant, label } = planned;
      const tick = (): Promise<void> => step({ stage, done, total: recordings.length });
      const found =
        done < MAX_OPENED_COUNT && (await look(planned, { scratchFolder: dirname(db.name), tick }));
      files.push({
        path: entry.path,
        name: entry.name,
        participant,
        label,
        contents: null,
        table: null,
        fault: null,
        ...found,
      });
      await tick();
    }
    return { kind: 'recordings', files, warnings };
  });
}
