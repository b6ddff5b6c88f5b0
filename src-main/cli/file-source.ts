import type { Source } from '../../src-shared/analysis/context.ts';
import type { JobServices } from '../../src-shared/api/job-services.ts';
import type { ReadOptions } from '../../src-shared/api/reading.ts';
import { MEASURED_KINDS } from '../../src-shared/heart/measures.ts';
import { readWithin } from '../../src-shared/signal/stream.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import { eegViewOf } from '../formats/eeg-view.ts';
import { marksOf } from '../formats/marks.ts';
import { openRecordingFile } from '../formats/open.ts';
import type { RecordingFile } from '../formats/recording-file.ts';
import { warn } from './command.ts';

export type FileServices = Pick<JobServices, 'readSamples' | 'readStreams'>;

/** Lets a job read a recording that is not in the workspace. `choose` may change the options once the file is open. */
export async function withFileSource<T>(
  path: string,
  work: (source: Source & Pick<Session, 'dataKind'>, services: FileServices) => Promise<T>,
  given: ReadOptions = {},
  choose: (file: RecordingFile) => ReadOptions = () => given,
): Promise<T> {
  const file = await openRecordingFile(path, { options: given });
  try {
    const options = choose(file);
    const view = eegViewOf(file, options);
    const marks = marksOf(file, view, options);
    const { read, warnings, study, streams, ...eeg } = view;
    warn(warnings);
    const measured = streams.filter(({ header }) => MEASURED_KINDS.includes(header.kind));
    return await work(
      {
        ...eeg,
        ...marks,
        ...(streams.length > 0 && { streams: streams.map(({ header }) => header) }),
        id: 0,
        dataKind: study?.dataKind ?? file.dataKind ?? 'measured',
        phases: study?.phases ?? [],
        preprocessed: study?.preprocessed ?? false,
      },
      {
        readSamples: (_id, span) => Promise.resolve().then(() => read(span)),
        readStreams: (_id, period) =>
          Promise.resolve().then(() =>
            measured.map(({ header, runs }) => ({ header, runs: readWithin(runs, period) })),
          ),
      },
    );
  } finally {
    file.close();
  }
}
