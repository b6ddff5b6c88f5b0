import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import type { Protocol } from '../../src-shared/study/protocol.ts';
import type { RunState } from '../../src-shared/study/run-state.ts';
import type { Session, SessionHeader, SessionStatus } from '../../src-shared/study/session.ts';
import { ensureParticipant } from './participants.ts';
import { readRecords } from './records.ts';

type HeaderRow = Omit<SessionHeader, 'protocol' | 'channels' | 'preprocessed'> & {
  protocol: string;
  channels: string;
  preprocessed: number;
};

const SELECT_HEADERS = `
  SELECT sessions.id, code AS participant, protocol_json AS protocol, status, data_kind AS dataKind, source,
    preprocessed, channels_json AS channels, sample_rate_hz AS sampleRateHz, sample_count AS sampleCount,
    started_at AS startedAt
  FROM sessions JOIN participants ON participants.id = participant_id`;

function toHeader(row: HeaderRow): SessionHeader {
  return {
    ...row,
    protocol: JSON.parse(row.protocol) as Protocol,
    channels: JSON.parse(row.channels) as string[],
    preprocessed: row.preprocessed === 1,
  };
}

export function readHeader(db: Database, id: number): SessionHeader {
  const row = db.prepare<[number], HeaderRow>(`${SELECT_HEADERS} WHERE sessions.id = ?`).get(id);
  if (!row) throw new UserError(`There is no session ${id} in this workspace.`);
  return toHeader(row);
}

export function readSession(db: Database, id: number): Session {
  return { ...readHeader(db, id), ...readRecords(db, id) };
}

export function listHeaders(db: Database): SessionHeader[] {
  return db.prepare<[], HeaderRow>(`${SELECT_HEADERS} ORDER BY sessions.id`).all().map(toHeader);
}

export function listSessions(db: Database): Session[] {
  return listHeaders(db).map((header) => ({ ...header, ...readRecords(db, header.id) }));
}

export function findSessionByUid(db: Database, uid: string): number | undefined {
  return db.prepare<[string], number>('SELECT id FROM sessions WHERE uid = ?').pluck().get(uid);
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
      `INSERT INTO sessions (uid, participant_id, protocol_json, status, data_kind, source, preprocessed,
         channels_json, sample_rate_hz, sample_count, started_at)
       VALUES (@uid, (SELECT id FROM participants WHERE code = @participant), @protocol, @status, @dataKind, @source,
         @preprocessed, @channels, @sampleRateHz, @sampleCount, @startedAt)`,
    )
    .run({
      ...header,
      uid,
      participant: code,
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
}

export function saveProgress(
  db: Database,
  id: number,
  { status, sampleCount, run, savedAt }: RunProgress,
): void {
  const position = JSON.stringify({ ...run, responses: undefined });
  db.prepare('UPDATE sessions SET status = ?, sample_count = ?, run_json = ?, saved_at = ? WHERE id = ?').run(
    status,
    sampleCount,
    position,
    savedAt,
    id,
  );
}

/** Where a recorded session's protocol stood when it was last written. */
export function readRun(db: Database, { id, responses }: Session): Pick<RunProgress, 'run' | 'savedAt'> {
  const row = db
    .prepare<[number], { position: string | null; savedAt: string }>(
      'SELECT run_json AS position, saved_at AS savedAt FROM sessions WHERE id = ?',
    )
    .get(id);
  if (!row?.position) throw new UserError(`Session ${id} was not recorded with Stillwave.`);
  return {
    run: { ...(JSON.parse(row.position) as Omit<RunState, 'responses'>), responses },
    savedAt: row.savedAt,
  };
}

export interface DeviceChoice {
  id: string;
  speed: number;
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

/** Removes simulated sessions, what was computed from them, and participants who had no others. */
export function removeSimulated(db: Database): void {
  db.transaction(() =>
    db.exec(`
      DELETE FROM participants WHERE id IN
        (SELECT participant_id FROM sessions GROUP BY participant_id HAVING min(data_kind = 'simulated'));
      DELETE FROM sessions WHERE data_kind = 'simulated' AND participant_id IS NOT NULL;
      DELETE FROM results WHERE evaluation_json ->> '$.selection.dataKind' = 'simulated';
      DELETE FROM models WHERE evaluation_json ->> '$.selection.dataKind' = 'simulated';`),
  )();
}
