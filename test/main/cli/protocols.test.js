import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliJson, runCli } from '../../support/cli.js';
import { testCore } from '../../support/core.js';
import { fileJson, OWN, windowsFile } from '../../support/own-protocol.js';

test('a protocol is added, listed, run, exported and removed', async () => {
  const { folder, call } = testCore();
  const file = windowsFile(fileJson());
  const out = join(folder, 'out.json');
  const record = (protocol) =>
    runCli(folder, [
      'record',
      '--device=simulator',
      '--participant=P01',
      '--speed=100',
      '--protocol',
      protocol,
      '--answers',
      windowsFile({ worry: [4, 1] }),
    ]);

  expect(await cliJson(folder, 'protocols', '--add', file)).toEqual({ protocol: 'worry', title: OWN.title });
  expect(await runCli(folder, ['protocols', '--add', file])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--replace'),
  });
  expect((await cliJson(folder, 'protocols')).slice(-2)).toMatchObject([
    { id: 'paced-breathing', builtIn: true },
    { ...OWN, builtIn: false },
  ]);
  expect(await record('worry')).toMatchObject({ status: 0 });
  await cliJson(folder, 'protocols', '--export', 'worry', '--out', out);
  expect(JSON.parse(readFileSync(out, 'utf8'))).toEqual(fileJson());
  await cliJson(folder, 'protocols', '--remove', 'worry');

  expect(await record(out)).toMatchObject({ status: 0 });
  expect(await call('protocols.list')).toEqual([]);
  const ran = {
    status: 'complete',
    protocol: OWN,
    responses: [
      { item: 'tense', value: 4 },
      { item: 'calm', value: 1 },
    ],
  };
  expect(await call('sessions.list')).toMatchObject([ran, ran]);
});

test('an export of a protocol never replaces the workspace', async () => {
  const { folder } = testCore();
  const out = join(folder, 'stillwave.sqlite');
  expect(await runCli(folder, ['protocols', '--export', 'resting-trait', '--out', out])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('workspace itself'),
  });
});
