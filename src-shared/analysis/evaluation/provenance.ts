// Binds a run or a model to the data that it was made from.
import { UserError } from '../../errors.ts';
import { joined, say, type Words } from '../../messages/message.ts';
import type { Span } from '../../signal/signal.ts';
import { keyOfStream } from '../../signal/stream.ts';
import { visitOf } from '../../study/session/session.ts';
import { Study } from '../../study/variables/study.ts';
import { digestOf } from '../extraction/digest.ts';
import { breaksOf } from '../extraction/reviewed.ts';
import { selectDataSet, type DataSet } from './data-set.ts';
import type { Evaluation, MadeFrom } from './evaluation.ts';

/** Everything that reaches training. A code, a note or a marker does not. Stored samples never change. */
function digestOfSession(
  { session, segments }: DataSet['sessions'][number],
  usesStreams?: true,
): Promise<string> {
  const { identity, sampleCount, sampleRateHz, channels, preprocessed, phases, review } = session;
  const place = (span: Span): number[] => [span.startSample, span.sampleCount];
  return digestOf([
    [identity?.signal, sampleCount, sampleRateHz, channels, preprocessed, review.badChannels],
    phases.map((phase) => [...place(phase), phase.name, phase.trial, phase.attempt, phase.complete]),
    breaksOf(session)
      .map(place)
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]),
    segments.map((segment) => [...place(segment), segment.label]),
    ...(usesStreams ? [session.streams?.map(keyOfStream), review.beats] : []),
  ]);
}

export async function madeFromOf({ sessions, montage, selection }: DataSet): Promise<MadeFrom> {
  const digests = await Promise.all(sessions.map((one) => digestOfSession(one, selection.usesStreams)));
  const codes = sessions.map(({ session }) => session.participant);
  return {
    digest: await digestOf([montage, digests, codes.map((code) => codes.indexOf(code))]),
    sessions: sessions.map(({ session }, at) => ({
      digest: digests[at],
      visit: visitOf(session),
      person: session.identity?.person ?? [],
      participant: session.participant,
    })),
  };
}

export type Standing =
  | { kind: 'current'; dataSet: DataSet }
  /** `dataSet` is what is left of its sessions today, if that can be trained on. */
  | { kind: 'stale' | 'unknown'; dataSet: DataSet | null; reason: Words };

function dataSetBehind({ sessionIds, selection }: Evaluation, study: Study): DataSet | null {
  const byId = new Map(study.sessions.map((session) => [session.id, session]));
  try {
    return selectDataSet(
      sessionIds.flatMap((id) => byId.get(id) ?? []),
      selection,
      study,
    );
  } catch (error) {
    if (error instanceof UserError) return null;
    throw error;
  }
}

/** Whether a run of this workspace still describes its sessions. Those that were added since do not count. */
export async function standingOf(evaluation: Evaluation, study: Study): Promise<Standing> {
  const { madeFrom, sessionIds } = evaluation;
  const dataSet = dataSetBehind(evaluation, study);
  if (!madeFrom)
    return {
      kind: 'unknown',
      dataSet,
      reason: say`An earlier Stillwave made this run, and kept no digest of its data.`,
    };
  const today = dataSet && (await madeFromOf(dataSet));
  if (dataSet && today?.digest === madeFrom.digest) return { kind: 'current', dataSet };
  const digests = new Map(
    dataSet?.sessions.map(({ session }, at) => [session.id, today!.sessions[at].digest]),
  );
  const goneCount = sessionIds.filter((id) => !digests.has(id)).length;
  const changedCount =
    sessionIds.filter((id, at) => digests.get(id) !== madeFrom.sessions[at].digest).length - goneCount;
  const reasons = [
    goneCount > 0 &&
      say`Sessions that are now excluded, removed or unusable: ${goneCount} of ${sessionIds.length}.`,
    changedCount > 0 &&
      say`Sessions with other labels, phases, channels or bad spans: ${changedCount} of ${sessionIds.length}.`,
  ].filter(Boolean);
  return {
    kind: 'stale',
    dataSet,
    reason: joined(reasons) || say`Its sessions belong to other people now.`,
  };
}

/** A model must never carry the figures of other data than it is trained on. */
export async function checkMadeFrom({ madeFrom }: Evaluation, dataSet: DataSet): Promise<void> {
  if (madeFrom && madeFrom.digest !== (await madeFromOf(dataSet)).digest)
    throw new UserError(say`The data has changed since this run. Evaluate it again first.`);
}

/** A participant of this workspace. `marks` are the identities of the person and of their visits. */
export interface Known {
  code: string;
  marks: readonly string[];
}

/** Whether they are in it: by identity, or by code where it knows no identities. */
export function isAmong({ madeFrom, participants }: Evaluation, { code, marks }: Known): boolean {
  return madeFrom
    ? madeFrom.sessions.some(({ visit, person }) => [visit, ...person].some((mark) => marks.includes(mark)))
    : participants.some(({ participant }) => participant.toLowerCase() === code.toLowerCase());
}
