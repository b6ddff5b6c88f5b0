// The raw and the preprocessed signal of one visit are two sessions with one set of ratings and one state.
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import { stock } from '../../src-shared/messages/message.ts';
import { RATING } from '../../src-shared/study/questionnaires/built-in.ts';
import type { HistoryEntry, Stamp } from '../../src-shared/study/review/review.ts';
import {
  editTowards,
  factsOf,
  factsSetBy,
  keyOfFact,
  withFact,
  type Fact,
} from '../../src-shared/study/review/visit-facts.ts';
import { DASPS_SOURCE, type Session } from '../../src-shared/study/session/session.ts';
import { addHistory, changeSession, readHistory, writeChanges } from './history.ts';
import { headersWhere, IS_IN_BIN, readHeader, readSession, type StoredHeader } from './sessions.ts';

/** With itself. The preprocessed one is first. */
export function versionsOf(db: Database, { identity }: Pick<StoredHeader, 'identity'>): StoredHeader[] {
  return headersWhere(db, `visit = ? AND NOT ${IS_IN_BIN}`, identity.visit).sort(
    (a, b) => Number(b.preprocessed) - Number(a.preprocessed),
  );
}

/** Each fact is what it was last changed to in either version, or else what the first version that has it says. */
function align(db: Database, headers: StoredHeader[]): void {
  if (headers.length < 2) return;
  const versions = headers.map(({ id }): Session => readSession(db, id));
  const unexplained = {
    at: new Date().toISOString(),
    operator: 'Stillwave',
    reason: stock('As in the other version of this visit'),
  };
  const wanted = new Map<string, { fact: Fact; stamp: Stamp }>();
  for (const fact of versions.toReversed().flatMap(factsOf))
    wanted.set(keyOfFact(fact), { fact, stamp: unexplained });
  for (const entry of readHistory(db, ...headers.map(({ id }) => id)))
    for (const fact of entry.isSetAside ? [] : entry.edits.flatMap(factsSetBy))
      wanted.set(keyOfFact(fact), { fact, stamp: entry });
  for (let version of versions)
    for (const [{ at, operator, reason }, same] of Map.groupBy(wanted.values(), ({ stamp }) => stamp)) {
      const edits = same.flatMap(({ fact }) => editTowards(version, fact) ?? []);
      if (edits.length === 0) continue;
      const changed = edits.reduce(withFact, version);
      writeChanges(db, version, changed);
      addHistory(db, version.id, { at, operator, action: 'edit', edits, reason });
      version = changed;
    }
}

/** Changes a session, and gives what belongs to the visit to its other version too. Call it inside a transaction. */
export function changeVisit(db: Database, id: number, entry: HistoryEntry): Session[] {
  const session = changeSession(db, id, entry);
  const versions = versionsOf(db, readHeader(db, id));
  align(db, versions);
  return [session, ...versions.flatMap((one) => (one.id === id ? [] : readSession(db, one.id)))];
}

/** DASPS has one visit for each person. An export of it without identities is known by its answers. */
function isOneVisit(db: Database, a: StoredHeader, b: StoredHeader): boolean {
  if (a.source === DASPS_SOURCE && b.source === DASPS_SOURCE) return true;
  const [first, second] = [a, b].map(({ id }) => readSession(db, id).responses);
  return (
    a.isImported &&
    b.isImported &&
    first.some(({ form }) => form === RATING.form) &&
    isDeepStrictEqual(first, second)
  );
}

/** Finds the two versions of each visit, and makes them agree. Call it inside whatever adds or moves sessions. */
export function settleVersions(db: Database): void {
  const alone = (header: StoredHeader): boolean => versionsOf(db, header).length === 1;
  for (const cleaned of headersWhere(db, `preprocessed AND NOT ${IS_IN_BIN}`)) {
    const raw =
      alone(cleaned) &&
      headersWhere(db, `NOT preprocessed AND code = ? AND NOT ${IS_IN_BIN}`, cleaned.participant).find(
        (one) => alone(one) && isOneVisit(db, cleaned, one),
      );
    // Runs and exports may name the visit already, by the version that was here first.
    const [first, second] = raw ? [cleaned, raw].sort((a, b) => a.id - b.id) : [];
    if (raw) db.prepare('UPDATE sessions SET visit = ? WHERE id = ?').run(first.identity.visit, second.id);
    align(db, versionsOf(db, first ?? cleaned));
  }
}
