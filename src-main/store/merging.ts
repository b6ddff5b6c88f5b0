// Reading another workspace beside this one, and copying from it.
import type { Database } from 'better-sqlite3';
import { IS_IN_BIN } from './sessions.ts';

export interface SessionRow {
  id: number;
  uid: string;
  origin: string;
  code: string;
  sampleCount: number;
  hasEnded: number;
  isRemoved: number;
}

export function listSessionRows(db: Database): SessionRow[] {
  return db
    .prepare<[], SessionRow>(
      `SELECT sessions.id, uid, origin, code, sample_count AS sampleCount,
         status IN ('complete', 'stopped') AS hasEnded, ${IS_IN_BIN} AS isRemoved
       FROM sessions JOIN participants ON participants.id = participant_id ORDER BY sessions.id`,
    )
    .all();
}

/** Copies every table and column that hangs on a session, so that a later format needs no change here. */
export function sessionCopier(db: Database): (theirId: number, code: string) => number {
  const columnsOf = (table: string): string =>
    db
      .prepare<[string], string>(
        "SELECT group_concat(name) FROM pragma_table_info(?, 'main') WHERE name NOT IN ('id', 'session_id', 'participant_id')",
      )
      .pluck()
      .get(table)!;
  const header = db.prepare(
    `INSERT INTO main.sessions (participant_id, ${columnsOf('sessions')})
     SELECT (SELECT id FROM main.participants WHERE code = ?), ${columnsOf('sessions')} FROM other.sessions WHERE id = ?`,
  );
  const parts = db
    .prepare<[], string>(
      `SELECT one.name FROM main.sqlite_schema AS one, pragma_table_info(one.name, 'main') AS part
       WHERE one.type = 'table' AND part.name = 'session_id'`,
    )
    .pluck()
    .all()
    .map((table) =>
      db.prepare(
        `INSERT INTO main.${table} (session_id, ${columnsOf(table)})
         SELECT ?, ${columnsOf(table)} FROM other.${table} WHERE session_id = ? ORDER BY rowid`,
      ),
    );
  return (theirId, code) => {
    const { lastInsertRowid } = header.run(code, theirId);
    for (const part of parts) part.run(lastInsertRowid, theirId);
    return Number(lastInsertRowid);
  };
}

/** Before the transaction in which `sessionCopier` is used. */
export function attachOther(db: Database, other: Database): void {
  db.prepare('ATTACH ? AS other').run(other.name);
}
