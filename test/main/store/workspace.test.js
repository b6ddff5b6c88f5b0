import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { MIGRATIONS } from '../../../src-main/store/migrations/index.ts';
import { addSamples } from '../../../src-main/store/samples.ts';
import { openWorkspace, WORKSPACE_FILE } from '../../../src-main/store/workspace.ts';
import { testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';

test('a workspace is durable when it is new and when it is opened again', () => {
  const folder = join(temporaryFolder(), 'new', 'study');
  for (const db of [testDatabase(folder), testDatabase(folder)]) {
    const values = ['journal_mode', 'synchronous', 'foreign_keys', 'user_version'].map((name) =>
      db.pragma(name, { simple: true }),
    );
    const FULL = 2;
    expect(values).toEqual(['wal', FULL, 1, MIGRATIONS.length]);
  }
});

test('samples cannot be stored without their session', () => {
  expect(() => addSamples(testDatabase(), 7, 0, [Float32Array.of(1)])).toThrow(/FOREIGN KEY/);
});

test.skipIf(process.platform === 'win32')('only its owner can read it', () => {
  const folder = join(temporaryFolder(), 'study');
  testDatabase(folder);
  const modes = ['', WORKSPACE_FILE, `${WORKSPACE_FILE}-wal`].map(
    (name) => statSync(join(folder, name)).mode & 0o777,
  );
  expect(modes).toEqual([0o700, 0o600, 0o600]);
});

describe('a file that cannot be used is refused and left as it was', () => {
  const execute = (file, sql) => new Sqlite(file).exec(sql).close();
  const ours = (change) => (file, folder) => {
    openWorkspace(folder).db.close();
    change(file);
  };

  test.each([
    [
      "another program's database",
      (file) => execute(file, 'CREATE TABLE notes (text)'),
      /not a Stillwave workspace/,
    ],
    [
      'a foreign database without tables',
      (file) => execute(file, 'PRAGMA user_version = 1'),
      /not a Stillwave workspace/,
    ],
    ['a newer format', ours((file) => execute(file, 'PRAGMA user_version = 999')), /newer Stillwave/],
    ['a text file', (file) => writeFileSync(file, 'Notes\n'.repeat(200)), /damaged.*backup/],
    ['a file cut short', ours((file) => truncateSync(file, 10_000)), /damaged.*backup/],
  ])('%s', (_name, make, message) => {
    const folder = temporaryFolder();
    const file = join(folder, WORKSPACE_FILE);
    make(file, folder);
    const before = readFileSync(file);
    expect(() => openWorkspace(folder)).toThrow(message);
    expect(readFileSync(file).equals(before)).toBe(true);
  });
});
