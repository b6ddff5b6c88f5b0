import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { startRecording, testCore, testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { OWN } from '../../support/own-protocol.js';
import { storedSamples } from '../../support/stored.js';
import { fingerprint, visiting, workspaceWith, writeNote } from '../../support/workspace-files.js';

vi.mock('../../../src-main/custody/thread.ts', () => import('../../support/tasks-in-process.js'));

const SHARED = { uid: 'shared', participant: 'P01' };
const RICH = {
  participant: 'P02',
  samples: [Float32Array.from({ length: 5000 }, (_, at) => at)],
  phases: [{ name: 'rest', trial: 1, attempt: 1, startSample: 0, sampleCount: 90, complete: true }],
  gaps: [{ startSample: 5, sampleCount: 0, reason: 'Lost' }],
  annotations: [{ startSample: 3, sampleCount: 4, text: 'Blink', kind: 'manual', isBad: true }],
  responses: [{ form: 'sam', trial: 1, attempt: 1, item: 'valence', value: 3, carried: false, sample: 9 }],
};

const merge = (core, path, choices) => core.call('safety.merge', { path, choices });
const owners = async (core) => (await core.call('sessions.list')).map(({ participant }) => participant);
const notesIn = async (core) =>
  (await core.call('review.history', { id: 1 })).map(
    ({ edits, isSetAside }) => `${edits[0].after}${isSetAside ? ' (aside)' : ''}`,
  );

test('a session arrives whole, with its history and the lab’s protocols, once, and the source is untouched', async () => {
  const path = workspaceWith(RICH, SHARED);
  const [session, history] = await visiting(path, async (core) => {
    await core.call('protocols.save', { protocol: OWN });
    return [await writeNote(core, 1, '', 'Theirs'), await core.call('review.history', { id: 1 })];
  });
  const before = fingerprint(path);
  const core = testCore(workspaceWith(SHARED));
  const preview = await core.call('safety.previewMerge', { path });
  expect(preview).toMatchObject({
    added: [{ participant: 'P02', sessionCount: 1 }],
    existingCount: 1,
    conflicts: [],
    protocols: ['worry'],
  });
  expect(await owners(core)).toEqual(['P01']);
  expect(await merge(core, path)).toEqual(preview);
  expect(await merge(core, path)).toMatchObject({ added: [], existingCount: 2, protocols: [] });
  expect((await core.call('sessions.list')).slice(1)).toEqual([{ ...session, id: 2 }]);
  expect(await core.call('review.history', { id: 2 })).toEqual(history);
  expect(storedSamples(core.folder, 2)).toEqual(RICH.samples);
  expect(fingerprint(path)).toEqual(before);
});

test('each conflicting code needs a choice, which holds for later merges in both directions', async () => {
  const [ours, theirs] = ['P01', 'p01'].map((participant) =>
    testCore(workspaceWith({ participant }, { participant: 'P02' })),
  );
  const path = theirs.folder;
  expect((await ours.call('safety.previewMerge', { path })).conflicts).toEqual(['p01', 'P02']);
  await expect(merge(ours, path, [{ code: 'P01' }])).rejects.toThrow(/participant P02/);
  await expect(merge(ours, path, [{ code: 'P01' }, { code: 'P02', newCode: 'p01' }])).rejects.toThrow(
    /is taken/,
  );
  await merge(ours, path, [{ code: 'P01' }, { code: 'P02', newCode: 'B02' }]);
  await merge(ours, path);
  expect(await owners(ours)).toEqual(['P01', 'P02', 'P01', 'B02']);
  // Their P02 is known to be our B02, so our P02 cannot be that person too.
  await expect(merge(theirs, ours.folder, [{ code: 'P02' }])).rejects.toThrow(/somebody else/);
  await merge(theirs, ours.folder, [{ code: 'P02', newCode: 'A02' }]);
  expect(await owners(theirs)).toEqual(['p01', 'P02', 'p01', 'A02']);
});

test('a review that went on elsewhere is taken over, and one made on both sides loses neither history', async () => {
  const [ours, theirs] = [0, 1].map(() => testCore(workspaceWith(SHARED)));
  await writeNote(theirs, 1, '', 'First');
  expect(await merge(ours, theirs.folder)).toMatchObject({ updatedCount: 1, reviewedOnBoth: [] });
  await writeNote(ours, 1, 'First', 'Ours');
  await writeNote(theirs, 1, 'First', 'Theirs');
  expect(await merge(ours, theirs.folder)).toMatchObject({ updatedCount: 0, reviewedOnBoth: [1] });
  await merge(theirs, ours.folder);
  await merge(ours, theirs.folder);
  expect(await notesIn(ours)).toEqual(['First', 'Ours', 'Theirs (aside)']);
  expect(await notesIn(theirs)).toEqual(['First', 'Theirs', 'Ours (aside)']);
  expect((await ours.call('review.undo', { id: 1 })).review.note).toBe('First');
});

test('different protocols of one id are both kept, also after merging back', async () => {
  const [ours, theirs] = [testCore(), testCore()];
  await ours.call('protocols.save', { protocol: OWN });
  await theirs.call('protocols.save', { protocol: { ...OWN, title: 'Other' } });
  expect((await merge(ours, theirs.folder)).protocols).toEqual(['worry-2']);
  expect((await merge(theirs, ours.folder)).protocols).toEqual(['worry-2']);
  expect((await merge(ours, theirs.folder)).protocols).toEqual([]);
});

test('a protocol that was edited elsewhere gets a title of its own, and is never added twice', async () => {
  const [ours, theirs] = [testCore(), testCore()];
  await ours.call('protocols.save', { protocol: OWN });
  await theirs.call('protocols.save', { protocol: { ...OWN, description: 'Edited' } });
  await merge(ours, theirs.folder);
  const twin = (await ours.call('protocols.list')).find(({ id }) => id !== OWN.id);
  expect(twin.title).toBe('Inquiétude (2)');
  await ours.call('protocols.save', {
    protocol: { ...twin, title: 'Laptop', description: 'Again' },
    replace: true,
  });
  expect((await merge(ours, theirs.folder)).protocols).toEqual([]);
});

test('a merge that fails at its end leaves nothing', async () => {
  const path = workspaceWith(RICH);
  await visiting(path, (core) => core.call('protocols.save', { protocol: OWN }));
  const core = testCore();
  testDatabase(core.folder).exec(
    "CREATE TRIGGER refuse BEFORE INSERT ON protocols BEGIN SELECT raise(ABORT, 'No room'); END",
  );
  vi.spyOn(console, 'error').mockImplementationOnce(() => {});
  await expect(merge(core, path)).rejects.toThrow('No room');
  expect(await core.call('participants.list')).toEqual([]);
});

test('an unfinished session stays behind, and nothing is merged or erased during a recording', async () => {
  const recording = testCore();
  await startRecording(recording);
  const path = join(temporaryFolder(), 'one.stillwave');
  await recording.call('safety.backUp', { path });
  expect(await merge(testCore(), path)).toMatchObject({
    added: [],
    warnings: [expect.stringMatching(/1 unfinished/)],
  });
  for (const core of [recording, testCore(recording.folder)]) {
    await expect(merge(core, path)).rejects.toThrow(/being recorded|is recording/);
    await expect(core.call('safety.withdraw', { code: 'P01' })).rejects.toThrow(
      /being recorded|is recording/,
    );
  }
});

test('a workspace that lacks a table is refused as damaged', async () => {
  const path = workspaceWith(RICH);
  testDatabase(path).exec('DROP TABLE gaps');
  await expect(merge(testCore(), path)).rejects.toThrow(/it is damaged/);
});

test('what is no other workspace is refused', async () => {
  const core = testCore();
  await expect(merge(core, core.folder)).rejects.toThrow(/this workspace itself/);
  await expect(merge(core, temporaryFolder())).rejects.toThrow(/no workspace in this folder/);
});
