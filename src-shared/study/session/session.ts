import { z } from 'zod';
import type { BodyMeasures } from '../../heart/measures.ts';
import { memoised } from '../../memoised.ts';
import { countOf, isMessage, say, stock, type Message, type Words } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import type { Montage, Span } from '../../signal/signal.ts';
import type { SessionStream } from '../../signal/stream.ts';
import type { Protocol } from '../protocol/protocol.ts';
import type { Answers } from '../questionnaires/answers.ts';
import { ANNOTATION_KINDS, type Review } from './reviewing.ts';

export const participantCodeSchema = z
  .string()
  .trim()
  .normalize('NFC')
  .min(1, rule`Enter a participant code, such as P01.`)
  .max(40, rule`A participant code can have at most 40 characters.`)
  .regex(/^\P{Cc}*$/u, rule`A participant code cannot hold line breaks or control characters.`);

/**
 * What a session's signal is. `measured`: this participant's EEG, recorded or imported. `replayed`: a file played as
 * a headset, so the ratings do not belong to it. `simulated`: made by the simulator. Kinds are never trained together.
 */
export const DATA_KINDS = [stock('measured'), stock('replayed'), stock('simulated')] as const;
export type DataKind = (typeof DATA_KINDS)[number];

export const DASPS_SOURCE = 'DASPS';

export type SessionStatus = 'recording' | 'complete' | 'stopped' | 'interrupted';

export interface Phase extends Span {
  name: string;
  trial: number | null;
  /** Rises each time the situation is repeated. */
  attempt: number;
  /** False if it was cut short by a pause, skip, repeat, stop or crash. */
  complete: boolean;
}

/** Time without signal. A gap of no length joins two pieces that are not continuous. */
export interface Gap extends Span {
  reason: Words;
}

export interface Annotation extends Span {
  text: string;
  /** The message that `text` words, if Stillwave wrote it. */
  coded?: Message;
  /**
   * `marker`: set by a key while recording. `event`: noted by Stillwave, such as a pause. `external`: from a file or an
   * LSL stream. `manual`: drawn in Review. `automatic`: suggested by Stillwave and accepted in Review. `problem`: one
   * arithmetic problem and its answer.
   */
  kind: (typeof ANNOTATION_KINDS)[number];
  /** Absent if it is on all. */
  channels?: string[];
  /** Its span is left out of training. */
  isBad?: true;
}

export interface Response {
  form: string;
  trial: number | null;
  attempt: number;
  item: string;
  value: number | string;
  /** Taken over from an earlier form, not rated again. */
  carried: boolean;
  /** When it was given; null before the signal starts, and for imported answers. */
  sample: number | null;
}

const mark = z.string().min(1).max(200);

/** What a session is known by in every workspace and export. Each is random or a digest, and so tells no code. */
export const identitySchema = z.object({
  /** This version of the signal, as it was first recorded or imported. */
  signal: mark,
  /** The raw and the preprocessed version of a visit share it. */
  visit: mark,
  /** A person has several once two codes or two workspaces have been joined. */
  person: z.array(mark).min(1).max(1000),
});
export type Identity = z.infer<typeof identitySchema>;

export interface SessionHeader extends Montage {
  id: number;
  participant: string;
  protocol: Protocol;
  status: SessionStatus;
  dataKind: DataKind;
  /** The headset, file or data set that the signal came from. */
  source: string;
  /** Filtered and cleaned before it reached Stillwave. */
  preprocessed: boolean;
  /** ISO 8601; null if the source does not say. */
  startedAt: string | null;
  sampleCount: number;
  /** The visit of the study that it was for. */
  visitName?: string;
  /** Absent until it is stored. */
  identity?: Identity;
  /** It came from a file, and was not recorded with this workspace or one that was merged into it. */
  isImported?: boolean;
}

/** A session, without its samples. */
export interface Session extends SessionHeader {
  phases: Phase[];
  gaps: Gap[];
  annotations: Annotation[];
  responses: Response[];
  review: Review;
  /** Signals beside the EEG. Absent if there are none. */
  streams?: SessionStream[];
  /** Worked out from the streams whenever they, the phases or the beats change. `phases` is in the order of its own. */
  body?: { whole: BodyMeasures; phases: BodyMeasures[] };
}

/** A visit may have had another sensor alone, or none. */
export function hasEeg({ channels, sampleCount }: Pick<SessionHeader, 'channels' | 'sampleCount'>): boolean {
  return channels.length > 0 && sampleCount > 0;
}

export function hasSignal(session: Pick<Session, 'channels' | 'sampleCount' | 'streams'>): boolean {
  return hasEeg(session) || (session.streams !== undefined && session.sampleCount > 0);
}

const NO_ANSWERS: Answers = Object.freeze({});

/** A study table asks a session for its answers many times. */
const answersByForm = memoised((responses: readonly Response[]) => {
  const forms = new Map<string, Answers>();
  for (const { form, trial, attempt, item, value } of responses) {
    if (value === '') continue;
    const key = `${trial} ${attempt} ${form}`;
    if (!forms.has(key)) forms.set(key, {});
    forms.get(key)![item] = value;
  }
  return forms;
});

export function answersTo(
  responses: readonly Response[],
  form: string,
  trial: number | null = null,
  attempt = 1,
): Readonly<Answers> {
  return answersByForm(responses).get(`${trial} ${attempt} ${form}`) ?? NO_ANSWERS;
}

export function durationSecOf({ sampleCount, sampleRateHz }: SessionHeader): number {
  return sampleCount / sampleRateHz;
}

/** The kinds that occur among `sessions`, the most trustworthy first. */
export function dataKindsIn(sessions: readonly SessionHeader[]): DataKind[] {
  return DATA_KINDS.filter((kind) => sessions.some((session) => session.dataKind === kind));
}

/** A session is no more trustworthy than the least of its sources. */
export function leastTrusted(sources: readonly { dataKind: DataKind }[]): DataKind {
  return DATA_KINDS.findLast((kind) => sources.some(({ dataKind }) => dataKind === kind))!;
}

/** The same person's other finished sessions of the same kind. */
export function companionsOf<T extends SessionHeader>(
  { id, participant, dataKind, preprocessed }: SessionHeader,
  sessions: readonly T[],
): T[] {
  return sessions.filter(
    (other) =>
      other.id !== id &&
      other.participant === participant &&
      other.dataKind === dataKind &&
      other.preprocessed === preprocessed &&
      other.status !== 'recording',
  );
}

export function visitOf({ identity, source, participant, id }: SessionHeader): string {
  return identity?.visit ?? (source === DASPS_SOURCE ? `DASPS ${participant}` : `session ${id}`);
}

/** Where a visit is here both raw and preprocessed, as DASPS has it, the preprocessed version stands for it. */
export function distinctVisits<T extends SessionHeader>(sessions: readonly T[]): T[] {
  const cleaned = new Set(sessions.filter(({ preprocessed }) => preprocessed).map(visitOf));
  return sessions.filter((session) => session.preprocessed || !cleaned.has(visitOf(session)));
}

export function badSpansOf({ annotations }: Pick<Session, 'annotations'>): Annotation[] {
  return annotations.filter(({ isBad, sampleCount }) => isBad && sampleCount > 0);
}

export function countSessions(count: number, kind: DataKind): Message {
  return {
    measured: countOf(count, 'measured session'),
    replayed: countOf(count, 'replayed session'),
    simulated: countOf(count, 'simulated session'),
  }[kind];
}

const SESSION_NAME = '{0} #{1}';

/** Such as "P01 #3". */
export function sessionName({ participant, id }: Pick<SessionHeader, 'participant' | 'id'>): Message {
  return { code: SESSION_NAME, params: [participant, id] };
}

/** With another code in each `sessionName`, or none for null. */
export function withCodes(
  { code, params }: Message,
  change: (participant: string) => string | null,
): Message {
  if (code !== SESSION_NAME)
    return { code, params: params.map((one) => (isMessage(one) ? withCodes(one, change) : one)) };
  const participant = change(params[0] as string);
  return participant === null ? say`#${params[1]}` : { code, params: [participant, params[1]] };
}

/** Undated ones first. */
export function inTimeOrder(a: SessionHeader, b: SessionHeader): number {
  const timeOf = ({ startedAt }: SessionHeader): number => (startedAt ? Date.parse(startedAt) : 0);
  return timeOf(a) - timeOf(b) || a.id - b.id;
}
