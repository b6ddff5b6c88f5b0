// What an import would find, from the start of each file.
import type { Database } from 'better-sqlite3';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Progress } from '../../src-shared/analysis/context.ts';
import type { FilePreview, ImportPreview, ImportRequest } from '../../src-shared/api/import.ts';
import type { ReadOptions } from '../../src-shared/api/reading.ts';
import { Cancelled, UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { Archive } from '../formats/archive.ts';
import { bytesSource } from '../formats/byte-source.ts';
import { chosenChannels, heldBy } from '../formats/choose-channels.ts';
import { eegViewOf, type EegView } from '../formats/eeg-view.ts';
import { causeOf, MEGABYTE } from '../formats/files.ts';
import { HEAD_BYTES, NeedsConfirmation, type OpenContext } from '../formats/format.ts';
import { openRecording } from '../formats/open.ts';
import type { RecordingFile } from '../formats/recording-file.ts';
import { needsWholeFile } from '../formats/registry.ts';
import { daspsFiles } from './dasps.ts';
import { NeedsColumns } from './label-table.ts';
import type { Planned } from './plan.ts';
import { storableView } from './recording.ts';
import { chosenOf, stepper } from './run.ts';
import { planImport } from './survey.ts';

const PREVIEW_BYTES = 2 * MEGABYTE;
const MAX_OPENED_COUNT = 200;
const TRACE_SEC = 4;
const MAX_TRACE_SAMPLES = 8192;
const MAX_TRACE_COUNT = 8;

type Contents = NonNullable<FilePreview['contents']>;

function tracesOf({
  channels,
  sampleRateHz,
  sampleCount: total,
  read,
  streams,
}: EegView): Contents['traces'] {
  if (channels.length === 0) {
    const [{ header, runs }] = streams;
    const sampleCount = Math.min(
      runs[0].sampleCount,
      MAX_TRACE_SAMPLES,
      Math.ceil(TRACE_SEC * header.sampleRateHz),
    );
    const block = runs[0].read({ startSample: 0, sampleCount }).slice(0, MAX_TRACE_COUNT);
    return {
      durationSec: sampleCount / header.sampleRateHz,
      unit: header.unit,
      channels: block.map((valuesUv, at) => ({ name: header.channels[at], valuesUv })),
    };
  }
  const sampleCount = Math.min(total, MAX_TRACE_SAMPLES, Math.round(TRACE_SEC * sampleRateHz));
  const block = read({ startSample: 0, sampleCount }).slice(0, MAX_TRACE_COUNT);
  return {
    durationSec: sampleCount / sampleRateHz,
    channels: block.map((valuesUv, at) => ({ name: channels[at], valuesUv })),
  };
}

function contentsOf(file: RecordingFile, isWhole: boolean, options: ReadOptions): Contents | null {
  if (file.channels.length === 0) return null;
  const taken = chosenChannels(file.channels, options);
  const kinds = heldBy(file.channels, options);
  const view =
    taken.length > 0 || kinds.some((kind) => kind && kind !== 'motion') ? eegViewOf(file, options) : null;
  return {
    format: file.format,
    sampleRateHz: file.channels[taken.at(0) ?? 0].sampleRateHz,
    durationSec: view && isWhole ? view.sampleCount / view.sampleRateHz : null,
    channels: file.channels.map(({ name, unit }, index) => ({
      name,
      unit,
      isEeg: taken.includes(index),
      ...(!taken.includes(index) && kinds[index] && { holds: kinds[index] }),
    })),
    // The others may only be about where the preview cut the file.
    warnings: view && isWhole ? view.warnings : (file.doubts ?? []),
  };
}

async function look(
  { entry }: Planned,
  context: Partial<OpenContext>,
  withTraces = false,
): Promise<Partial<FilePreview>> {
  const { options = {} } = context;
  const head = await entry.head(PREVIEW_BYTES);
  const isWhole = head.length < PREVIEW_BYTES || needsWholeFile(head.subarray(0, HEAD_BYTES));
  let contents: Contents | null = null;
  let file: RecordingFile | undefined;
  try {
    file = await openRecording(
      isWhole ? entry : { ...entry, open: () => Promise.resolve(bytesSource(entry.name, head)) },
      context,
    );
    contents = contentsOf(file, isWhole, options);
    const view = storableView(file, options);
    return { contents: withTraces && contents ? { ...contents, traces: tracesOf(view) } : contents };
  } catch (error) {
    if (error instanceof NeedsConfirmation) return { table: error.preview };
    if (!(error instanceof UserError) || error instanceof Cancelled) throw error;
    return { contents, fault: isWhole || contents ? causeOf(error) : null };
  } finally {
    file?.close();
  }
}

function unopened({ entry: { path, name }, participant, label }: Planned): FilePreview {
  return { path, name, participant, label, contents: null, table: null, fault: null };
}

/** The first recording of the request, with traces. It stores nothing, so it can run beside an import. */
export function lookAtFile(db: Database, request: ImportRequest): Promise<FilePreview> {
  const tick = (): Promise<void> => setImmediate();
  return Archive.use(request.paths, async (archive) => {
    const [{ planned, choices }] = chosenOf(await planImport(archive, request, tick), request);
    const context = { scratchFolder: dirname(db.name), tick, options: choices.reading ?? {} };
    return { ...unopened(planned), ...(await look(planned, context, true)) };
  });
}

export function previewImport(
  db: Database,
  request: ImportRequest,
  report: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<ImportPreview> {
  const step = stepper(report, signal);
  const stage = say`Looking through the files`;
  return Archive.use<ImportPreview>(request.paths, async (archive) => {
    const dasps = daspsFiles(archive.entries);
    if (dasps)
      return { kind: 'dasps', preprocessedCount: dasps.preprocessed.length, rawCount: dasps.raw.length };
    const { recordings, warnings, table } = await planImport(archive, request, () =>
      step({ stage, done: 0, total: 1 }),
    );
    const files: FilePreview[] = [];
    for (const [done, planned] of recordings.entries()) {
      const tick = (): Promise<void> => step({ stage, done, total: recordings.length });
      const found =
        done < MAX_OPENED_COUNT && (await look(planned, { scratchFolder: dirname(db.name), tick }));
      files.push({ ...unopened(planned), ...found });
      await tick();
    }
    return { kind: 'recordings', files, warnings, table };
  }).catch((error: unknown) => {
    if (error instanceof NeedsColumns) return { kind: 'columns', table: error.table };
    throw error;
  });
}
