import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { testCore } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';

test.each([
  ['replay', ['visits', 'S2.EDF', 'S10.edf']],
  ['import-file', ['visits', 'dasps.zip', 'S2.EDF', 'S10.edf']],
  ['import-folder', ['visits']],
])('a listing for %s has folders, then the files that fit', async (purpose, names) => {
  const path = temporaryFolder();
  mkdirSync(join(path, 'visits'));
  for (const name of ['S10.edf', 'S2.EDF', '.hidden.edf', 'dasps.zip', 'notes.pdf'])
    writeFileSync(join(path, name), '');
  expect(await testCore().call('files.list', { purpose, path })).toEqual({
    path,
    parent: dirname(path),
    entries: names.map((name) => ({ name, path: join(path, name), isFolder: name === 'visits' })),
  });
});

test('a host with its own dialog lists no folders', async () => {
  const core = testCore(temporaryFolder(), { chooseFile: async () => null });
  await expect(core.call('files.list', { purpose: 'replay' })).rejects.toThrow(/system's file dialog/);
});
