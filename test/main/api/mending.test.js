import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { conditionOf, trialsOf } from '../../../src-shared/study/session/trials.ts';
import { allSamples, startRecording, testCore } from '../../support/core.js';
import { csvBytes, folderWith, ratingRows } from '../../support/dasps-files.js';
import { temporaryFolder } from '../../support/folders.js';
import { OWN } from '../../support/own-protocol.js';
import { unbrokenRampEdf } from '../../support/ramp-edf.js';
import { copyOfFixture, filesHolding, workspaceWith } from '../../support/workspace-files.js';
import { hamaTotalOf } from '../../support/named.js';

vi.mock('../../../src-main/custody/thread.ts', () => import('../../support/tasks-in-process.js'));

const owners = async (core) => (await core.call('sessions.list')).map(({ participant }) => participant);
const lastEntry = async (core, id) => (await core.call('review.history', { id })).at(-1);
const backUp = async (core) =>
  (await core.call('safety.backUp', { path: join(temporaryFolder(), 'one.stillwave') })).path;
const two = () => testCore(workspaceWith({ participant: 'First-1' }, { participant: 'Second-2' }));

async function imported(durationSec = 3) {
  const [core, path] = [testCore(), unbrokenRampEdf(durationSec)];
  const again = (participant = 'S01') => core.call('import.run', { paths: [path], participant });
  await again();
  return { core, again, read: async () => (await core.call('sessions.list'))[0] };
}

describe('people', () => {
  test.each([
    ['mend.rename', { code: 'first-1', newCode: 'Third-3' }, 'code', 'Third-3'],
    ['mend.join', { code: 'First-1', into: 'second-2' }, 'joined', 'Second-2'],
    ['mend.move', { id: 1, code: 'second-2' }, 'owner', 'Second-2'],
  ])(
    '%s is previewed, made, kept in the history, and not undone by a merge',
    async (method, request, kind, after) => {
      const core = two();
      const path = await backUp(core);
      const preview = await core.call(method, { ...request, isPreview: true });
      expect(await owners(core)).toEqual(['First-1', 'Second-2']);
      expect(await core.call(method, { ...request, reason: 'Mistyped' })).toEqual(preview);
      expect(await lastEntry(core, 1)).toMatchObject({
        reason: 'Mistyped',
        edits: [{ kind, before: 'First-1', after }],
      });
      await core.call('safety.merge', { path });
      expect(await owners(core)).toEqual([after, 'Second-2']);

      // A withdrawal under the new code still finds the session in a backup that has the old.
      expect((await core.call('safety.withdraw', { code: after })).backups).toMatchObject([{ path }]);
      await core.call('safety.restore', { path });
      expect(await owners(core)).toEqual(kind === 'code' ? ['Second-2'] : []);
      expect(filesHolding(core.folder, after)).toEqual([]);
    },
  );

  test('a withdrawal leaves no former code, and none in the history of a session that was moved away', async () => {
    const core = two();
    await core.call('mend.move', { id: 1, code: 'Second-2' });
    await core.call('mend.rename', { code: 'First-1', newCode: 'Third-3' });
    await core.call('safety.withdraw', { code: 'Third-3' });
    expect(['First-1', 'Third-3'].flatMap((code) => filesHolding(core.folder, code))).toEqual([]);
    expect(await owners(core)).toEqual(['Second-2', 'Second-2']);
  });

  test.each([1, 2])('results and models of format %i follow a new code', async (version) => {
    const core = testCore(copyOfFixture(version));
    await core.call('mend.rename', { code: 'SIM-04', newCode: 'New' });
    expect(await core.call('safety.previewWithdrawal', { code: 'New' })).toMatchObject({
      results: [1],
      models: [{ id: 1 }],
    });
  });

  test.each([
    ['mend.rename', { code: 'First-1', newCode: 'second-2' }, 'join the two codes'],
    ['mend.rename', { code: 'Nobody', newCode: 'New' }, 'no participant Nobody'],
    ['mend.join', { code: 'First-1', into: 'first-1' }, 'two different'],
    ['mend.move', { id: 1, code: 'first-1' }, 'already'],
    ['mend.move', { id: 3, code: 'First-1' }, 'being recorded'],
    ['mend.rename', { code: 'P01', newCode: 'New' }, 'being recorded'],
    ['mend.remove', { id: 3 }, 'has not ended'],
  ])('%s refuses %j', async (method, request, message) => {
    const core = two();
    await startRecording(core);
    await expect(core.call(method, request)).rejects.toThrow(message);
    expect(await owners(core)).toEqual(['First-1', 'Second-2', 'P01']);
  });
});

describe('an import', () => {
  const ratings = (code) => join(folderWith({ 'ratings.csv': csvBytes(ratingRows(code)) }), 'ratings.csv');
  const overlay = { protocol: 'six-situations', startSec: 3 };

  test('gets the phases and ratings that an import with them gives, and one Undo takes them back', async () => {
    const { core, read } = await imported(240);
    const before = await read();
    await core.call('mend.amend', { id: 1, overlay, ratings: ratings('S01'), names: ['fp1', 'Fp2'] });
    const [after, direct] = [await read(), testCore()];
    await direct.call('import.run', { paths: [unbrokenRampEdf(240)], overlay });
    expect(after.phases).toEqual((await direct.call('sessions.list'))[0].phases);
    expect(trialsOf(after).map(({ rating }) => rating.valence)).toEqual([1, 2, 3, 4, 5, 6]);
    expect([hamaTotalOf(after, 'hamaAfter'), after.channels]).toEqual([29, ['Fp1', 'Fp2']]);
    expect(await core.call('review.undo', { id: 1 })).toEqual(before);
  });

  test('takes a lab’s own protocol, a label, and passes both on in a merge', async () => {
    const { core, read } = await imported();
    const laptop = testCore();
    await laptop.call('safety.merge', { path: core.folder });
    await core.call('protocols.save', { protocol: OWN });
    await core.call('mend.amend', { id: 1, overlay: { protocol: OWN.id, startSec: 1 } });
    expect((await read()).phases).toMatchObject([{ name: 'rest', startSample: 128, sampleCount: 256 }]);
    await core.call('review.undo', { id: 1 });
    await core.call('mend.amend', { id: 1, label: 'rest' });
    await laptop.call('safety.merge', { path: core.folder });
    expect((await laptop.call('sessions.list')).map(conditionOf)).toEqual(['rest']);
  });

  test.each([
    [{ names: ['Fp1'] }, '2 channels, but got 1 name'],
    [{ names: ['Fp1', 'fp1'] }, 'name of its own'],
    [{ overlay: { protocol: 'absent', startSec: 0 } }, 'absent'],
    [() => ({ ratings: ratings('S01') }), 'no situations to rate'],
    [() => ({ overlay, ratings: ratings('S02') }), 'no rows for S01'],
  ])('is left as it was by a refusal (%#)', async (request, message) => {
    const { core, read } = await imported(240);
    const before = await read();
    await expect(core.call('mend.amend', { id: 1, ...(request.call?.() ?? request) })).rejects.toThrow(
      message,
    );
    expect(await read()).toEqual(before);
  });
});

describe('the bin', () => {
  test('holds a session whole, also through a backup, and a merge does not bring it back', async () => {
    const { core, read } = await imported();
    const [before, earlier] = [await read(), await backUp(core)];
    const samples = await allSamples(core, before);
    await core.call('mend.remove', { id: 1, reason: 'Wrong file' });
    await core.call('safety.restore', { path: await backUp(core) });
    await core.call('safety.merge', { path: earlier });
    expect([await owners(core), await core.call('mend.bin')]).toMatchObject([
      [],
      [{ id: 1, reason: 'Wrong file' }],
    ]);
    await core.call('mend.restore', { id: 1 });
    expect([await read(), await allSamples(core, before)]).toEqual([before, samples]);
    expect((await core.call('review.history', { id: 1 })).map(({ edits }) => edits[0].after)).toEqual([
      true,
      false,
    ]);
  });

  test('lets the file be imported again, but never count twice', async () => {
    const { core, again } = await imported();
    await core.call('mend.remove', { id: 1 });
    expect((await again('S02')).sessions).toEqual([2]);
    await expect(core.call('mend.restore', { id: 1 })).rejects.toThrow('count twice');
    await core.call('mend.delete', { id: 1 });
    expect([await owners(core), await core.call('mend.bin')]).toEqual([['S02'], []]);
  });

  test('is emptied of somebody who withdraws, whose file is then refused', async () => {
    const { core, again } = await imported();
    await core.call('mend.remove', { id: 1 });
    expect((await core.call('safety.withdraw', { code: 'S01' })).sessionCount).toBe(1);
    expect([await core.call('mend.bin'), (await again()).sessions]).toEqual([[], []]);
  });
});
