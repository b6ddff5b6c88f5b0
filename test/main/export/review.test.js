import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { addRecords } from '../../../src-main/store/records.ts';
import { SIX_SITUATIONS } from '../../../src-shared/study/protocol/protocol.ts';
import { UNREVIEWED } from '../../../src-shared/study/session/reviewing.ts';
import { testCore, testDatabase } from '../../support/core.js';
import { note, phase, wave } from '../../support/exported.js';
import { temporaryFolder } from '../../support/folders.js';
import { storeSession } from '../../support/stored-session.js';

const REVIEWED = {
  protocol: SIX_SITUATIONS,
  channels: ['F3', 'F4', 'O1'],
  samples: [3, 5, 7].map((period) => wave(512, (i) => 30 * Math.sin(i / period))),
  phases: [phase('recall', 1, 0, 256)],
  annotations: [
    { ...note(0, 'Blink', 'automatic', 64), channels: ['F3', 'F4'], isBad: true },
    note(300, 'Zoë | said "no" (2 s)', 'manual', 101),
  ],
  review: {
    ...UNREVIEWED,
    state: 'reviewed',
    badChannels: ['O1'],
    overrides: { 1: 'severe' },
    note: 'Zoë | left\nearly',
  },
};

function exporter(...sessions) {
  const core = testCore();
  const db = testDatabase(core.folder);
  for (const changes of sessions) addRecords(db, storeSession(db, changes), { review: changes.review });
  return (format, request) =>
    core.call('export.run', { format, path: join(temporaryFolder(), `out.${format}`), ...request });
}

async function imported(path, request) {
  const core = testCore();
  await core.call('import.run', { paths: [path], ...request });
  return (await core.call('sessions.list'))[0];
}

const fileIn = (folder, ending) =>
  join(
    folder,
    readdirSync(folder, { recursive: true }).find((name) => name.endsWith(ending)),
  );
const rowsOf = (path, delimiter = '\t') =>
  parse(readFileSync(path), { columns: true, bom: true, delimiter, relax_quotes: true });

test.each(['edf', 'bdf', 'bids', 'csv'])('a review comes back from %s', async (format) => {
  const { annotations, review } = await imported((await exporter(REVIEWED)(format, { sessions: [1] })).path);
  expect(annotations.filter(({ kind }) => kind !== 'external')).toEqual(REVIEWED.annotations);
  expect(review).toEqual(REVIEWED.review);
});

test('marks follow channels that are chosen and renamed on import', async () => {
  const { path } = await exporter(REVIEWED)('edf', { sessions: [1] });
  const { annotations, review } = await imported(path, {
    reading: { channels: ['O1', 'F4'], names: ['Oz', 'Fz'] },
  });
  expect([annotations[0].channels, review.badChannels]).toEqual([['Fz'], ['Oz']]);
});

test('BIDS states what is bad in its tables, and a status changed there wins', async () => {
  const { path } = await exporter(REVIEWED)('bids');
  const channels = fileIn(path, 'channels.tsv');
  expect(rowsOf(channels).map(({ status }) => status)).toEqual(['good', 'good', 'bad']);
  expect(rowsOf(fileIn(path, 'events.tsv'))).toMatchObject([
    { level_sam: 'severe' },
    { trial_type: 'BAD_automatic/Blink', channels: 'F3,F4', duration: '0.5' },
    { stillwave_kind: 'manual' },
  ]);
  writeFileSync(channels, readFileSync(channels, 'utf8').replace('bad', 'good').replace('good', 'bad'));
  expect((await imported(path)).review.badChannels).toEqual(['F3']);
});

test('anonymising drops the note and own words, and keeps what is bad', async () => {
  const { annotations, review } = await imported(
    (await exporter(REVIEWED)('edf', { sessions: [1], anonymise: true })).path,
  );
  expect(annotations).toEqual([REVIEWED.annotations[0], { ...REVIEWED.annotations[1], text: 'Marker' }]);
  expect(review).toEqual({ ...REVIEWED.review, note: '' });
});

test('the ratings carry the review, and an excluded session only if it is named', async () => {
  const run = exporter(REVIEWED, { review: { ...UNREVIEWED, state: 'excluded' } });
  const { path, warnings } = await run('ratings-csv');
  expect(warnings).toEqual(['Left out 1 session excluded in Review: P01 #2.']);
  expect(rowsOf(path, ',')).toMatchObject([
    {
      label_sam: 'severe',
      overridden_labels: '1: severe',
      bad_channels: 'O1',
      bad_s: '0.5',
      review_note: REVIEWED.review.note,
    },
  ]);
  expect(rowsOf((await run('ratings-csv', { sessions: [2] })).path, ',')).toMatchObject([
    { review_state: 'excluded' },
  ]);
});
