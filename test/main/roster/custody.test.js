import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { range, sum } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { flowOf } from '../../../src-shared/study/progress/flow.ts';
import { progressOf } from '../../../src-shared/study/progress/schedule.ts';
import { testCore, testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { storeSession } from '../../support/stored-session.js';
import { addPerson, enter, rowsIn, savePlan, studyIn } from '../../support/study.js';
import { filesHolding } from '../../support/workspace-files.js';

vi.mock('../../../src-main/custody/thread.ts', () => import('../../support/tasks-in-process.js'));

const merge = (core, other, more) => core.call('safety.merge', { path: other.folder, ...more });
const agesOf = async (core, code) =>
  (await core.call('study.history', { code })).flatMap(({ field, value }) =>
    field === 'age' ? [value] : [],
  );

async function flowIn(core) {
  const study = await studyIn(core);
  return flowOf(study.roster, progressOf(study, '2030-01-01'));
}

/** Two workspaces with one plan and one person, P1, who has no session. */
async function twoSites() {
  const [here, there] = [testCore(), testCore()];
  await savePlan(there);
  await addPerson(there, 'P1', { sex: 'F', age: 30 });
  expect(await merge(here, there)).toMatchObject({
    addedPeople: ['P1'],
    valueCount: 2,
    protocols: ['forms'],
  });
  return [here, there];
}

test('a merge brings the plan and the roster, once, and follows a later edit', async () => {
  const [here, there] = await twoSites();
  expect((await here.call('study.roster')).plan).toEqual((await there.call('study.roster')).plan);
  await enter(there, 'P1', { age: 31 });
  await enter(here, 'P1', { sex: 'M' });
  await merge(here, there);
  expect((await merge(here, there)).valueCount).toBe(0);
  expect(await rowsIn(here)).toMatchObject([{ participant: 'P1', age: 31, sex: 'M' }]);
});

test.each([
  ['ours', 32],
  ['theirs', 31],
])('a merge that meets two values asks, and loses neither (%s)', async (side, age) => {
  const [here, there] = await twoSites();
  await enter(there, 'P1', { age: 31 });
  await enter(here, 'P1', { age: 32 });
  const { valueConflicts } = await here.call('safety.previewMerge', { path: there.folder });
  expect(valueConflicts).toMatchObject([{ key: 'P1:age', title: 'Age', ours: '32', theirs: '31' }]);
  await expect(merge(here, there)).rejects.toThrow('different values of “Age” for P1');
  expect(await agesOf(here, 'P1')).toEqual([30, 32]);
  await merge(here, there, { values: [{ key: 'P1:age', side }] });
  expect(await agesOf(here, 'P1')).toEqual([30, 32, 31, age]);
  await merge(there, here);
  expect(await rowsIn(there)).toMatchObject([{ age }]);
});

test('after any edits and merges, two sites agree and each has every value that was ever entered', async () => {
  for (const seed of range(6)) {
    const random = seededRandom(seed);
    const sites = await twoSites();
    const given = [30];
    const mergeInto = (at) =>
      merge(sites[at], sites[1 - at], { values: [{ key: '*', side: random() < 0.5 ? 'ours' : 'theirs' }] });
    for (const step of range(10)) {
      const at = Math.floor(2 * random());
      if (random() < 0.35) await mergeInto(at);
      else await enter(sites[at], 'P1', { age: given[given.push(40 + step) - 1] });
    }
    for (const at of [0, 1]) await mergeInto(at);
    expect(await rowsIn(sites[0]), `seed ${seed}`).toEqual(await rowsIn(sites[1]));
    for (const site of sites) expect(new Set(await agesOf(site, 'P1'))).toEqual(new Set(given));
  }
});

test('two sites that each typed in a P1 are asked who is who', async () => {
  const [here, there] = [testCore(), testCore()];
  for (const [core, age] of [
    [here, 20],
    [there, 50],
  ]) {
    await savePlan(core);
    await addPerson(core, 'P1', { age });
  }
  await expect(merge(here, there)).rejects.toThrow('Both workspaces have a participant P1');
  await merge(here, there, { choices: [{ code: 'P1', newCode: 'B1' }] });
  expect(await rowsIn(here)).toMatchObject([
    { participant: 'B1', age: 50 },
    { participant: 'P1', age: 20 },
  ]);
});

test('joining two codes keeps one value and the other’s history', async () => {
  const core = testCore();
  await savePlan(core);
  await addPerson(core, 'P1', { age: 20 });
  await addPerson(core, 'P2', { age: 21, sex: 'M' });
  expect((await core.call('mend.join', { code: 'P2', into: 'P1' })).warnings.at(-1)).toContain('for: Age');
  expect(await rowsIn(core)).toMatchObject([{ participant: 'P1', age: 20, sex: 'M' }]);
  expect(await agesOf(core, 'P1')).toContain(21);
});

test('dropping out keeps the data; withdrawal leaves one count, through merges and a restore', async () => {
  const [here, there] = await twoSites();
  await addPerson(here, 'P2');
  await expect(enter(here, 'P2', { '@stage': 'dropped-out' })).rejects.toThrow('Give the reason');
  await enter(here, 'P2', { '@stage': 'dropped-out', '@reason': 'Moved' });
  await enter(here, 'P1', { '@note': 'Afraid of xylophones' });
  const { group } = await here.call('study.allocate', { code: 'P1' });
  const path = join(temporaryFolder(), 'b.stillwave');
  await here.call('safety.backUp', { path });
  await here.call('safety.withdraw', { code: 'P1' });
  expect(filesHolding(here.folder, Buffer.from('xylophones'))).toEqual([]);
  const flow = await flowIn(here);
  expect(flow).toMatchObject({
    screenedCount: 2,
    allocatedCount: 1,
    unallocated: { droppedOut: [{ reason: 'Moved', count: 1 }] },
  });
  expect(flow.arms.find((arm) => arm.group === group)).toMatchObject({
    count: 1,
    withdrewCount: 1,
    analysedCount: 0,
  });
  await merge(here, there);
  await merge(there, here);
  expect((await flowIn(there)).screenedCount).toBe(2);
  await there.call('safety.withdraw', { code: 'P1' });
  await merge(here, there);
  await here.call('safety.restore', { path });
  expect(await flowIn(here)).toEqual(flow);
  expect(await rowsIn(here)).toMatchObject([{ participant: 'P2', sex: 'F' }]);
});

test('a session is assigned to a visit, follows its renaming, and carries its values to another person', async () => {
  const core = testCore();
  const bdi = { id: 'bdi', title: 'BDI', type: 'number', scope: 'session' };
  await savePlan(core, { allocation: undefined }, { variables: [bdi] });
  const id = storeSession(testDatabase(core.folder), { uid: 'one' });
  await core.call('review.edit', { id, edits: [{ kind: 'visit', before: null, after: 'Pre' }] });
  await core.call('study.enter', {
    code: 'P01',
    changes: [
      { field: 'bdi', spot: 'session one', after: 7 },
      { field: 'bdi', spot: 'visit Post', after: 3 },
    ],
  });
  const visits = ['First', 'Last'].map((name) => ({ name, protocol: 'free', fromDay: 0, toDay: 0 }));
  await savePlan(
    core,
    { allocation: undefined, visits },
    {
      variables: [],
      renamed: [
        ['Pre', 'First'],
        ['Post', 'Last'],
      ],
    },
  );
  await core.call('mend.move', { id, code: 'P02' });
  expect(await rowsIn(core, 'session')).toMatchObject([
    { participant: 'P02', visit: 'First', bdi: 7 },
    { participant: 'P01', visit: 'Last', bdi: 3 },
  ]);
});

test('a visit on paper is a marked session, which a merge brings', async () => {
  const [here, there] = await twoSites();
  const visit = {
    code: 'P1',
    visit: 'post',
    day: '2024-05-06',
    answers: { gad7: Object.fromEntries(range(7).map((at) => [at + 1, 2])) },
  };
  await expect(there.call('study.addPaperVisit', { ...visit, answers: { gad7: { 1: 9 } } })).rejects.toThrow(
    'from 0 to 3',
  );
  await there.call('study.addPaperVisit', visit);
  await expect(there.call('study.addPaperVisit', visit)).rejects.toThrow('has session');
  await merge(here, there);
  expect(await rowsIn(here, 'session')).toMatchObject([{ visit: 'Post', gad7: 14, fromPaper: 'gad7' }]);
});

test('the simulated study has its planted effect, adds up, and is removed whole', async () => {
  const core = testCore();
  const empty = await core.call('study.roster');
  await core.call('simulated.addCohort', { protocol: 'study' });
  const rows = await rowsIn(core, 'session');
  const baselineOf = ({ participant }) => rows.find((row) => row.participant === participant).gad7;
  const [treated, waiting] = ['Exposure', 'Waiting list'].map((group) =>
    rows
      .filter((row) => row.group === group && row.visit === 'Week 8')
      .map((row) => baselineOf(row) - row.gad7),
  );
  // Each total has noise of 1.8 points.
  const error = 1.8 * Math.sqrt(2 / treated.length + 2 / waiting.length);
  expect(Math.abs(sum(treated) / treated.length - sum(waiting) / waiting.length - 5)).toBeLessThan(3 * error);
  expect(await flowIn(core)).toMatchObject({
    isSimulated: true,
    screenedCount: 47,
    enrolledCount: 40,
    allocatedCount: 39,
  });
  await core.call('study.allocate', { code: 'SIM-S40' });
  await core.call('safety.withdraw', { code: 'SIM-S01' });
  await core.call('simulated.remove');
  expect(await core.call('study.roster')).toEqual(empty);
  expect(await core.call('protocols.list')).toEqual([]);
});
