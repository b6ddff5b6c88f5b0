// Signals beside the EEG. A chunk counts in its stream's own samples, and its anchor places it on the session's clock.
import type { Database } from 'better-sqlite3';
import { crc32 } from 'node:zlib';
import { DAMAGE_REMEDY } from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { emptyBlock, endOf, type SampleBlock, type Span } from '../../src-shared/signal/signal.ts';
import {
  ALL_TIME,
  MAX_HOLE_SEC,
  STREAM_KINDS,
  keyOfStream,
  knotsThrough,
  secAt,
  shiftedKnots,
  spanWithin,
  type LazyRun,
  type Period,
  type SessionStream,
  type StreamHeader,
  type StreamKind,
  type StreamRun,
  type StreamSignal,
} from '../../src-shared/signal/stream.ts';
import type { SessionHeader } from '../../src-shared/study/session/session.ts';
import { prepared } from './connection.ts';
import { bytesOf, checkedBytes, damageText } from './samples.ts';

type Owner = Pick<SessionHeader, 'id' | 'sampleRateHz' | 'sampleCount'>;

export interface StreamPiece {
  stream: number;
  startSample: number;
  anchorSample: number;
  block: SampleBlock;
}

interface Chunk extends Span {
  anchorSample: number;
  crc32: number;
}

/** Part of the format: no chunk is longer, so a reader finds those of a period by looking back this far. */
export const MAX_CHUNK_SEC = 10;
/** Anchors this far outside a period still steady the line within it. */
const ANCHOR_REACH_SEC = 60;
/** An anchor that is further off is no delay of the radio: one of the two clocks has jumped. */
const MAX_SLIP_SEC = 0.5;

export function listStreams(db: Database, sessionId: number): SessionStream[] {
  return prepared<{ stream: number; json: string; sampleCount: number }>(
    db,
    'SELECT stream, header_json AS json, sample_count AS sampleCount FROM streams WHERE session_id = ? ORDER BY stream',
  )
    .all(sessionId)
    .map(({ json, ...rest }) => ({ ...(JSON.parse(json) as StreamHeader), ...rest }));
}

export function addStream(
  db: Database,
  sessionId: number,
  { stream, kind, channels, unit, sampleRateHz, source }: SessionStream,
): void {
  db.prepare('INSERT INTO streams VALUES (?, ?, ?, 0)').run(
    sessionId,
    stream,
    JSON.stringify({ kind, channels, unit, sampleRateHz, source }),
  );
}

/** It lasts at most `MAX_CHUNK_SEC`. */
export function addPiece(
  db: Database,
  sessionId: number,
  { stream, startSample, anchorSample, block }: StreamPiece,
): void {
  const bytes = bytesOf(block);
  prepared(db, 'INSERT INTO stream_chunks VALUES (?, ?, ?, ?, ?, ?, ?)').run(
    sessionId,
    stream,
    startSample,
    block[0].length,
    anchorSample,
    crc32(bytes),
    bytes,
  );
  prepared(db, 'UPDATE streams SET sample_count = ? WHERE session_id = ? AND stream = ?').run(
    startSample + block[0].length,
    sessionId,
    stream,
  );
}

/** For a stream that is there whole. */
export function* piecesOfRuns(
  stream: number,
  runs: readonly LazyRun[],
  sessionRateHz: number,
): Generator<StreamPiece> {
  let [position, endSec] = [0, Infinity];
  for (const run of runs) {
    position += Math.max(0, Math.round((secAt(run, 0) - endSec) * run.sampleRateHz));
    const step = Math.max(1, Math.floor(MAX_CHUNK_SEC * run.sampleRateHz));
    for (let at = 0; at < run.sampleCount; at += step)
      yield {
        stream,
        startSample: position + at,
        anchorSample: secAt(run, at) * sessionRateHz,
        block: run.read({ startSample: at, sampleCount: Math.min(step, run.sampleCount - at) }),
      };
    position += run.sampleCount;
    endSec = secAt(run, run.sampleCount);
  }
}

function chunksWithin(
  db: Database,
  { id, sampleRateHz }: Omit<Owner, 'sampleCount'>,
  stream: number,
  { fromSec, toSec }: Period,
): Chunk[] {
  return prepared<Chunk>(
    db,
    `SELECT start_sample AS startSample, sample_count AS sampleCount, anchor_sample AS anchorSample, crc32
    FROM stream_chunks WHERE session_id = ? AND stream = ? AND anchor_sample BETWEEN ? AND ? ORDER BY +start_sample`,
  ).all(id, stream, fromSec * sampleRateHz, toSec * sampleRateHz);
}

function blockOf(
  db: Database,
  id: number,
  { stream, channels }: SessionStream,
  chunk: Chunk,
): SampleBlock | null {
  const read = prepared<{ samples: unknown }>(
    db,
    'SELECT samples FROM stream_chunks WHERE session_id = ? AND stream = ? AND start_sample = ?',
  );
  const bytes = checkedBytes(() => read.get(id, stream, chunk.startSample)?.samples, chunk.crc32);
  const values = bytes && new Float32Array(new Uint8Array(bytes).buffer);
  return (
    values && channels.map((_, at) => values.subarray(at * chunk.sampleCount, (at + 1) * chunk.sampleCount))
  );
}

function placeOf(chunk: Chunk, header: StreamHeader, session: Owner): Span {
  return {
    startSample: Math.max(0, chunk.anchorSample),
    sampleCount: Math.ceil((chunk.sampleCount * session.sampleRateHz) / header.sampleRateHz),
  };
}

function runsOf(db: Database, session: Owner, header: SessionStream, period: Period): StreamRun[] {
  const { sampleRateHz } = header;
  const wider = { fromSec: period.fromSec - ANCHOR_REACH_SEC, toSec: period.toSec + ANCHOR_REACH_SEC };
  const groups: Chunk[][] = [];
  for (const chunk of chunksWithin(db, session, header.stream, wider)) {
    const last = groups.at(-1)?.at(-1);
    const follows =
      last &&
      chunk.startSample - endOf(last) <= MAX_HOLE_SEC * sampleRateHz &&
      Math.abs(
        (chunk.anchorSample - last.anchorSample) / session.sampleRateHz -
          (chunk.startSample - last.startSample) / sampleRateHz,
      ) <= MAX_SLIP_SEC;
    if (follows) groups.at(-1)!.push(chunk);
    else groups.push([chunk]);
  }
  return groups.flatMap((chunks) => {
    const first = chunks[0].startSample;
    const knots = knotsThrough(
      chunks.map((one) => [one.startSample - first, one.anchorSample / session.sampleRateHz]),
      sampleRateHz,
    );
    const span = spanWithin({ knots }, endOf(chunks.at(-1)!) - first, period);
    if (span.sampleCount === 0) return [];
    const block = emptyBlock(header.channels.length, span.sampleCount);
    for (const chunk of chunks) {
      const offset = chunk.startSample - first - span.startSample;
      if (offset >= span.sampleCount || offset + chunk.sampleCount <= 0) continue;
      const own = blockOf(db, session.id, header, chunk);
      if (!own)
        throw new UserError(say`${damageText(session, [placeOf(chunk, header, session)])} ${DAMAGE_REMEDY}`);
      own.forEach((values, at) =>
        block[at].set(values.subarray(Math.max(0, -offset), span.sampleCount - offset), Math.max(0, offset)),
      );
    }
    return { block, sampleRateHz, knots: shiftedKnots(knots, span.startSample) };
  });
}

/** Nothing from outside the session. Damaged samples are refused. */
export function readStreams(
  db: Database,
  session: Owner,
  { fromSec, toSec }: Period,
  kinds: readonly StreamKind[] = STREAM_KINDS,
): StreamSignal[] {
  const period = {
    fromSec: Math.max(0, fromSec),
    toSec: Math.min(toSec, session.sampleCount / session.sampleRateHz),
  };
  return listStreams(db, session.id)
    .filter(({ kind }) => kinds.includes(kind))
    .map((header) => ({ header, runs: runsOf(db, session, header, period) }));
}

/** On the session's clock. */
export function damagedStreamSpans(db: Database, session: Owner): Span[] {
  return listStreams(db, session.id).flatMap((header) =>
    chunksWithin(db, session, header.stream, ALL_TIME).flatMap((chunk) =>
      blockOf(db, session.id, header, chunk) ? [] : placeOf(chunk, header, session),
    ),
  );
}

/** Where the last of them ends, on the session's clock. */
export function streamsEndSample(db: Database, session: Owner): number {
  const ends = listStreams(db, session.id).flatMap((header) =>
    chunksWithin(db, session, header.stream, ALL_TIME)
      .slice(-1)
      .map((chunk) => Math.floor(endOf(placeOf(chunk, header, session)))),
  );
  return Math.max(0, ...ends);
}

/** Those of `offered` that a session lacks. */
export function missingStreams<T extends StreamHeader>(db: Database, id: number, offered: readonly T[]): T[] {
  const own = listStreams(db, id).map(keyOfStream);
  return offered.filter((one) => !own.includes(keyOfStream(one)));
}

/** From a session with the same clock, in this workspace or another. Returns what it took. */
export function takeMissingStreams(
  db: Database,
  id: number,
  from: Database,
  theirId: number,
): StreamHeader[] {
  const wanted = missingStreams(db, id, listStreams(from, theirId));
  for (const header of wanted) {
    const stream = listStreams(db, id).length + 1;
    addStream(db, id, { ...header, stream });
    for (const chunk of chunksWithin(from, { id: theirId, sampleRateHz: 1 }, header.stream, ALL_TIME)) {
      const block = blockOf(from, theirId, header, chunk);
      if (!block) throw new UserError(say`A stream of session ${theirId} is damaged where it comes from.`);
      addPiece(db, id, { ...chunk, stream, block });
    }
  }
  return wanted;
}
