import type { Database } from 'better-sqlite3';
import { crc32 } from 'node:zlib';
import { DAMAGE_REMEDY } from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { listed, say, type Words } from '../../src-shared/messages/message.ts';
import {
  emptyBlock,
  endOf,
  joinedSpans,
  sliceBlock,
  type SampleBlock,
  type Span,
} from '../../src-shared/signal/signal.ts';
import type { SessionHeader } from '../../src-shared/study/session/session.ts';
import { clockTime } from '../../src-shared/text.ts';
import { isDamage } from './soundness.ts';

/** Part of the format: a reader finds the chunks of a span by looking back this far. */
export const MAX_CHUNK_SAMPLES = 2048;

export const bytesOf = (block: SampleBlock): Buffer =>
  Buffer.concat(
    block.map((channel) => new Uint8Array(channel.buffer, channel.byteOffset, channel.byteLength)),
  );

/** Null if they are not what was stored. */
export function checkedBytes(read: () => unknown, expectedCrc: number): Buffer | null {
  try {
    const bytes = read();
    return Buffer.isBuffer(bytes) && crc32(bytes) === expectedCrc ? bytes : null;
  } catch (error) {
    if (isDamage(error)) return null;
    throw error;
  }
}

export function addSamples(db: Database, sessionId: number, startSample: number, block: SampleBlock): void {
  const insert = db.prepare(
    'INSERT INTO chunks (session_id, start_sample, sample_count, samples) VALUES (?, ?, ?, ?)',
  );
  const insertSum = db.prepare('INSERT INTO checksums VALUES (?, ?, ?, ?)');
  for (let offset = 0; offset < block[0].length; offset += MAX_CHUNK_SAMPLES) {
    const chunk = sliceBlock(block, offset, offset + MAX_CHUNK_SAMPLES);
    const bytes = bytesOf(chunk);
    insert.run(sessionId, startSample + offset, chunk[0].length, bytes);
    insertSum.run(sessionId, startSample + offset, chunk[0].length, crc32(bytes));
  }
}

type Owner = Pick<SessionHeader, 'id' | 'channels' | 'sampleRateHz'>;

/** Each chunk that `span` touches. Its samples are null if they are not what was stored. */
function* chunksIn(db: Database, id: number, span: Span): Generator<Span & { samples: Buffer | null }> {
  const sums = db
    .prepare<[number, number, number, number], Span & { crc32: number }>(
      `SELECT start_sample AS startSample, sample_count AS sampleCount, crc32 FROM checksums
       WHERE session_id = ? AND start_sample > ? AND start_sample < ? AND start_sample + sample_count > ?`,
    )
    .all(id, span.startSample - MAX_CHUNK_SAMPLES, endOf(span), span.startSample);
  const read = db
    .prepare<[number, number], unknown>(
      'SELECT samples FROM chunks WHERE session_id = ? AND start_sample = ?',
    )
    .pluck();
  for (const { crc32: expected, ...chunk } of sums)
    yield { ...chunk, samples: checkedBytes(() => read.get(id, chunk.startSample), expected) };
}

export function damageText({ id, sampleRateHz }: Omit<Owner, 'channels'>, spans: readonly Span[]): Words {
  const times = spans.map(
    (span) =>
      `${clockTime(span.startSample / sampleRateHz)}–${clockTime(Math.ceil(endOf(span) / sampleRateHz))}`,
  );
  return say`The stored signal of session ${id} is damaged at ${listed(times)}.`;
}

export function damagedSpans(db: Database, { id, sampleCount }: SessionHeader): Span[] {
  const damaged: Span[] = [];
  for (const { samples, ...span } of chunksIn(db, id, { startSample: 0, sampleCount }))
    if (!samples) damaged.push(span);
  return joinedSpans(damaged);
}

/** Exactly `span`, with NaN wherever nothing is stored. Damaged samples are refused. */
export function readSamples(db: Database, session: Owner, span: Span): SampleBlock {
  const block = emptyBlock(session.channels.length, span.sampleCount);
  for (const chunk of chunksIn(db, session.id, span)) {
    if (!chunk.samples) throw new UserError(say`${damageText(session, [chunk])} ${DAMAGE_REMEDY}`);
    const from = Math.max(span.startSample, chunk.startSample);
    const count = Math.min(endOf(span), endOf(chunk)) - from;
    const values = new Float32Array(new Uint8Array(chunk.samples).buffer);
    block.forEach((channel, index) => {
      const first = index * chunk.sampleCount + from - chunk.startSample;
      channel.set(values.subarray(first, first + count), from - span.startSample);
    });
  }
  return block;
}
