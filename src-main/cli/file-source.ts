import type { Source } from '../../src-shared/analysis/context.ts';
import type { JobServices } from '../../src-shared/api/job-services.ts';
import { eegViewOf } from '../formats/eeg-view.ts';
import { marksOf } from '../formats/marks.ts';
import { openRecordingFile } from '../formats/open.ts';
import { warn } from './command.ts';

/** Lets a job read a recording that is not in the workspace. */
export async function withFileSource<T>(
  path: string,
  work: (source: Source, readSamples: JobServices['readSamples']) => Promise<T>,
): Promise<T> {
  const file = await openRecordingFile(path);
  try {
    const view = eegViewOf(file);
    const marks = marksOf(file, view);
    const { read, warnings, study, ...eeg } = view;
    warn(warnings);
    return await work(
      { ...eeg, ...marks, id: 0, phases: study?.phases ?? [], preprocessed: study?.preprocessed ?? false },
      (_id, span) => Promise.resolve().then(() => read(span)),
    );
  } finally {
    file.close();
  }
}
