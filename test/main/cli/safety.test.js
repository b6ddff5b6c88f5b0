import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliJson, runCli } from '../../support/cli.js';
import { finishedSession, startRecording, testCore } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { filesHolding, workspaceWith } from '../../support/workspace-files.js';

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
