import { expect, test } from 'vitest';
import { ensureParticipant, listParticipants } from '../../../src-main/store/participants.ts';
import { listModels, listResults, saveModel, saveResult } from '../../../src-main/store/results.ts';
import { listSessions, readSession } from '../../../src-main/store/sessions.ts';
import { removeSimulated } from '../../../src-main/store/simulated.ts';
import { testDatabase } from '../../support/core.js';
import { storeSession } from '../../support/stored-session.js';

const codesIn = (db) => listParticipants(db).map(({ code }) => code);

test.each([
  ['P01', 'p01'],
  ['É01', 'é01'],
])('%s and %s are one participant', (first, second) => {
  const db = testDatabase();
  storeSession(db, { participant: first });
  expect(readSession(db, storeSession(db, { participant: second })).participant).toBe(first);
  expect(codesIn(db)).toEqual([first]);
});

test('removing simulated data leaves everything else', () => {
  const db = testDatabase();
  ensureParticipant(db, 'WAITING');
  const keptIds = [
    storeSession(db, { participant: 'BOTH' }),
    storeSession(db, { participant: 'REPLAY', dataKind: 'replayed' }),
  ];
  const kept = listSessions(db);
  storeSession(db, { participant: 'BOTH', dataKind: 'simulated' });
  const lastId = storeSession(db, { participant: 'SIM', dataKind: 'simulated' });
  for (const dataKind of ['measured', 'simulated']) {
    saveResult(db, { selection: { dataKind } });
    saveModel(db, dataKind, { evaluation: { selection: { dataKind } } });
  }

  removeSimulated(db);

  expect(listSessions(db)).toEqual(kept);
  expect(codesIn(db)).toEqual(['BOTH', 'REPLAY', 'WAITING']);
  expect(db.prepare('SELECT session_id FROM chunks ORDER BY 1').pluck().all()).toEqual(keptIds);
  for (const list of [listResults(db), listModels(db)])
    expect(list.map(({ evaluation }) => evaluation.selection.dataKind)).toEqual(['measured']);
  expect(storeSession(db)).toBeGreaterThan(lastId);
});
