// A file of any format, as a session.
import type { FileChoices, Overlay } from '../../src-shared/api/import.ts';
import { UserError } from '../../src-shared/errors.ts';
import { layPhases } from '../../src-shared/study/lay-phases.ts';
import {
  FREE_RECORDING,
  labelledRecording,
  protocolById,
  withOptions,
} from '../../src-shared/study/protocol.ts';
import type { Response } from '../../src-shared/study/session.ts';
import { conditionResponse } from '../../src-shared/study/trials.ts';
import type { Entry } from '../formats/archive.ts';
import { type EegView, eegViewOf } from '../formats/eeg-view.ts';
import { fileError } from '../formats/files.ts';
import { marksOf } from '../formats/marks.ts';
import { openRecording } from '../formats/open.ts';
import type { RecordingFile } from '../formats/recording-file.ts';
import type { Incoming, Planned } from './plan.ts';

export interface Described {
  entry: Entry;
  participant?: string | null;
  label?: string | null;
  /** What the data set says about the file elsewhere. */
  adjust?: (file: RecordingFile) => Promise<RecordingFile>;
  /** The answers of the participant with this code. */
  responsesOf?: (participant: string | null) => Response[];
}

type Clock = Pick<EegView, 'sampleRateHz' | 'sampleCount'>;
type Study = Pick<Incoming['session'], 'protocol' | 'phases' | 'responses'>;

function labelled({ sampleCount, sampleRateHz }: Clock, label: string | null): Study {
  if (label === null) return { protocol: FREE_RECORDING, phases: [], responses: [] };
  return {
    protocol: labelledRecording(sampleCount / sampleRateHz),
    phases: [{ name: 'recording', trial: 1, attempt: 1, startSample: 0, sampleCount, complete: true }],
    responses: [conditionResponse(label)],
  };
}

function overlaid(clock: Clock, overlay: Overlay, warnings: string[]): Omit<Study, 'responses'> {
  const known = protocolById(overlay.protocol);
  const protocol = withOptions(known, { baseline: overlay.baseline ?? true, situations: known.situations });
  const laid = layPhases(protocol, overlay, clock);
  warnings.push(...laid.warnings);
  return { protocol, phases: laid.phases };
}

function incomingOf(
  file: RecordingFile,
  described: Described,
  choices: FileChoices,
  source: string | null,
): Incoming {
  const view = eegViewOf(file, choices.reading);
  const { read, warnings, study: own, ...signal } = view;
  try {
    const session: Incoming['session'] = {
      ...signal,
      ...labelled(view, described.label ?? null),
      dataKind: file.dataKind ?? 'measured',
      source: source ?? `${file.format} file`,
      preprocessed: false,
      startedAt: file.startedAt,
      ...own,
      ...marksOf(file, view, choices.reading),
    };
    if (own && described.label) {
      if (session.phases.length === 0) Object.assign(session, labelled(session, described.label));
      else
        session.responses = [
          ...session.responses.filter(({ form }) => form !== 'condition'),
          conditionResponse(described.label),
        ];
    }
    if (choices.overlay) {
      if (own?.phases.length) throw new UserError('it has phases of its own');
      Object.assign(session, overlaid(session, choices.overlay, warnings));
    }
    const rated = described.responsesOf?.(choices.participant ?? described.participant ?? null) ?? [];
    if (rated.length > 0 && !session.phases.some(({ trial }) => trial !== null))
      throw new UserError('it has ratings but no situations. Lay a protocol over it (--protocol, --start)');
    session.responses = [...session.responses, ...rated];
    return { session, read, warnings, close: () => file.close() };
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
    async open(choices, context) {
      const file = await openRecording(entry, { ...context, options: choices.reading ?? {} });
      try {
        return incomingOf(adjust ? await adjust(file) : file, described, choices, source);
      } catch (error) {
        file.close();
        throw error;
      }
    },
  };
}
