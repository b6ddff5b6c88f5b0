import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliJson, runCli } from '../../support/cli.js';
import { finishedSession, startRecording, testCore } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { copyOfFixture, filesHolding, workspaceWith } from '../../support/workspace-files.js';

test('another process backs up during a recording, and the backup mends a damaged workspace', async () => {
  const [out, phrase] = ['one.stillwave', 'phrase.txt'].map((name) => join(temporaryFolder(), name));
  const core = testCore();
  await startRecording(core);
  writeFileSync(phrase, '\ufeffété à Sfax\r\n', 'utf16le');
  expect(await cliJson(core.folder, 'backup', '--out', out, '--passphrase-file', phrase)).toMatchObject({
    encrypted: true,
    participants: ['P01'],
  });
  await core.call('recording.command', { type: 'stop' });
  expect((await finishedSession(core)).gaps).toEqual([]);

  const damaged = temporaryFolder();
  writeFileSync(join(damaged, 'stillwave.sqlite'), 'Not a database');
  writeFileSync(phrase, 'été à Sfax');
  expect(await cliJson(damaged, 'restore', out, '--passphrase-file', phrase)).toMatchObject({
    sessionCount: 1,
  });
  expect(await testCore(damaged).call('sessions.list')).toMatchObject([{ status: 'interrupted' }]);
});

test('a person is merged under a new code, and erased only with --yes', async () => {
  const [ours, theirs] = [workspaceWith({}), workspaceWith({})];
  await cliJson(ours, 'merge', theirs, '--rename', 'P01=Laptop-01');
  expect((await runCli(ours, ['withdraw', 'Laptop-01'])).stdout).toMatch(/^Nothing was changed.*1 session/);
  expect(await cliJson(ours, 'withdraw', 'Laptop-01', '--yes')).toMatchObject({
    erased: true,
    sessionCount: 1,
  });
  expect(filesHolding(ours, 'Laptop-01')).toEqual([]);
});

test('mistakes are put right only with --yes', async () => {
  const folder = workspaceWith({}, { participant: 'P02' }, { participant: 'P03' });
  expect((await runCli(folder, ['rename', 'P01', 'A01'])).stdout).toMatch(
    /P01 becomes A01.*\nNothing was changed/,
  );
  for (const line of [
    'rename P01 A01',
    'join P02 A01',
    'move 3 B01',
    'amend 3 --names Fz',
    'remove 1',
    'remove 2',
    'bin --restore 2',
  ])
    expect(await cliJson(folder, ...line.split(' '), '--yes', '--reason', 'Mistyped')).toMatchObject({
      changed: true,
    });
  expect(await cliJson(folder, 'bin')).toMatchObject([{ id: 1, participant: 'A01', reason: 'Mistyped' }]);
  expect(await testCore(folder).call('sessions.list')).toMatchObject([
    { participant: 'A01' },
    { participant: 'B01', channels: ['Fz'] },
  ]);
});

test.each([
  ['models', '1'],
  ['protocols', 'own'],
])('%s --export replaces a file only with --force', async (command, id) => {
  const out = join(temporaryFolder(), 'mine.json');
  writeFileSync(out, 'Mine');
  const args = [command, '--export', id, '--out', out];
  expect((await runCli(copyOfFixture(), args)).stderr).toMatch(/--force/);
  expect(readFileSync(out, 'utf8')).toBe('Mine');
  await cliJson(copyOfFixture(), ...args, '--force');
  expect(JSON.parse(readFileSync(out, 'utf8')).format).toMatch(/^stillwave-/);
});
