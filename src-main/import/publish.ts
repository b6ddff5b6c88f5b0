// The last step of an import: whose sessions they are, decided and stored in one transaction.
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import type { ImportResult } from '../../src-shared/api/types.ts';
import { DASPS_SOURCE } from '../../src-shared/study/session.ts';
import { conditionOf } from '../../src-shared/study/trials.ts';
import { countOf } from '../../src-shared/text.ts';
import { findParticipant } from '../store/participants.ts';
import { addRecords } from '../store/records.ts';
import { findSessionByUid, listHeaders, readSession } from '../store/sessions.ts';
import { publishSession } from '../store/staging.ts';
import { listWithdrawn } from '../store/withdrawn.ts';
import type { Incoming } from './plan.ts';

export interface Staged {
  id: number;
  uid: string;
  fileName: string;
  session: Incoming['session'];
  participant: string | null;
  /** Whether the code is meant as this workspace's, and not as the data set's own. */
  isOurCode: boolean;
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

export function publish(
  db: Database,
  staged: readonly Staged[],
  source: string,
  warnings: string[],
): ImportResult {
  const result: ImportResult = { sessions: [], existing: [], warnings };
  // A person with a recording that is already here keeps that code, or they would count as two.
  const codes = new Map<string | undefined, string>();
  const withdrawn = listWithdrawn(db);
  const fresh = staged.filter(({ uid, participant, session, fileName }) => {
    if (withdrawn.includes(uid)) {
      warnings.push(`${fileName} was left out: it is a recording of somebody who withdrew.`);
      return false;
    }
    const id = findSessionByUid(db, uid);
    if (id === undefined) return true;
    const known = readSession(db, id);
    result.existing.push(id);
    codes.set(participant?.toLowerCase(), known.participant);
    if (session.responses.length > 0 && !isDeepStrictEqual(known.responses, session.responses))
      warnings.push(
        `${participant ?? fileName} was imported before with other ${conditionOf(session) === null ? 'ratings' : 'labels'}. The earlier ones were kept.`,
      );
    return false;
  });

  const unnamed: string[] = [];
  const codeOf = (one: Staged): string => {
    const { participant } = one;
    if (participant === null) {
      const code = newCode(db);
      unnamed.push(`${one.fileName} is ${code}`);
      return code;
    }
    if (one.isOurCode) return participant;
    let code = codes.get(participant.toLowerCase()) ?? holderOfTwin(db, one);
    if (code === undefined && (code = freeCode(db, participant, source)) !== participant)
      warnings.push(`The code ${participant} is taken, so this person was imported as ${code}.`);
    codes.set(participant.toLowerCase(), code);
    return code;
  };
  for (const one of fresh) {
    publishSession(db, one.id, one.uid, codeOf(one));
    addRecords(db, one.id, one.session);
    result.sessions.push(one.id);
  }
  if (unnamed.length > 0)
    warnings.push(
      `No participant was given, so each recording counts as a new person: ${unnamed.join(', ')}.`,
    );
  if (result.existing.length > 0)
    warnings.push(
      `${countOf(result.existing.length, 'session was', 'sessions were')} already in the workspace, and not added again.`,
    );
  return result;
}
