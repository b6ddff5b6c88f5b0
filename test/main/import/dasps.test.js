import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { importPaths } from '../../../src-main/import/run.ts';
import { ensureParticipant, listParticipants } from '../../../src-main/store/participants.ts';
import { readSamples } from '../../../src-main/store/samples.ts';
import { listSessions } from '../../../src-main/store/sessions.ts';
import { openWorkspace } from '../../../src-main/store/workspace.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { range } from '../../../src-shared/numbers.ts';
import { trialsOf } from '../../../src-shared/study/session/trials.ts';
import {
  csvBytes,
  folderWith,
  matBytes,
  ratingRows,
  xlsxBytes,
  zipBytes,
} from '../../support/dasps-files.js';
import { temporaryFolder } from '../../support/folders.js';
import { hamaTotalOf } from '../../support/named.js';

const FILES = {
  'data/S01preprocessed.mat': matBytes(1),
  'data/S02preprocessed.mat': matBytes(2),
  'ratings.csv': csvBytes(ratingRows('S01', 'S02')),
};
const asZip = (bytes) => join(folderWith({ 'set.zip': bytes }), 'set.zip');
const second = (bytes) => folderWith({ ...FILES, 'data/S02preprocessed.mat': bytes });
const without = (name) =>
  folderWith(Object.fromEntries(Object.entries(FILES).filter(([other]) => !other.includes(name))));

let db;
beforeEach(() => void ({ db } = openWorkspace(temporaryFolder())));
afterEach(() => db.close());

const run = (path, { labels, report = () => {}, signal = new AbortController().signal } = {}) =>
  importPaths(db, { paths: [path], labels }, report, signal);

/** Every row of every table, and the size of the file. */
function contentsOf(db) {
  const tables = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  const rowsOf = (table) => db.prepare(`SELECT * FROM ${table}`).all();
  return [db.pragma('page_count'), tables.flatMap(rowsOf).filter(({ seq }) => seq !== 0)];
}

async function expectRefusal(message, ...args) {
  const before = contentsOf(db);
  const error = await run(...args).catch((caught) => caught);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toContain(message);
  expect(contentsOf(db)).toEqual(before);
}

it.each([
  ['folder', folderWith],
  ['zip', (files) => asZip(zipBytes(files))],
])('imports a %s, past its clutter', async (_, pack) => {
  const clutter = { '__MACOSX/S03preprocessed.mat': Buffer.from('x'), '~$ratings.xlsx': Buffer.from('x') };
  expect(await run(pack({ ...FILES, ...clutter }))).toEqual({ sessions: [1, 2], existing: [], warnings: [] });
  const session = listSessions(db)[1];
  expect(session).toMatchObject({
    participant: 'S02',
    dataKind: 'measured',
    preprocessed: true,
    sampleCount: 23_040,
  });
  expect(session.gaps.map(({ startSample }) => startSample)).toEqual([3840, 7680, 11_520, 15_360, 19_200]);
  expect(trialsOf(session)[2]).toMatchObject({
    rating: { valence: 3, arousal: 7 },
    phases: [
      { name: 'recitation', startSample: 7680, sampleCount: 1920 },
      { name: 'recall', startSample: 9600, sampleCount: 1920 },
    ],
  });
  expect([hamaTotalOf(session, 'hamaBefore'), hamaTotalOf(session, 'hamaAfter')]).toEqual([25, 29]);
  expect(readSamples(db, session, { startSample: 9600, sampleCount: 1 }).map(([value]) => value)).toEqual(
    range(14).map((channel) => 2 + 9600 * 14 + channel),
  );
});

it('adds only what is new, and keeps earlier ratings', async () => {
  const first = await run(without('S02'));
  expect(first.warnings).toEqual([expect.stringContaining('rates S02, but no recording')]);
  const rows = ratingRows('S01', 'S02');
  rows[1][2] = '9';
  rows[8][3] = '';
  const labels = join(folderWith({ 'mine.xlsx': xlsxBytes(rows) }), 'mine.xlsx');
  expect(await run(folderWith(FILES), { labels })).toEqual({
    sessions: [2],
    existing: [1],
    warnings: [
      'mine.xlsx: S02 lacks the rating of situation 2',
      'S01 was imported before with other ratings',
      '1 session was already',
    ].map((text) => expect.stringContaining(text)),
  });
  expect(trialsOf(listSessions(db)[0])[0].rating.valence).toBe(1);
});

it('imports a second copy of a file once', async () => {
  const { sessions } = await run(folderWith({ ...FILES, 'copy/S01preprocessed.mat': matBytes(1) }));
  expect(sessions).toEqual([1, 2]);
});

it('never adds to a person who already has the code', async () => {
  for (const code of ['s01', 'S02', 'DASPS-S02']) ensureParticipant(db, code);
  const { warnings } = await run(folderWith(FILES));
  expect(warnings[0]).toBe('The code S01 is taken, so this person was imported as DASPS-S01.');
  await run(folderWith(FILES));
  expect(listSessions(db).map(({ participant }) => participant)).toEqual(['DASPS-S01', 'DASPS2-S02']);
  expect(listParticipants(db)).toHaveLength(5);
});

describe('a failed import changes nothing', () => {
  function damagedZip() {
    const bytes = zipBytes(FILES);
    bytes[100_000] ^= 1;
    return asZip(bytes);
  }

  function oversized(name) {
    const folder = folderWith(FILES);
    truncateSync(join(folder, name), 33 * 2 ** 20);
    return folder;
  }

  function overstatedZip(statedBytes) {
    const bytes = Buffer.from(zipSync(FILES, { level: 1 }));
    bytes.writeUInt32LE(statedBytes, bytes.lastIndexOf('PK\x01\x02') + 24);
    return asZip(bytes);
  }

  const manyFiles = (count, nameOf) =>
    asZip(zipBytes(Object.fromEntries(range(count).map((n) => [nameOf(n), new Uint8Array(0)]))));

  it.each([
    ['gone.zip: there is no such file', () => join(temporaryFolder(), 'gone.zip')],
    ['it holds no recordings', () => folderWith({ 'S01.txt': 'x' })],
    ['there are ratings, but no recordings', () => without('.mat')],
    ['participant_rating_public.xlsx, is missing', () => without('ratings')],
    ['ratings.csv: no row has the column names', () => folderWith({ ...FILES, 'ratings.csv': 'a,b,c' })],
    [
      'ratings.csv: row 8: "Other" is not a participant code',
      () => folderWith({ ...FILES, 'ratings.csv': csvBytes(ratingRows('S01', 'Other')) }),
    ],
    [
      'ratings.csv: it has no rows for S02',
      () => folderWith({ ...FILES, 'ratings.csv': csvBytes(ratingRows('S01')) }),
    ],
    ['S02preprocessed.mat: it is damaged', () => second(matBytes(2).subarray(0, 50_000))],
    ['S02preprocessed.mat: it is damaged, or not', () => second('')],
    ['S02preprocessed.mat: it is in an older MATLAB format', () => second('MATLAB 5.0 MAT-file')],
    ['S02preprocessed.mat: it has no variable named "data"', () => second(matBytes(2, { name: 'eeg' }))],
    [
      '"data" is 14 × 100 × 12, where DASPS has 14 × 1920 × 12',
      () => second(matBytes(2, { shape: [12, 100, 14] })),
    ],
    ['S02preprocessed.mat: "data" holds values that are not finite', () => second(matBytes(NaN))],
    ['S02preprocessed.mat: it holds the same signal as S01preprocessed.mat', () => second(matBytes(1))],
    [
      'S01preprocessed.mat: there are two different recordings of S01',
      () => folderWith({ ...FILES, 'old/S01preprocessed.mat': matBytes(3) }),
    ],
    ['set.zip: this zip is damaged or incomplete', () => asZip(zipBytes(FILES).subarray(0, 100_000))],
    ['S01preprocessed.mat: it cannot be unpacked from set.zip (its checksum', damagedZip],
    [
      'S02preprocessed.mat: it is larger than the limit of 32 MB',
      () => oversized('data/S02preprocessed.mat'),
    ],
    ['ratings.csv: it is larger than the limit of 8 MB', () => oversized('ratings.csv')],
    ['ratings.csv: it is larger than the limit', () => overstatedZip(2 ** 24)],
    ['set.zip: it unpacks to more than the limit of 100 times', () => overstatedZip(2 ** 30)],
    ['ratings.csv: it cannot be unpacked from set.zip (too many bytes', () => overstatedZip(10)],
    ['at most 500 recordings, and this has 501', () => manyFiles(501, (n) => `S${n}preprocessed.mat`)],
    ['more than 20,000 files', () => manyFiles(20_001, (n) => `${n}.txt`)],
  ])('and says: %s', (message, make) => expectRefusal(message, make()));

  it.each([0, 1])('when it is cancelled after %i recordings', (doneCount) => {
    const controller = new AbortController();
    const report = ({ done }) => done === doneCount && controller.abort();
    return expectRefusal('cancelled', folderWith(FILES), { report, signal: controller.signal });
  });

  it('when the store fails halfway', async () => {
    db.exec(
      "CREATE TRIGGER full BEFORE INSERT ON phases WHEN new.session_id = 2 BEGIN SELECT raise(FAIL, 'full'); END",
    );
    await expect(run(folderWith(FILES))).rejects.toThrow('full');
    expect([listSessions(db), listParticipants(db)]).toEqual([[], []]);
  });
});
