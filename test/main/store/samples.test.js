import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { addSamples, readSamples } from '../../../src-main/store/samples.ts';
import { readHeader } from '../../../src-main/store/sessions.ts';
import { testDatabase } from '../../support/core.js';
import { storeSession } from '../../support/stored-session.js';

const nearChunkEdge = fc.constantFrom(1, 2047, 2048, 2049, 4096);
const count = (max) => fc.oneof(fc.nat(max), nearChunkEdge);
const bytesOf = (block) => Buffer.concat(block.map((channel) => new Uint8Array(channel.buffer)));

test('any span reads back what was stored in it, with NaN elsewhere', async () => {
  const db = testDatabase();
  db.pragma('synchronous = OFF');
  const pieces = fc.array(fc.record({ lost: fc.oneof(fc.constant(0), count(3000)), stored: count(5000) }), {
    maxLength: 5,
  });
  const spans = fc.array(fc.record({ startSample: count(12_000), sampleCount: count(6000) }), {
    minLength: 1,
  });
  const roundTrip = async (channelCount, pieces, spans) => {
    const channels = ['Fz', 'Cz', 'Pz'].slice(0, channelCount);
    const id = storeSession(db, { channels, samples: channels.map(() => new Float32Array()) });
    const expected = channels.map(() => new Float32Array(50_000).fill(NaN));
    let position = 0;
    for (const { lost, stored } of pieces) {
      position += lost;
      expected.forEach((values, channel) => {
        for (let at = position; at < position + stored; at++) values[at] = at / 7 - 1000 * channel + id;
      });
      addSamples(
        db,
        id,
        position,
        expected.map((values) => values.subarray(position, position + stored)),
      );
      position += stored;
    }
    for (const span of spans) {
      const wanted = expected.map((values) =>
        values.slice(span.startSample, span.startSample + span.sampleCount),
      );
      expect(bytesOf(readSamples(db, { id, channels }, span)).equals(bytesOf(wanted))).toBe(true);
    }
  };
  await fc.assert(fc.asyncProperty(fc.integer({ min: 1, max: 3 }), pieces, spans, roundTrip));
});

test('every float32 comes back unchanged', async () => {
  const db = testDatabase();
  db.pragma('synchronous = OFF');
  const roundTrip = async (values) => {
    const session = readHeader(db, storeSession(db, { samples: [values] }));
    expect(readSamples(db, session, { startSample: 0, sampleCount: values.length })).toEqual([values]);
  };
  await fc.assert(fc.asyncProperty(fc.float32Array(), roundTrip));
});
