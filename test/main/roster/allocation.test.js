import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { groupAt } from '../../../src-main/roster/blocks.ts';
import { range } from '../../../src-shared/numbers.ts';
import { testCore, testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { storeSession } from '../../support/stored-session.js';
import { addPerson, enter, importRoster, PLAN, rowsIn, savePlan } from '../../support/study.js';
import { filesHolding, visiting } from '../../support/workspace-files.js';

vi.mock('../../../src-main/custody/thread.ts', () => import('../../support/tasks-in-process.js'));

async function allocated(core, code, sex = 'F') {
  await addPerson(core, code, { sex });
  return (await core.call('study.allocate', { code })).group;
}

async function allocatedAll(core, prefix, count) {
  const groups = [];
  for (const at of range(count)) groups.push(await allocated(core, prefix + at));
  return groups;
}

const countIn = (groups, name) => groups.filter((one) => one === name).length;
const drawOf = async (core, code) =>
  (await core.call('study.history', { code })).findLast(({ field }) => field === '@draw').value;

test('every order of a block is as likely as any other, and shares are kept', () => {
  const even = {
    groups: [
      { name: 'A', ratio: 1 },
      { name: 'B', ratio: 1 },
    ],
    allocation: { blockSizes: [4] },
  };
  const orders = Map.groupBy(range(1200), (seed) =>
    range(4)
      .map((place) => groupAt(even, String(seed), 'list', place))
      .join(''),
  );
  expect([...orders.keys()].sort()).toEqual(['AABB', 'ABAB', 'ABBA', 'BAAB', 'BABA', 'BBAA']);
  // The 99.9th percentile of chi-squared with 5 degrees of freedom.
  expect(
    [...orders.values()].reduce((total, { length }) => total + (length - 200) ** 2 / 200, 0),
  ).toBeLessThan(20.52);
  const uneven = {
    groups: [
      { name: 'A', ratio: 2 },
      { name: 'B', ratio: 1 },
    ],
    allocation: { blockSizes: [3, 6] },
  };
  const list = range(120).map((place) => groupAt(uneven, 'seed', 'list', place));
  for (const count of range(120))
    expect(Math.abs(countIn(list.slice(0, count), 'B') - count / 3)).toBeLessThan(1.34);
});

test('each stratum stays even, and the place of somebody who withdraws stays used', async () => {
  const core = testCore();
  await savePlan(core);
  const bySex = { F: [], M: [] };
  for (const at of range(24)) {
    const sex = at % 3 === 0 ? 'M' : 'F';
    bySex[sex].push(await allocated(core, `P${at}`, sex));
    if (at === 4) await core.call('safety.withdraw', { code: 'P4' });
  }
  for (const groups of Object.values(bySex))
    for (const block of range(groups.length / 4))
      expect(countIn(groups.slice(4 * block, 4 * block + 4), 'Control')).toBe(2);
  expect(await drawOf(core, 'P5')).toMatch(/#4$/);
});

test('an allocation cannot be drawn again, changed, or undone by way of the plan', async () => {
  const core = testCore();
  await savePlan(core);
  await addPerson(core, 'P0', { age: 20 });
  await expect(core.call('study.allocate', { code: 'P0' })).rejects.toThrow('no value of “Sex”');
  const other = (await allocated(core, 'P1')) === 'Control' ? 'Exposure' : 'Control';
  await expect(core.call('study.allocate', { code: 'p1' })).rejects.toThrow('cannot be drawn again');
  for (const group of [other, null])
    await expect(enter(core, 'P1', { group })).rejects.toThrow('cannot be changed');
  await expect(importRoster(core, `Code,Arm\nP1,${other}\n`)).rejects.toThrow('cannot be changed');
  await expect(enter(core, 'P1', { '@stage': 'screened' })).rejects.toThrow('Record a drop-out');
  await expect(enter(core, 'P1', { '@draw': null })).rejects.toThrow('no variable');
  await expect(savePlan(core, { allocation: undefined })).rejects.toThrow('can no longer change');
  await expect(core.call('study.removePlan')).rejects.toThrow('cannot be removed');
  await expect(core.call('study.removeVariable', { id: 'group' })).rejects.toThrow('cannot be removed');
});

test('the seed is not given out, and a restored backup draws the same groups again', async () => {
  const core = testCore();
  await savePlan(core);
  const seed = JSON.parse(
    testDatabase(core.folder).prepare("SELECT value_json FROM study WHERE key = 'seed'").pluck().get(),
  );
  const path = join(temporaryFolder(), 'b.stillwave');
  await core.call('safety.backUp', { path });
  const first = await allocatedAll(core, 'P', 24);
  expect(JSON.stringify([await core.call('study.roster'), await core.call('settings.get')])).not.toContain(
    seed,
  );
  expect((await core.call('safety.restore', { path })).warnings).toEqual([
    expect.stringContaining('since this backup: 24'),
  ]);
  expect(await allocatedAll(core, 'P', 24)).toEqual(first);
});

test('a copy of the folder has lists of its own, so it tells nothing ahead and merges without a collision', async () => {
  const [here, there] = [temporaryFolder(), temporaryFolder()];
  await visiting(here, async (core) => {
    await savePlan(core);
    await allocatedAll(core, 'S', 4);
  });
  cpSync(here, there, { recursive: true });
  const theirs = await visiting(there, (core) => allocatedAll(core, 'B', 40));
  const core = testCore(here);
  expect(await allocatedAll(core, 'A', 40)).not.toEqual(theirs);
  await core.call('safety.merge', { path: there });
  const rows = await rowsIn(core);
  expect(
    countIn(
      rows.map(({ group }) => group),
      'Control',
    ),
  ).toBe(42);
  expect(new Set(await Promise.all(rows.map(({ participant }) => drawOf(core, participant)))).size).toBe(84);
  await allocated(core, 'A40');
  expect(await drawOf(core, 'A40')).toMatch(/#45$/);
});

test('hidden groups reach no reply and no export until the passphrase is given, and hide again at a restart', async () => {
  const folder = temporaryFolder();
  const passphrase = 'correct horse';
  await visiting(folder, async (core) => {
    await savePlan(core);
    await core.call('study.hideGroups', { passphrase });
    expect(await allocated(core, 'P01')).toBeNull();
    storeSession(testDatabase(folder));
    const { people, withdrawn } = await core.call('study.roster');
    const replies = [
      people,
      withdrawn,
      await rowsIn(core),
      await core.call('study.history', { code: 'P01' }),
    ];
    expect(JSON.stringify(replies)).not.toMatch(/Exposure|Control/);
    const previewWith = (name) => importRoster(core, `Code,Group\nP01,${name}\n`, { isPreview: true });
    expect(await previewWith('Exposure')).toEqual(await previewWith('Control'));
    const out = join(temporaryFolder(), 'bids');
    await core.call('export.run', { format: 'bids', path: out });
    for (const { name } of PLAN.groups) expect(filesHolding(out, Buffer.from(name))).toEqual([]);
    await expect(savePlan(core, { hidesGroups: false })).rejects.toThrow('The groups are hidden');
    await expect(core.call('study.hideGroups', { passphrase: 'one of my own' })).rejects.toThrow(
      'The groups are hidden',
    );
    await expect(core.call('study.showGroups', { passphrase: 'wrong' })).rejects.toThrow(
      'not the passphrase',
    );
    await core.call('study.showGroups', { passphrase });
    expect((await rowsIn(core))[0].group).toMatch(/Exposure|Control/);
  });
  expect((await rowsIn(testCore(folder)))[0]).not.toHaveProperty('group');
});
