// The last step of an import: whose sessions they are, decided and stored in one transaction.
import type { Database } from 'better-sqlite3';
import { isDeepStrictEqual } from 'node:util';
import type { ImportRequest } from '../../src-shared/api/import.ts';
import type { ImportResult } from '../../src-shared/api/types.ts';
import { clause, countOf, joined, listed, say, type Words } from '../../src-shared/messages/message.ts';
import { STREAM_TITLES } from '../../src-shared/signal/stream.ts';
import { withEventCodes } from '../../src-shared/study/session/events.ts';
import { DASPS_SOURCE } from '../../src-shared/study/session/session.ts';
import { conditionOf } from '../../src-shared/study/session/trials.ts';
import { findInBin } from '../store/bin.ts';
import { refreshBody } from '../store/body.ts';
import { listPeople } from '../store/entries.ts';
import { areAlike, sessionsAlike } from '../store/likeness.ts';
import { codesWith, ensureParticipant, findParticipant, sameCode } from '../store/participants.ts';
import { readStudy } from '../store/plans.ts';
import { addRecords } from '../store/records.ts';
import {
  findSessionByUid,
  headersOfPerson,
  headersOfVisit,
  listHeaders,
  readSession,
  type StoredHeader,
} from '../store/sessions.ts';
import { publishSession } from '../store/staging.ts';
import { takeMissingStreams } from '../store/streams.ts';
import { settleVersions } from '../store/versions.ts';
import { hasCodeMark, listWithdrawn } from '../store/withdrawn.ts';
import { storeFacts, type Placed } from './facts.ts';
import type { Incoming, Plan } from './plan.ts';

export interface Staged {
  id: number;
  uid: string;
  fileName: string;
  path: string;
  session: Incoming['session'];
  participant: string | null;
  /** Whether the code is meant as this workspace's, and not as the data set's own. */
  isOurCode: boolean;
  /** Only for an export that carries no identity. */
  likeness: string | null;
  /** Its signal is here already, but without some of its streams. */
  hasNewStreams?: boolean;
}

/** What its signal was known by before any export. */
export function signalOf({ session, uid }: Staged): string {
  return session.identity?.signal ?? uid;
}

/** As `participantCodeSchema` allows. */
const MAX_CODE_LENGTH = 40;

/** A code that is taken belongs to somebody else: every lab has an S01. */
function freeCode(db: Database, participant: string, source: string): string {
  let code = participant;
  for (let count = 1; findParticipant(db, code); count++)
    code = `${source.slice(0, 16)}${count > 1 ? count : ''}-${participant}`.slice(0, MAX_CODE_LENGTH);
  return code;
}

/** A file's own name may be a person's, so it never becomes a code. */
function newCode(db: Database): string {
  for (let number = 1; ; number++) {
    const code = `FILE${String(number).padStart(2, '0')}`;
    if (!findParticipant(db, code)) return code;
  }
}

/** Who has the other version, raw or preprocessed, of this DASPS visit, and not yet this one. */
function holderOfTwin(db: Database, { participant, session }: Staged): string | undefined {
  if (session.source !== DASPS_SOURCE) return undefined;
  const namesakes = listHeaders(db).filter(
    (other) => other.source === DASPS_SOURCE && other.participant.replace(/^DASPS\d*-/, '') === participant,
  );
  const twins = [...Map.groupBy(namesakes, (other) => other.participant).values()]
    .filter((own) => own.every(({ preprocessed }) => preprocessed !== session.preprocessed))
    .flat();
  return (
    twins.find(({ id }) => isDeepStrictEqual(readSession(db, id).responses, session.responses)) ?? twins.at(0)
  )?.participant;
}

/** The session that holds its signal already, and failing that one in the bin. */
function findCopies(db: Database, one: Staged): { id?: number; removed?: StoredHeader } {
  const alike = one.likeness ? sessionsAlike(db, one.session, one.likeness) : [];
  const signals = [signalOf(one), ...alike.map(({ identity }) => identity.signal)];
  return {
    id: signals.map((signal) => findSessionByUid(db, one.uid, signal)).find(Boolean),
    removed: signals.map((signal) => findInBin(db, one.uid, signal)).find(Boolean),
  };
}

function hasWithdrawn(marks: readonly string[], { uid, session: { identity }, likeness }: Staged): boolean {
  const own = [uid, identity?.signal, identity?.visit, ...(identity?.person ?? [])];
  return marks.some((mark) => own.includes(mark) || (likeness !== null && areAlike(likeness, mark)));
}

/** What shows that two files of this import are of one person: the data set's code, or the identity that they carry. */
function personKeysOf({ participant, session }: Staged): string[] {
  return [
    ...(participant === null ? [] : [`code ${participant.toLowerCase()}`]),
    ...(session.identity?.person ?? []),
  ];
}

export function publish(
  db: Database,
  staged: readonly Staged[],
  { source, facts = [], recordings }: Plan,
  { sameCodes }: ImportRequest,
  warnings: Words[],
): ImportResult {
  const placed: Placed[] = [];
  const place = ({ path, participant, session }: Staged, id: number): unknown =>
    placed.push({
      path,
      participant: recordings.find(({ entry }) => entry.path === path)?.participant ?? participant,
      visitName: session.visitName,
      id,
    });
  const result: ImportResult = { sessions: [], existing: [], warnings };
  // A person with a recording that is already here keeps that code, or they would count as two.
  const codes = new Map<string, string>();
  const remember = (one: Staged, code: string): void =>
    personKeysOf(one).forEach((key) => codes.set(key, code));
  const marks = listWithdrawn(db);
  const absent = staged.filter((one) => {
    const { participant, session, fileName } = one;
    const { id, removed } = findCopies(db, one);
    // A file that comes again with another code is being put right.
    if (
      removed &&
      (participant === null ||
        `-${removed.participant}`.toLowerCase().endsWith(`-${participant.toLowerCase()}`))
    )
      remember(one, removed.participant);
    if (id === undefined) return true;
    const known = readSession(db, id);
    result.existing.push(id);
    place(one, id);
    remember(one, known.participant);
    const hasOneClock =
      known.sampleRateHz === session.sampleRateHz && known.sampleCount === session.sampleCount;
    const added = one.hasNewStreams && hasOneClock ? takeMissingStreams(db, id, db, one.id) : [];
    if (added.length > 0) {
      refreshBody(db, id);
      warnings.push(
        say`Session ${id} gained from ${fileName}: ${listed(added.map(({ kind }) => STREAM_TITLES[kind]))}.`,
      );
    }
    if (one.isOurCode && participant !== null && !sameCode(participant, known.participant))
      warnings.push(
        say`${fileName} is session ${id}, of ${known.participant}. If it is of ${participant}, move that session.`,
      );
    if (session.responses.length > 0 && !isDeepStrictEqual(known.responses, session.responses))
      warnings.push(
        say`${participant ?? fileName} was imported before with other ${conditionOf(session) === null ? clause`ratings` : clause`labels`}. The earlier ones were kept.`,
      );
    return false;
  });
  // One file of somebody who withdrew gives away their others in the data set, unless the rest are here.
  const goneKeys = absent
    .filter((one) => !one.isOurCode && hasWithdrawn(marks, one))
    .flatMap(personKeysOf)
    .filter((key) => !codes.has(key));
  const fresh = absent.filter((one) => {
    if (!hasWithdrawn(marks, one) && !personKeysOf(one).some((key) => goneKeys.includes(key))) return true;
    warnings.push(say`${one.fileName} was left out: it is a recording of somebody who withdrew.`);
    return false;
  });

  // A code on the roster that has no recording yet is taken to be the same person, and gets no prefix.
  const awaited = new Map<string | undefined, string>(
    listPeople(db).flatMap(({ code, entries }) =>
      entries.length > 0 && headersOfPerson(db, code).length === 0 ? [[code.toLowerCase(), code]] : [],
    ),
  );
  const unnamed: Words[] = [];
  const codeOf = (one: Staged): string => {
    const {
      participant,
      fileName,
      session: { identity },
    } = one;
    const known = [
      ...headersOfVisit(db, identity?.visit ?? '')
        .reverse()
        .map((version) => version.participant),
      ...codesWith(db, identity?.person ?? []),
    ].at(0);
    if (participant !== null && one.isOurCode) {
      if (known !== undefined && !sameCode(known, participant))
        warnings.push(
          say`${fileName} was exported as a recording of the person who is ${known} here. It was given to ${participant}, as asked.`,
        );
      return participant;
    }
    let code =
      known ??
      personKeysOf(one)
        .map((key) => codes.get(key))
        .find(Boolean) ??
      holderOfTwin(db, one) ??
      awaited.get(participant?.toLowerCase());
    if (code === undefined && participant === null) unnamed.push(say`${fileName} is ${(code = newCode(db))}`);
    if (code === undefined && (code = freeCode(db, participant!, source)) !== participant)
      warnings.push(say`The code ${participant!} is taken, so this person was imported as ${code}.`);
    remember(one, code);
    return code;
  };
  for (const one of fresh) {
    const code = codeOf(one);
    if (!findParticipant(db, code) && hasCodeMark(marks, code))
      warnings.push(
        say`Somebody who withdrew had the code ${code}. If it is the same person, erase them again.`,
      );
    // Two versions of a visit are one person's.
    const isParted = headersOfVisit(db, one.session.identity?.visit ?? '').some(
      ({ participant, identity }) => !sameCode(participant, code) && identity.signal !== signalOf(one),
    );
    publishSession(db, one.id, one.uid, code, {
      ...one.session.identity,
      ...(isParted && { visit: one.uid }),
    });
    addRecords(db, one.id, {
      ...one.session,
      annotations: withEventCodes(one.session.protocol, one.session.annotations),
    });
    refreshBody(db, one.id);
    result.sessions.push(one.id);
    place(one, one.id);
  }
  settleVersions(db);
  const recorded = new Set(recordings.map(({ participant }) => participant?.toLowerCase()));
  const codeFor = (participant: string): string | null => {
    const known = sameCodes ? findParticipant(db, participant)?.code : awaited.get(participant.toLowerCase());
    if (known !== undefined) return known;
    // Their recordings were left out, or they withdrew.
    if (recorded.has(participant.toLowerCase()) || hasCodeMark(marks, participant)) return null;
    const twin = awaited.get(`${source.slice(0, 16)}-${participant}`.toLowerCase());
    return twin ?? ensureParticipant(db, freeCode(db, participant, source)).code;
  };
  // A hidden group is not compared, whoever imports.
  warnings.push(...storeFacts(db, facts, placed, codeFor, readStudy(db, 'plan')?.hidesGroups === true));
  if (unnamed.length > 0)
    warnings.push(
      say`No participant was given, so each recording counts as a new person: ${joined(unnamed, ', ')}.`,
    );
  if (result.existing.length > 0)
    warnings.push(
      say`${countOf(result.existing.length, 'session was', 'sessions were')} already in the workspace, and not added again.`,
    );
  return result;
}
