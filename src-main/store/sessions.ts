import type { Database } from 'better-sqlite3';
import type { Headset } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../src-shared/signal/signal.ts';
import { protocolFrom } from '../../src-shared/study/protocol/protocol.ts';
import type { RunState } from '../../src-shared/study/run/run-state.ts';
import type {
  DataKind,
  Identity,
  Session,
  SessionHeader,
  SessionStatus,
} from '../../src-shared/study/session/session.ts';
import { dropEntriesOfGoneSessions } from './entries.ts';
import { ensureParticipant, ID_OF_CODE } from './participants.ts';
import { readRecords } from './records.ts';

type HeaderRow = Omit<
  SessionHeader,
  'protocol' | 'channels' | 'preprocessed' | 'identity' | 'isImported' | 'visitName'
> & { visitName: string | null } & Record<'protocol' | 'channels' | keyof Identity, string> &
  Record<'preprocessed' | 'isImported', number>;

/** A session in the bin is found by no query that does not ask for it. */
export const IS_IN_BIN = 'sessions.id IN (SELECT session_id FROM bin)';

const SELECT_HEADERS = `
  SELECT sessions.id, code AS participant, protocol_json AS protocol, status, data_kind AS dataKind, source,
    preprocessed, channels_json AS channels, sample_rate_hz AS sampleRateHz, sample_count AS sampleCount,
    started_at AS startedAt, origin AS signal, visit, visit_name AS visitName,
    (SELECT json_group_array(uid ORDER BY rowid) FROM identities WHERE participant_id = participants.id) AS person,
    run_json IS NULL AND origin NOT LIKE 'simulated-cohort:%' AND origin NOT LIKE 'paper:%' AS isImported
  FROM sessions JOIN participants ON participants.id = participant_id`;

function toHeader({ signal, visit, person, visitName, ...row }: HeaderRow): StoredHeader {
  return {
    ...row,
    ...(visitName !== null && { visitName }),
    protocol: protocolFrom(row.protocol),
    channels: JSON.parse(row.channels) as string[],
    preprocessed: row.preprocessed === 1,
    identity: { signal, visit, person: JSON.parse(person) as string[] },
    isImported: row.isImported === 1,
  };
}

export type StoredHeader = SessionHeader & Required<Pick<SessionHeader, 'identity' | 'isImported'>>;

/** `condition` is SQL. */
export function headersWhere(db: Database, condition: string, ...values: unknown[]): StoredHeader[] {
  return db
    .prepare<unknown[], HeaderRow>(`${SELECT_HEADERS} WHERE ${condition} ORDER BY sessions.id`)
    .all(...values)
    .map(toHeader);
}

export function readHeader(db: Database, id: number): StoredHeader {
  const header = headersWhere(db, `sessions.id = ? AND NOT ${IS_IN_BIN}`, id).at(0);
  if (header) return header;
  const isRemoved = headersWhere(db, 'sessions.id = ?', id).length > 0;
  throw new UserError(
    isRemoved
      ? say`Session ${id} is in the bin. Restore it first.`
      : say`There is no session ${id} in this workspace.`,
  );
}

export function readSession(db: Database, id: number): Session & StoredHeader {
  return { ...readHeader(db, id), ...readRecords(db, id) };
}

export function listHeaders(db: Database): StoredHeader[] {
  return headersWhere(db, `NOT ${IS_IN_BIN}`);
}

/** This and the next two include the bin. */
export function listAllHeaders(db: Database): StoredHeader[] {
  return headersWhere(db, 'TRUE');
}

export function headersOfPerson(db: Database, code: string): StoredHeader[] {
  return headersWhere(db, 'code = ?', code);
}

export function headersOfVisit(db: Database, visit: string): StoredHeader[] {
  return headersWhere(db, 'visit = ?', visit);
}

export function listSessions(db: Database): Session[] {
  return listHeaders(db).map((header) => ({ ...header, ...readRecords(db, header.id) }));
}

/**
 * By id, a text that changes whenever the session does, also through another process: a session that has ended changes
 * only together with its history, or by gaining streams.
 */
export function listStamps(db: Database): [id: number, stamp: string][] {
  return db
    .prepare<[], [number, string]>(
      `SELECT sessions.id, concat_ws(' ', substr(uid, -8), substr(visit, -8), code, status, sample_count, saved_at,
         (SELECT count(*) || max(at) FROM history WHERE session_id = sessions.id),
         (SELECT count(*) FROM identities WHERE participant_id = participants.id),
        (SELECT count(*) FROM streams WHERE session_id = sessions.id))
       FROM sessions JOIN participants ON participants.id = participant_id WHERE NOT ${IS_IN_BIN} ORDER BY sessions.id`,
    )
    .raw()
    .all();
}

export function readSessions(db: Database, ids: readonly number[]): Session[] {
  return headersWhere(db, 'sessions.id IN (SELECT value FROM json_each(?))', JSON.stringify(ids)).map(
    (header) => ({ ...header, ...readRecords(db, header.id) }),
  );
}

/** The session with this signal: itself, or one that an export links it with. */
export function findSessionByUid(db: Database, uid: string, origin = uid): number | undefined {
  return db
    .prepare<[{ uid: string; origin: string }], number>(
      `SELECT id FROM sessions WHERE (uid IN (@uid, @origin) OR origin IN (@uid, @origin)) AND NOT ${IS_IN_BIN}
       ORDER BY uid != @uid, id`,
    )
    .pluck()
    .get({ uid, origin });
}

export function moveSession(db: Database, id: number, code: string): void {
  db.prepare(`UPDATE sessions SET participant_id = ${ID_OF_CODE} WHERE id = ?`).run(code, id);
}

export function deleteSession(db: Database, id: number): void {
  db.prepare('DELETE FROM sessions WHERE id = ?').run(id);
  dropEntriesOfGoneSessions(db);
}

/** Adds the participant too, if the code is new. */
export function insertSession(
  db: Database,
  uid: string,
  header: Omit<SessionHeader, 'id' | 'participant'> & { participant: string | null },
): number {
  const code = header.participant === null ? null : ensureParticipant(db, header.participant).code;
  const { lastInsertRowid } = db
    .prepare(
      `INSERT INTO sessions (uid, origin, visit, participant_id, protocol_json, status, data_kind, source, preprocessed,
         channels_json, sample_rate_hz, sample_count, started_at, visit_name)
       VALUES (@uid, @uid, @uid, (SELECT id FROM participants WHERE code = @participant), @protocol, @status, @dataKind, @source,
         @preprocessed, @channels, @sampleRateHz, @sampleCount, @startedAt, @visitName)`,
    )
    .run({
      ...header,
      uid,
      participant: code,
      visitName: header.visitName ?? null,
      protocol: JSON.stringify(header.protocol),
      channels: JSON.stringify(header.channels),
      preprocessed: Number(header.preprocessed),
    });
  return Number(lastInsertRowid);
}

export interface RunProgress {
  status: SessionStatus;
  sampleCount: number;
  run: RunState;
  savedAt: string;
  /** Signal that had arrived, but whose place in time was still in doubt. */
  held?: SampleBlock;
}

const base64Of = (values: Float32Array): string =>
  Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64');

export function saveProgress(
  db: Database,
  id: number,
  { status, sampleCount, run, savedAt, held }: RunProgress,
): void {
  const position = JSON.stringify({ ...run, responses: undefined, held: held?.map(base64Of) });
  db.prepare('UPDATE sessions SET status = ?, sample_count = ?, run_json = ?, saved_at = ? WHERE id = ?').run(
    status,
    sampleCount,
    position,
    savedAt,
    id,
  );
}

/** Where a recorded session's protocol stood when it was last written. */
export function readRun(
  db: Database,
  { id, responses }: Session,
): Pick<RunProgress, 'run' | 'savedAt' | 'held'> {
  const row = db
    .prepare<[number], { position: string | null; savedAt: string }>(
      'SELECT run_json AS position, saved_at AS savedAt FROM sessions WHERE id = ?',
    )
    .get(id);
  if (!row?.position) throw new UserError(say`Session ${id} was not recorded with Stillwave.`);
  const { held, ...run } = JSON.parse(row.position) as Omit<RunState, 'responses'> & { held?: string[] };
  return {
    run: { ...run, responses },
    savedAt: row.savedAt,
    held: held?.map((text) => new Float32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer)),
  };
}

export interface DeviceChoice {
  id: string;
  speed: number;
  /** The sensors beside it. */
  also?: (Pick<DeviceChoice, 'id' | 'speed'> & { headset: Headset })[];
  /** Its own, where a sensor may have given the session another. */
  dataKind?: DataKind;
}

export function saveDevice(db: Database, id: number, device: DeviceChoice): void {
  db.prepare('UPDATE sessions SET device_json = ? WHERE id = ?').run(JSON.stringify(device), id);
}

/** Only for recorded sessions. */
export function readDevice(db: Database, id: number): DeviceChoice {
  return JSON.parse(
    db.prepare<[number], string>('SELECT device_json FROM sessions WHERE id = ?').pluck().get(id)!,
  ) as DeviceChoice;
}
