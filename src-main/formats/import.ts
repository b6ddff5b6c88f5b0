import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import type { ImportResult } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import type { Progress } from '../../src-shared/pipeline/context.ts';
import { countOf } from '../../src-shared/text.ts';
import { findParticipant } from '../store/participants.ts';
import { findSessionByUid, readSession } from '../store/sessions.ts';
import { addWholeSession, type WholeSession } from '../store/whole-session.ts';
import { entriesOf, fileEntry } from './archive.ts';
import { isDaspsSignal, readDasps } from './dasps/read-dasps.ts';

export interface ImportRequest {
  paths: string[];
  /** A ratings table to use in place of the data set's own. */
  labels?: string;
}

/** A code that is taken belongs to somebody else: every lab has an S01. */
function freeCode(db: Database, { participant, source }: WholeSession): string {
  let code = participant;
  for (let count = 1; findParticipant(db, code); count++)
    code = `${source}${count > 1 ? count : ''}-${participant}`;
  return code;
}

function store(db: Database, sessions: readonly WholeSession[], warnings: string[]): ImportResult {
  const result: ImportResult = { sessions: [], existing: [], warnings };
  for (const session of sessions) {
    const known = findSessionByUid(db, session.uid);
    if (known !== undefined) {
      result.existing.push(known);
      if (!isDeepStrictEqual(readSession(db, known).responses, session.responses)) {
        warnings.push(
          `${session.participant} was imported before with other ratings. The earlier ones were kept.`,
        );
      }
      continue;
    }
    const participant = freeCode(db, session);
    if (participant !== session.participant)
      warnings.push(
        `The code ${session.participant} is taken, so this person was imported as ${participant}.`,
      );
    result.sessions.push(addWholeSession(db, { ...session, participant }));
  }
  if (result.existing.length > 0)
    warnings.push(
      `${countOf(result.existing.length, 'session was', 'sessions were')} already in the workspace, and not added again.`,
    );
  return result;
}

/** All or nothing. */
export async function importPaths(
  db: Database,
  { paths, labels }: ImportRequest,
  report: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<ImportResult> {
  const entries = paths.flatMap((path) => {
    const own = entriesOf(path);
    if (own.some((entry) => isDaspsSignal(entry) || /rating/i.test(entry.name))) return own;
    throw new UserError(
      `${basename(path)}: it holds no DASPS recordings (files such as S01preprocessed.mat). Only DASPS can be imported; an EDF file can be replayed as a headset.`,
    );
  });
  if (!entries.some(isDaspsSignal))
    throw new UserError(
      `${basename(paths[0])}: there are ratings, but no recordings such as S01preprocessed.mat.`,
    );

  const { sessions, warnings } = await readDasps(
    entries,
    labels === undefined ? undefined : fileEntry(labels),
    async (progress) => {
      report(progress);
      // Lets the progress out, and a cancellation in.
      await setImmediate();
      if (signal.aborted) throw new UserError('The import was cancelled. Nothing was added.');
    },
  );
  return db.transaction(() => store(db, sessions, warnings)).immediate();
}
