import type { Database } from 'better-sqlite3';
import { dirname, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { exclusionWarnings } from '../../src-shared/analysis/extraction/reviewed.ts';
import {
  carriesStreams,
  extensionOf,
  type ExportRequest,
  type ExportResult,
} from '../../src-shared/api/exporting.ts';
import { UserError } from '../../src-shared/errors.ts';
import { listed, say, type Words } from '../../src-shared/messages/message.ts';
import { bandsIn } from '../../src-shared/study/released-keys.ts';
import { sessionFileName } from '../../src-shared/study/session/file-name.ts';
import {
  badSpansOf,
  distinctVisits,
  hasEeg,
  hasSignal,
  type Session,
} from '../../src-shared/study/session/session.ts';
import { isExcluded } from '../../src-shared/study/variables/labels.ts';
import {
  isSimulatedPerson,
  NO_ROSTER,
  wasEnrolled,
  type Roster,
  type RosterPerson,
} from '../../src-shared/study/variables/roster.ts';
import type { ExportedSession, WriteContext } from '../formats/writer.ts';
import { checkIsNotOwn } from '../store/files.ts';
import { findParticipant, firstCodeOf } from '../store/participants.ts';
import { readRoster } from '../store/roster.ts';
import { readSamples } from '../store/samples.ts';
import { listHeaders, listSessions, readHeader, readSession, type StoredHeader } from '../store/sessions.ts';
import { readSettings } from '../store/settings.ts';
import { readStreams } from '../store/streams.ts';
import { anonymised, isAnonymous } from './anonymise.ts';
import { publishFile, publishFolder } from './destination.ts';
import { filtered } from './filtered.ts';
import { EXPORTERS } from './registry.ts';

function chooseSessions(db: Database, request: ExportRequest, context: WriteContext): Session[] {
  const needsSignal = EXPORTERS[request.format].kind !== 'table';
  const chosen = request.sessions
    ? [...new Set(request.sessions)].map((id) => readSession(db, id))
    : listSessions(db);
  // The ratings of a visit are the same in both versions of its signal.
  const wanted: Session[] = needsSignal ? chosen : distinctVisits(chosen);
  const excluded = request.sessions ? [] : wanted.filter(isExcluded);
  if (excluded.length > 0 && excluded.length === wanted.length)
    throw new UserError(say`Every session is excluded. Name those to export, or change that in Review.`);
  for (const text of exclusionWarnings(excluded)) context.warn(text);
  const usable = wanted
    .filter((one) => !excluded.includes(one))
    .filter((session) => {
      const { id, status, sampleCount } = session;
      const fault =
        status === 'recording'
          ? say`is still being recorded`
          : needsSignal &&
            !(carriesStreams(request) ? hasSignal : hasEeg)(session) &&
            (sampleCount === 0 ? say`holds no samples` : say`holds no EEG`);
      if (fault && wanted.length === 1) throw new UserError(say`Session ${id} ${fault}.`);
      if (fault) context.warn(say`Left out session ${id}, which ${fault}.`);
      return !fault;
    });
  if (usable.length === 0)
    throw new UserError(say`There is no session to export. Record or import one first.`);
  return usable;
}

function prepare(
  db: Database,
  stored: Session,
  request: ExportRequest,
  context: WriteContext,
): ExportedSession {
  const session = request.anonymise
    ? anonymised(
        stored,
        { ...findParticipant(db, stored.participant)!, code: firstCodeOf(db, stored.participant) },
        readSettings(db).spanLabels,
      )
    : stored;
  if (stored.startedAt && !session.startedAt)
    context.warn(
      say`Session ${session.id} has no date in the export, because the shifted one would be before 1985.`,
    );
  const { badChannels, overrides } = session.review;
  if (
    request.format === 'dasps' &&
    badSpansOf(session).length + badChannels.length + Object.keys(overrides).length > 0
  )
    context.warn(
      say`The DASPS layout has no place for the bad spans, bad channels or overridden labels of session ${session.id}.`,
    );
  // Reading the header again refuses a session that was removed meanwhile, whose samples would all seem lost.
  const header = (): StoredHeader => readHeader(db, session.id);
  const raw: ExportedSession = {
    session: carriesStreams(request) ? session : { ...session, streams: undefined },
    read: (span) => readSamples(db, header(), span),
    ...(carriesStreams(request) && { readStreams: (period) => readStreams(db, header(), period) }),
  };
  return request.filter ? filtered(raw, readSettings(db).mainsHz) : raw;
}

/** Those whose sessions are exported and, in an export of everything, the enrolled who have none. */
function rosterFor(
  db: Database,
  request: ExportRequest,
  sessions: readonly ExportedSession[],
  context: WriteContext,
  areGroupsHidden: boolean,
): Roster {
  if (request.format !== 'bids') return NO_ROSTER;
  const whole = readRoster(db, areGroupsHidden);
  const exported = new Set(sessions.map(({ session }) => session.participant));
  const seen = new Set(
    listHeaders(db).flatMap(({ participant, sampleCount }) => (sampleCount > 0 ? participant : [])),
  );
  const isUnseen = (person: RosterPerson): boolean =>
    !request.sessions &&
    !seen.has(person.code) &&
    wasEnrolled(person) &&
    !isSimulatedPerson(person, []) &&
    person.entries.some(([field]) => !field.startsWith('@'));
  const roster = {
    ...whole,
    people: whole.people.filter((person) => exported.has(person.code) || isUnseen(person)),
  };
  if (areGroupsHidden) context.warn(say`The groups are hidden, and were left out.`);
  if (!request.anonymise) return roster;
  const left = roster.variables.filter((variable) => !isAnonymous(variable));
  if (left.length > 0)
    context.warn(say`Left out what could identify a person: ${listed(left.map(({ title }) => title))}.`);
  return { ...roster, variables: roster.variables.filter(isAnonymous) };
}

async function write(
  db: Database,
  request: ExportRequest,
  sessions: ExportedSession[],
  context: WriteContext,
  areGroupsHidden: boolean,
): Promise<void> {
  const destination = {
    path: request.path,
    overwrite: request.overwrite ?? false,
    workspace: dirname(db.name),
  };
  const exporter = EXPORTERS[request.format];
  if (exporter.kind === 'layout')
    return publishFolder(destination, (folder) =>
      exporter.write(
        folder,
        sessions,
        context,
        readSettings(db),
        rosterFor(db, request, sessions, context, areGroupsHidden),
      ),
    );
  if (exporter.kind === 'table') {
    return publishFile(destination, async (sink) => {
      sink.write(
        await exporter.bytes(
          sessions.map(({ session }) => session),
          bandsIn(readSettings(db)),
        ),
      );
      await context.tick(1);
    });
  }
  if (extensionOf(request))
    return publishFile(destination, (sink) => exporter.write(sink, sessions[0], context));
  return publishFolder(destination, async (folder) => {
    for (const [index, exported] of sessions.entries()) {
      const tick = (fraction: number): Promise<void> => context.tick((index + fraction) / sessions.length);
      await folder.file(`${sessionFileName(exported.session)}.${request.format}`, (sink) =>
        exporter.write(sink, exported, { warn: context.warn, tick }),
      );
    }
  });
}

/** All or nothing. `report` gets the share that is done. */
export async function runExport(
  db: Database,
  request: ExportRequest,
  report: (doneFraction: number) => void,
  signal: AbortSignal,
  areGroupsHidden = false,
): Promise<ExportResult> {
  const path = resolve(request.path);
  if (request.filter && request.format !== 'csv')
    throw new UserError(say`Only a CSV of samples can be exported filtered.`);
  checkIsNotOwn(dirname(db.name), path);
  const warnings: Words[] = [];
  const context: WriteContext = {
    warn: (text) => void warnings.push(text),
    async tick(doneFraction) {
      report(doneFraction);
      await setImmediate();
      if (signal.aborted) throw new UserError(say`The export was cancelled. Nothing was written.`);
    },
  };
  const sessions = chooseSessions(db, request, context).map((session) =>
    prepare(db, session, request, context),
  );
  await write(db, { ...request, path }, sessions, context, areGroupsHidden);
  return { path, warnings };
}
