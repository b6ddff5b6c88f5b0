import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { addRecords, readRecords } from '../../../src-main/store/records.ts';
import { readSession } from '../../../src-main/store/sessions.ts';
import { testDatabase } from '../../support/core.js';
import { storeSession } from '../../support/stored-session.js';

const response = (item, value, changes) => ({
  form: 'form',
  trial: null,
  attempt: 1,
  item,
  value,
  carried: false,
  sample: null,
  ...changes,
});

test('phases, gaps and annotations come back in time order', async () => {
  const db = testDatabase();
  db.pragma('synchronous = OFF');
  const spansWith = (fields) =>
    fc.array(fc.record({ startSample: fc.nat(), sampleCount: fc.nat(), ...fields }));
  const text = fc.string({ unit: 'grapheme' });
  const records = fc.record({
    phases: spansWith({
      name: text,
      trial: fc.option(fc.nat(6)),
      attempt: fc.nat(3),
      complete: fc.boolean(),
    }),
    gaps: spansWith({ reason: text }),
    annotations: spansWith({ text, kind: fc.constantFrom('marker', 'event') }),
  });
  const roundTrip = async (given) => {
    const stored = readRecords(db, storeSession(db, given));
    for (const [kind, spans] of Object.entries(given))
      expect(stored[kind]).toEqual(spans.toSorted((a, b) => a.startSample - b.startSample));
  };
  await fc.assert(fc.asyncProperty(records, roundTrip));
});

test.each(['007', '1e3', '3.0', "'); DROP TABLE sessions; --", '=SUM(A1)', 'قلق 😟', 'a\0b\r\n'])(
  'the text %j stays text',
  (text) => {
    const db = testDatabase();
    const given = {
      participant: text,
      responses: [response('note', text), response('number', 7)],
      annotations: [{ startSample: 0, sampleCount: 0, text, kind: 'marker' }],
    };
    expect(readSession(db, storeSession(db, given))).toMatchObject(given);
  },
);

test('an answer replaces only the one to the same item, trial and attempt', () => {
  const db = testDatabase();
  const others = [response('a', 2, { trial: 1 }), response('a', 3, { attempt: 2 }), response('b', 0)];
  const id = storeSession(db, { responses: [response('a', 1, { carried: true }), ...others] });
  const corrected = response('a', 4, { sample: 99 });
  addRecords(db, id, { responses: [corrected] });
  expect(readRecords(db, id).responses).toEqual([corrected, ...others]);
});
