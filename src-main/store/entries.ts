// What has been entered about people, with its history.
import { randomUUID } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import {
  keyOfSpot,
  type RosterEntry,
  type RosterPerson,
  type Spot,
} from '../../src-shared/study/variables/roster.ts';
import { prepared } from './connection.ts';
import { findParticipant, ID_OF_CODE, listParticipants, storedCode } from './participants.ts';

/** Oldest first. */
export function entriesOf(db: Database, code: string): RosterEntry[] {
  return prepared<RosterEntry>(
    db,
    `SELECT uid, field, spot, value, at, operator, reason FROM entries WHERE participant_id = ${ID_OF_CODE} ORDER BY id`,
  ).all(code);
}

/** By `keyOfSpot`. Those that take a value back are among them. */
export function lastEntries<T extends Pick<RosterEntry, 'field' | 'spot'>>(
  entries: readonly T[],
): Map<string, T> {
  return new Map(entries.map((entry) => [keyOfSpot(entry.field, entry.spot), entry]));
}

export function hasEntries(db: Database, code: string): boolean {
  return prepared(db, `SELECT 1 FROM entries WHERE participant_id = ${ID_OF_CODE}`).get(code) !== undefined;
}

export function isKnownEntry(db: Database, uid: string): boolean {
  return prepared(db, 'SELECT 1 FROM entries WHERE uid = ?').get(uid) !== undefined;
}

export function addEntry(
  db: Database,
  code: string,
  entry: Omit<RosterEntry, 'uid'> & { uid?: string },
): void {
  const { uid = randomUUID(), field, spot, value, at, operator, reason } = entry;
  prepared(
    db,
    `INSERT INTO entries (uid, participant_id, field, spot, value, at, operator, reason) VALUES (?, ${ID_OF_CODE}, ?, ?, ?, ?, ?, ?)`,
  ).run(uid, code, field, spot, value, at, operator, reason);
}

function present(entries: readonly Pick<RosterEntry, 'field' | 'spot' | 'value'>[]): RosterPerson['entries'] {
  return [...lastEntries(entries).values()].flatMap(({ field, spot, value }) =>
    value === null ? [] : [[field, spot, value]],
  );
}

export function readPerson(db: Database, code: string): RosterPerson {
  const person = findParticipant(db, storedCode(db, code))!;
  return { ...person, entries: present(entriesOf(db, person.code)) };
}

export function listPeople(db: Database): RosterPerson[] {
  const rows = db
    .prepare<[], Pick<RosterEntry, 'field' | 'spot' | 'value'> & { code: string }>(
      'SELECT code, field, spot, value FROM entries JOIN participants ON participants.id = participant_id ORDER BY entries.id',
    )
    .all();
  const byCode = Map.groupBy(rows, ({ code }) => code);
  return listParticipants(db).map((person) => ({
    ...person,
    entries: present(byCode.get(person.code) ?? []),
  }));
}

/** All of one person's, or those at one spot. */
export function moveEntries(db: Database, from: string, to: string, spot: Spot | null = null): void {
  db.prepare(
    `UPDATE entries SET participant_id = ${ID_OF_CODE} WHERE participant_id = ${ID_OF_CODE} AND spot = coalesce(?, spot)`,
  ).run(to, from, spot);
}

/** At once, so that two visits can exchange their names. */
export function moveSpots(db: Database, spotFor: (spot: Spot) => Spot): void {
  const move = db.prepare('UPDATE entries SET spot = ? WHERE id = ?');
  for (const [id, spot] of db
    .prepare<[], [number, Spot]>("SELECT id, spot FROM entries WHERE spot != ''")
    .raw()
    .all())
    if (spotFor(spot) !== spot) move.run(spotFor(spot), id);
}

/** Values go with the last copy of their session. */
export function dropEntriesOfGoneSessions(db: Database): void {
  db.exec(
    "DELETE FROM entries WHERE spot LIKE 'session %' AND substr(spot, 9) NOT IN (SELECT origin FROM sessions)",
  );
}
