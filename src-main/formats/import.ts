import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import type { ImportResult } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import type { Progress } from '../../src-shared/pipeline/context.ts';
import { conditionOf } from '../../src-shared/study/trials.ts';
import { countOf } from '../../src-shared/text.ts';
import { findParticipant } from '../store/participants.ts';
import { findSessionByUid, readSession } from '../store/sessions.ts';
import { addWholeSession, type WholeSession } from '../store/whole-session.ts';
import { entriesOf, type Entry, fileEntry, pathParts } from './archive.ts';
import { isDaspsSignal, readDasps } from './dasps/read-dasps.ts';
import { statOf } from './files.ts';
import { readLabelled } from './labelled/read-labelled.ts';
import { hasRecordingExtension } from './registry.ts';

export interface ImportRequest {
  paths: string[];
  /** A label or ratings table to use in place of the data set's own: a path, or a name within `paths`. */
  labels?: string;
}

/** As `participantCodeSchema` allows. */
const MAX_CODE_LENGTH = 40;

/** A code that is taken belongs to somebody else: every lab has an S01. */
function freeCode(db: Database, { participant, source }: WholeSession): string {
  let code = participant;
  for (let count = 1; findParticipant(db, code); count++)
    code = `${source.slice(0, 16)}${count > 1 ? count : ''}-${participant}`.slice(0, MAX_CODE_LENGTH);
  return code;
}

function store(db: Database, sessions: readonly WholeSession[], warnings: string[]): ImportResult {
  const result: ImportResult = { sessions: [], existing: [], warnings };
  // A person with a recording that is already here keeps that code, or they would count as two.
  const codes = new Map<string, string>();
  const fresh: WholeSession[] = [];
  for (const session of sessions) {
    const known = findSessionByUid(db, session.uid);
    if (known === undefined) {
      fresh.push(session);
      continue;
    }
    result.existing.push(known);
    const { participant, responses } = readSession(db, known);
    codes.set(session.participant.toLowerCase(), participant);
    if (!isDeepStrictEqual(responses, session.responses)) {
      warnings.push(
        `${session.participant} was imported before with other ${conditionOf(session) === null ? 'ratings' : 'labels'}. The earlier ones were kept.`,
      );
    }
  }
  for (const session of fresh) {
    const key = session.participant.toLowerCase();
    const participant = codes.get(key) ?? freeCode(db, session);
    if (!codes.has(key) && participant !== session.participant)
      warnings.push(
        `The code ${session.participant} is taken, so this person was imported as ${participant}.`,
      );
    codes.set(key, participant);
    result.sessions.push(addWholeSession(db, { ...session, participant }));
  }
  if (result.existing.length > 0)
    warnings.push(
      `${countOf(result.existing.length, 'session was', 'sessions were')} already in the workspace, and not added again.`,
    );
  return result;
}

function tableEntry(labels: string, entries: readonly Entry[]): Entry {
  if (existsSync(labels)) return fileEntry(labels);
  const ending = `/${pathParts(labels).join('/')}`;
  const found = entries.filter(({ path }) => `/${pathParts(path).join('/')}`.endsWith(ending));
  if (found.length > 1)
    throw new UserError(`${labels} could be ${found[0].path} or ${found[1].path}. Give its folder too.`);
  return found.at(0) ?? fileEntry(labels);
}

/** The name of the zip or folder. The names of single files may be people's. */
function sourceOf(paths: readonly string[]): string {
  const whole = paths.find((path) => /\.zip$/i.test(path) || statOf(path).isDirectory());
  return (
    (whole &&
      basename(resolve(whole))
        .replace(/\.zip$|\p{Cc}/giu, '')
        .trim()) ||
    'File'
  );
}

/** DASPS, or recordings with a label table, told apart by their files. All or nothing. */
export async function importPaths(
  db: Database,
  { paths, labels }: ImportRequest,
  report: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<ImportResult> {
  const entries = [...new Map(paths.map((path) => [resolve(path), path])).values()].flatMap(entriesOf);
  const table = labels === undefined ? undefined : tableEntry(labels, entries);
  const isDasps = entries.some(isDaspsSignal);
  if (!isDasps && !table && !entries.some(({ name }) => hasRecordingExtension(name) || /label/i.test(name))) {
    throw new UserError(
      entries.some(({ name }) => /rating/i.test(name))
        ? `${basename(paths[0])}: there are ratings, but no recordings such as S01preprocessed.mat.`
        : `${basename(paths[0])}: it holds no recordings: neither EDF or BDF files, nor DASPS files such as S01preprocessed.mat.`,
    );
  }
  const onProgress = async (progress: Progress): Promise<void> => {
    report(progress);
    // Lets the progress out, and a cancellation in.
    await setImmediate();
    if (signal.aborted) throw new UserError('The import was cancelled. Nothing was added.');
  };
  const { sessions, warnings } = isDasps
    ? await readDasps(entries, table, onProgress)
    : await readLabelled(entries, table, sourceOf(paths), onProgress);
  return db.transaction(() => store(db, sessions, warnings)).immediate();
}
