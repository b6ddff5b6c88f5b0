// The raw and the preprocessed signal of one visit.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { trialsOf } from '../../../src-shared/study/session/trials.ts';
import { testCore } from '../../support/core.js';
import { csvBytes, folderWith, matBytes, ratingRows } from '../../support/dasps-files.js';
import { temporaryFolder } from '../../support/folders.js';
import { unbrokenRampEdf } from '../../support/ramp-edf.js';
import { DASPS_HAMA_BANDS, cohortFigures } from '../../support/named.js';

const CHANNELS = 'AF3 F7 F3 FC5 T7 P7 O1 O2 P8 T8 FC6 F4 F8 AF4'.split(' ');
const FILES = {
  'S01preprocessed.mat': matBytes(1),
  'S01.edf': readFileSync(unbrokenRampEdf(240, CHANNELS)),
  'participant_rating_public.csv': csvBytes(ratingRows('S01')),
};
const AROUSAL = { kind: 'answer', form: 'sam', trial: 1, attempt: 1, item: 'arousal', before: 7, after: 2 };
const EXCLUDED = { kind: 'state', before: 'recorded', after: 'excluded' };

const take = (core, dasps) => core.call('import.run', { paths: [folderWith(FILES)], dasps });
const edit = (core, id, one) => core.call('review.edit', { id, edits: [one], reason: 'Checked' });
const countsIn = async (core) => cohortFigures(await core.call('sessions.list'), DASPS_HAMA_BANDS);
const exported = (core, format, name = 'out') =>
  core.call('export.run', { format, path: join(temporaryFolder(), name) });

async function both() {
  const core = testCore();
  await take(core, 'both');
  const sessions = await core.call('sessions.list');
  return { core, raw: sessions.find(({ preprocessed }) => !preprocessed).id };
}

const arousalsIn = async (core) =>
  (await core.call('sessions.list')).map((one) => trialsOf(one)[0].rating.arousal);

test('a correction or an exclusion of either version holds for both, as does its undoing', async () => {
  const { core, raw } = await both();
  await edit(core, raw, AROUSAL);
  expect(await arousalsIn(core)).toEqual([2, 2]);
  await edit(core, raw, EXCLUDED);
  expect(await countsIn(core)).toMatchObject({ sessionCount: 0, excludedCount: 1 });
  await expect(exported(core, 'bids')).rejects.toThrow(/exclud|no /);
  await core.call('review.undo', { id: raw });
  expect(await countsIn(core)).toMatchObject({ sessionCount: 1, excludedCount: 0 });
});

test('a version that comes later takes over the review of the first', async () => {
  const core = testCore();
  await take(core, 'preprocessed');
  await edit(core, 1, AROUSAL);
  await take(core, 'raw');
  expect(await arousalsIn(core)).toEqual([2, 2]);
});

test('the visit counts once in the ratings, and elsewhere after a BIDS export', async () => {
  const [{ core }, away] = [await both(), testCore()];
  const { path } = await exported(core, 'ratings-csv', 'ratings.csv');
  expect(readFileSync(path, 'utf8').trim().split('\n')).toHaveLength(1 + 6);
  await away.call('import.run', { paths: [(await exported(core, 'bids')).path] });
  expect(await away.call('sessions.list')).toHaveLength(2);
  expect(await countsIn(away)).toMatchObject({ sessionCount: 1, participantCount: 1 });
});

test('both versions move together, and an export in the DASPS layout is recognised', async () => {
  const { core, raw } = await both();
  expect((await core.call('mend.move', { id: raw, code: 'S09' })).sessions).toEqual([1, 2]);
  const { sessions } = await core.call('import.run', { paths: [(await exported(core, 'dasps')).path] });
  expect([sessions, await core.call('participants.list')]).toMatchObject([
    [],
    [{ code: 'S01' }, { code: 'S09' }],
  ]);
});
