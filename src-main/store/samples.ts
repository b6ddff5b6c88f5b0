import type { Database } from 'better-sqlite3';
import {
  emptyBlock,
  endOf,
  type SampleBlock,
  sliceBlock,
  type Span,
} from '../../src-shared/signal/signal.ts';
import type { SessionHeader } from '../../src-shared/study/session.ts';

/** Part of the format: a reader finds the chunks of a span by looking back this far. */
export const MAX_CHUNK_SAMPLES = 2048;

export function addSamples(db: Database, sessionId: number, startSample: number, block: SampleBlock): void {
  const insert = db.prepare(
    'INSERT INTO chunks (session_id, start_sample, sample_count, samples) VALUES (?, ?, ?, ?)',
  );
  for (let offset = 0; offset < block[0].length; offset += MAX_CHUNK_SAMPLES) {
    const chunk = sliceBlock(block, offset, offset + MAX_CHUNK_SAMPLES);
    const bytes = Buffer.concat(
      chunk.map((channel) => new Uint8Array(channel.buffer, channel.byteOffset, channel.byteLength)),
    );
    insert.run(sessionId, startSample + offset, chunk[0].length, bytes);
  }
}

/** Exactly `span`, with NaN wherever nothing is stored. */
export function readSamples(
  db: Database,
  session: Pick<SessionHeader, 'id' | 'channels'>,
  span: Span,
): SampleBlock {
  const block = emptyBlock(session.channels.length, span.sampleCount);
  const chunks = db
    .prepare<[number, number, number], Span & { samples: Buffer }>(
      `SELECT start_sample AS startSample, sample_count AS sampleCount, samples FROM chunks
       WHERE session_id = ? AND start_sample > ? AND start_sample < ?`,
    )
    .iterate(session.id, span.startSample - MAX_CHUNK_SAMPLES, endOf(span));
  for (const chunk of chunks) {
    const from = Math.max(span.startSample, chunk.startSample);
    const count = Math.min(endOf(span), endOf(chunk)) - from;
    if (count <= 0) continue;
    const values = new Float32Array(new Uint8Array(chunk.samples).buffer);
    block.forEach((channel, index) => {
      const first = index * chunk.sampleCount + from - chunk.startSample;
      channel.set(values.subarray(first, first + count), from - span.startSample);
    });
  }
  return block;
}
