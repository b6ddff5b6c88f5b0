// A file of any format, as a session.
import type { FileChoices } from '../../src-shared/api/import.ts';
import type { ReadOptions } from '../../src-shared/api/reading.ts';
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { say } from '../../src-shared/messages/message.ts';
import { FREE_RECORDING, type Protocol } from '../../src-shared/study/protocol/protocol.ts';
import type { Response } from '../../src-shared/study/session/session.ts';
import { eegViewOf, type EegView } from '../formats/eeg-view.ts';
import { fileError } from '../formats/files.ts';
import type { Entry } from '../formats/format.ts';
import { carriedBy, marksOf } from '../formats/marks.ts';
import { openRecording } from '../formats/open.ts';
import type { RecordingFile } from '../formats/recording-file.ts';
import { overlaid, withLabel } from './layout.ts';
import type { Incoming, Planned } from './plan.ts';

export interface Described {
  entry: Entry;
  participant?: string | null;
  label?: string | null;
  visitName?: string;
  /** What the data set says about the file elsewhere. */
  adjust?: (file: RecordingFile) => Promise<RecordingFile>;
  /** The answers of the participant with this code. */
  responsesOf?: (participant: string | null) => Response[];
}

/** The least that `--rate` takes too. */
const LEAST_RATE_HZ = 1;

/** The file as it would be stored. */
export function storableView(file: RecordingFile, options?: ReadOptions): EegView {
  const view = eegViewOf(file, options);
  if (view.sampleRateHz >= LEAST_RATE_HZ) return view;
  throw fileError(
    file.name,
    say`it states ${Number(view.sampleRateHz.toPrecision(2))} samples a second, which no EEG has. Its header is probably damaged`,
  );
}

function incomingOf(
  file: RecordingFile,
  described: Described,
  choices: FileChoices,
  source: string | null,
  protocols: readonly Protocol[],
): Incoming {
  const view = storableView(file, choices.reading);
  const { read, warnings, study: own, streams, ...signal } = view;
  try {
    const session: Incoming['session'] = {
      ...signal,
      protocol: FREE_RECORDING,
      phases: [],
      responses: [],
      dataKind: file.dataKind ?? 'measured',
      source: source ?? `${file.format} file`,
      preprocessed: false,
      startedAt: file.startedAt,
      ...own,
      ...marksOf(file, view, choices.reading),
      ...carriedBy(file, view),
    };
    if (described.visitName !== undefined) session.visitName = described.visitName;
    if (described.label) Object.assign(session, withLabel(session, described.label));
    if (choices.overlay) {
      if (own?.phases.length) throw new UserError(say`it has phases of its own`);
      Object.assign(session, overlaid(session, choices.overlay, protocols, warnings));
    }
    const rated = described.responsesOf?.(choices.participant ?? described.participant ?? null) ?? [];
    if (rated.length > 0 && !session.phases.some(({ trial }) => trial !== null))
      throw new UserError(
        say`it has ratings but no situations. Lay a protocol over it (${CONTROLS.overlay})`,
      );
    session.responses = [...session.responses, ...rated];
    return {
      session,
      format: file.format,
      isOwnExport: Boolean(own ?? file.isOwnTable),
      read,
      streams,
      warnings,
      close: () => file.close(),
    };
  } catch (error) {
    throw fileError(file.name, error);
  }
}

/** `source` is the data set's name, if it has one. */
export function planRecording(described: Described, source: string | null): Planned {
  const { entry, participant = null, label = null, adjust } = described;
  return {
    entry,
    participant,
    label,
    async open(choices, { protocols, ...context }) {
      const file = await openRecording(entry, { ...context, options: choices.reading ?? {} });
      try {
        return incomingOf(adjust ? await adjust(file) : file, described, choices, source, protocols);
      } catch (error) {
        file.close();
        throw error;
      }
    },
  };
}
