import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { restoreClosed } from '../../../src-main/custody/restore-closed.ts';
import { erase } from '../../../src-main/store/erasure.ts';
import { openWorkspace } from '../../../src-main/store/workspace.ts';
import { withoutPerson } from '../../../src-main/store/people-in-results.ts';
import { allSamples, testCore } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { rampEdf } from '../../support/ramp-edf.js';
import {
  copyOfFixture,
  filesHolding,
  visiting,
  workspaceWith,
  writeNote,
} from '../../support/workspace-files.js';

vi.mock('../../../src-main/custody/thread.ts', () => import('../../support/tasks-in-process.js'));

const code = 'SIM-04';
const codesIn = async (core) => (await core.call('participants.list')).map((one) => one.code);
const backUp = async (core) =>
  (await core.call('safety.backUp', { path: join(temporaryFolder(), 'one.stillwave') })).path;

test('no file of the workspace keeps the code, a note, a sample, a feature or a dropped file', async () => {
  const core = testCore(copyOfFixture());
  const [note, features] = ['Fears the harbour. ', Float64Array.of(1.2345, 6.789)];
  // A long note that is then replaced leaves free pages behind.
  await writeNote(core, 2, '', note.repeat(200));
  await writeNote(core, 2, note.repeat(200), 'Short');
  await core.call('cache.write', { entries: [{ key: 'a', values: features }] });
  await core.call('import.receive', {
    parts: ['a.edf'],
    offset: 0,
    bytes: Buffer.from('A header with a name'),
  });
  const path = await backUp(core);
  const before = await core.call('sessions.list');
  const [{ buffer }] = await allSamples(core, before[1]);
  const samples = [0, 5000, 10_000].map((at) => Buffer.from(buffer, at, 12));
  const traces = [code, note, 'A header with a name', Buffer.from(features.buffer), ...samples];
  const found = () => traces.map((bytes) => filesHolding(core.folder, bytes).length > 0);
  expect(found()).not.toContain(false);

  expect(await core.call('safety.withdraw', { code: 'sim-04' })).toMatchObject({
    sessionCount: 1,
    results: [1],
    models: [{ id: 1, name: 'Simulated model' }],
    backups: [{ path, holdsWithdrawn: true }],
  });
  expect(found()).not.toContain(true);
  expect(await core.call('sessions.list')).toEqual(before.toSpliced(1, 1));
});

test('a result keeps its figures and the others’ points, also one that is saved afterwards', async () => {
  const core = testCore(copyOfFixture());
  const [{ evaluation: old }] = await core.call('results.list');
  expect((await core.call('safety.withdraw', { code, deleteModels: true })).models).toEqual([]);
  expect(await core.call('models.list')).toEqual([]);
  await core.call('results.save', old);
  const pointsOf = ({ embedding, participants }) =>
    embedding.map(({ x, participant }) => [participants[participant].participant, x]);
  const [late, { evaluation }] = await core.call('results.list');
  expect(late.evaluation).toEqual(evaluation);
  expect(pointsOf(evaluation)).toEqual(pointsOf(old).filter(([one]) => one !== code));
  expect(evaluation.confusion).toEqual(old.confusion);
  expect(evaluation.warnings.at(-1)).toMatch(/withdrawn since/);
});

test('a model is not saved if somebody withdrew while it was trained', async () => {
  const core = testCore(copyOfFixture());
  const [{ id }] = await core.call('models.list');
  const request = { name: 'Late', model: await core.call('models.get', { id }), isTrainedHere: true };
  await core.call('models.save', request);
  await core.call('safety.withdraw', { code, deleteModels: true });
  await expect(core.call('models.save', request)).rejects.toThrow('withdrew during the training');
  expect(await core.call('models.list')).toEqual([]);
});

test('a warning loses the code of a session that was left out, and no code like it', () => {
  const evaluation = { participants: [], warnings: ['Left out: P.1 #3, XP.1 #4, Px1 #5.'] };
  expect(withoutPerson(evaluation, 'P.1').warnings).toEqual(['Left out: #3, XP.1 #4, Px1 #5.']);
});

test('neither a merge nor a restore brings them back', async () => {
  const folder = copyOfFixture();
  const path = await visiting(folder, async (core) => {
    const made = await backUp(core);
    await core.call('safety.withdraw', { code });
    expect((await core.call('safety.merge', { path: made })).warnings).toEqual([
      expect.stringMatching(/withdrew here: SIM-04/),
    ]);
    expect((await core.call('safety.restore', { path: made })).warnings).toEqual([
      expect.stringMatching(/1 participant who withdrew/),
    ]);
    expect(await codesIn(core)).not.toContain(code);
    return made;
  });
  await restoreClosed(folder, { path });
  expect(filesHolding(folder, code)).toEqual([]);
  const { warnings } = await testCore(copyOfFixture()).call('safety.previewMerge', { path: folder });
  expect(warnings).toEqual([expect.stringMatching(/still here: SIM-04/)]);
});

test('nor does importing their file again', async () => {
  const core = testCore();
  const request = { paths: [rampEdf([0, 1])], participant: 'P07' };
  await core.call('import.run', request);
  await core.call('safety.withdraw', { code: 'P07' });
  expect((await core.call('import.run', request)).warnings).toContainEqual(
    expect.stringMatching(/who withdrew/),
  );
  expect(await codesIn(core)).toEqual([]);
});

test('the copies that Stillwave made itself are deleted on request, and other backups never', async () => {
  const core = testCore(copyOfFixture());
  const path = await backUp(core);
  const { keptIn } = await core.call('safety.restore', { path });
  expect((await core.call('safety.withdraw', { code: 'SIM-08' })).backups).toMatchObject([
    { path: keptIn },
    { path },
  ]);
  expect((await core.call('safety.withdraw', { code, deleteCopies: true })).backups).toMatchObject([
    { path },
  ]);
  expect([filesHolding(core.folder, code), existsSync(path)]).toEqual([[], true]);
});

test('a backup that the user put beside one of Stillwave’s copies is theirs, and stays', async () => {
  const core = testCore(copyOfFixture());
  const { keptIn } = await core.call('safety.restore', { path: await backUp(core) });
  await core.call('safety.restore', { path: keptIn });
  const { path } = await core.call('safety.backUp', { path: join(keptIn, 'mine.stillwave') });
  const { backups } = await core.call('safety.withdraw', { code, deleteCopies: true });
  expect(backups.map((one) => [one.kind, existsSync(one.path)])).toEqual([
    ['manual', true],
    ['manual', true],
  ]);
  expect(filesHolding(core.folder, code).map((name) => join(core.folder, name))).toEqual([path]);
});

test('somebody who is only in a copy is erased there, and does not come back from elsewhere', async () => {
  const core = testCore(copyOfFixture());
  await core.call('safety.restore', { path: workspaceWith({}) });
  expect(await core.call('safety.withdraw', { code, deleteCopies: true })).toMatchObject({
    sessionCount: 0,
    backups: [],
  });
  expect(filesHolding(core.folder, code)).toEqual([]);
  await core.call('safety.merge', { path: copyOfFixture() });
  expect(await codesIn(core)).not.toContain(code);
});

test('a working copy goes, also if the id of its process is in use again', async () => {
  const folder = workspaceWith({ participant: code });
  const scratch = join(folder, `scratch-${process.ppid}-abcdef`);
  mkdirSync(scratch);
  writeFileSync(join(scratch, 'stillwave.sqlite'), code);
  await testCore(folder).call('safety.withdraw', { code });
  expect(filesHolding(folder, code)).toEqual([]);
});

test('another visit of theirs on a laptop is a question', async () => {
  const [core, path] = [testCore(workspaceWith({})), workspaceWith({ participant: 'p01' })];
  await core.call('safety.withdraw', { code: 'P01' });
  expect(await core.call('safety.previewMerge', { path })).toMatchObject({
    conflicts: ['p01'],
    withdrawnCodes: ['p01'],
  });
  await expect(core.call('safety.merge', { path })).rejects.toThrow(/withdrew/);
  await core.call('safety.merge', { path, choices: [{ code: 'p01', isWithdrawn: true }] });
  await core.call('safety.merge', { path });
  expect(await codesIn(core)).toEqual([]);
});

test.each([1, 2])(
  'a restore of format %i leaves out what was deleted with them, and marks their results',
  async (version) => {
    const core = testCore(copyOfFixture(version));
    const { keptIn } = await core.call('safety.restore', { path: copyOfFixture(version) });
    const path = await backUp(core);
    await core.call('safety.withdraw', { code, deleteModels: true, deleteCopies: true });
    await core.call('safety.restore', { path });
    expect(await core.call('models.list')).toEqual([]);
    expect(await core.call('results.list')).toMatchObject([{ evaluation: { holdsWithdrawn: true } }]);
    expect((await core.call('safety.backups')).map((one) => one.path)).not.toContain(keptIn);
    expect(filesHolding(core.folder, code)).toEqual([]);
  },
);

test('a model from elsewhere, of another person with their code, is not theirs', async () => {
  const model = await testCore(copyOfFixture()).call('models.get', { id: 1 });
  const core = testCore(workspaceWith({ participant: code }));
  for (const time of [1, 2])
    expect(await core.call('models.save', { name: 'Theirs', model }), time).toMatchObject({ id: 1 });
  expect((await core.call('safety.withdraw', { code, deleteModels: true })).models).toEqual([]);
  expect(await core.call('models.get', { id: 1 })).toEqual({
    ...model,
    evaluation: { ...model.evaluation, imported: { check: null } },
  });
});

test('an erasure that was cut short is finished at the next start', () => {
  const { db, folder } = openWorkspace(workspaceWith({ participant: 'Other' }, { participant: code }));
  erase(db, code);
  db.close();
  expect(filesHolding(folder, code)).not.toEqual([]);
  testCore(folder);
  expect(filesHolding(folder, code)).toEqual([]);
});

test('it is refused for an unknown code, and while another Stillwave has the workspace open', async () => {
  const core = testCore(workspaceWith({}));
  await expect(core.call('safety.withdraw', { code })).rejects.toThrow(/no participant SIM-04/);
  testCore(core.folder);
  await expect(core.call('safety.withdraw', { code: 'P01' })).rejects.toThrow(/Close it first/);
  expect(await codesIn(core)).toEqual(['P01']);
});
