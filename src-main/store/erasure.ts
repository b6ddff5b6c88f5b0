// Takes a participant out of the database, down to the bytes.
import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { replaceInBackups } from './backups.ts';
import { emptyLog } from './connection.ts';
import { forgetOwners } from './history.ts';
import { findParticipant } from './participants.ts';
import { withoutKnown } from './people-in-results.ts';
import { changeEvaluations } from './results.ts';
import { hasCodeMark, knownAs, listWithdrawn, marksToKeep, markWithdrawn } from './withdrawn.ts';

/** The history of other people's sessions can name somebody who withdrew. */
export function forgetWithdrawnCodes(db: Database): void {
  const marks = listWithdrawn(db);
  forgetOwners(db, (code) => !findParticipant(db, code) && hasCodeMark(marks, code));
}

export function askForScrub(db: Database): void {
  db.exec('INSERT INTO unscrubbed VALUES (1) ON CONFLICT DO NOTHING');
}

/** Call it inside a transaction, and `scrub` afterwards. `spared` are the marks of what lives on elsewhere. */
export function erase(db: Database, code: string, spared: ReadonlySet<string> = new Set()): void {
  const known = knownAs(db, code);
  const marks = marksToKeep(db, code, spared);
  db.prepare('DELETE FROM participants WHERE code = ?').run(code);
  markWithdrawn(db, marks);
  changeEvaluations(db, (evaluation) => withoutKnown(evaluation, known));
  replaceInBackups(db, code, [], { holdsWithdrawn: true });
  forgetWithdrawnCodes(db);
  askForScrub(db);
}

export function needsScrub(db: Database): boolean {
  return db.prepare('SELECT 1 FROM unscrubbed').get() !== undefined;
}

/** Deleted rows, and earlier versions of them, linger in free space and in the log until the file is written anew. */
export function scrub(db: Database): void {
  db.exec('VACUUM');
  if (!emptyLog(db))
    throw new UserError(
      say`The participant is removed, but another program is reading the workspace, so traces remain in its file. Close that program and start Stillwave again.`,
    );
  db.exec('DELETE FROM unscrubbed');
}
