import { chmodSync, cpSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { openCore } from '../../../src-main/core.ts';
import { listBackups } from '../../../src-main/store/backups.ts';
import { MIGRATIONS } from '../../../src-main/store/migrations/index.ts';
import { addSamples } from '../../../src-main/store/samples.ts';
import { removeChecksum } from '../../../src-main/store/snapshot.ts';
import { WORKSPACE_FILE } from '../../../src-main/store/files.ts';
import { openWorkspace } from '../../../src-main/store/workspace.ts';
import { startRecording, testCore, testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { fingerprint, visiting, workspaceWith } from '../../support/workspace-files.js';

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

test.skipIf(process.platform === 'win32')(
  'only its owner can read it, also after it was copied carelessly',
  async () => {
    const folder = join(temporaryFolder(), 'study');
    const paths = () => ['', ...readdirSync(folder, { recursive: true })].map((name) => join(folder, name));
    const useEveryFile = async (core) => {
      await core.call('cache.write', { entries: [{ key: 'a', values: Float64Array.of(1) }] });
      await core.call('import.receive', { parts: ['a', 'b.edf'], offset: 0, bytes: Uint8Array.of(1) });
      expect(paths().length).toBeGreaterThan(10);
      expect(paths().filter((path) => statSync(path).mode & 0o077)).toEqual([]);
    };
    await visiting(folder, useEveryFile);
    for (const path of paths()) chmodSync(path, 0o755);
    await visiting(folder, useEveryFile);
  },
);

/** Overwrites the first page of a table. */
function spoil(file, table) {
  const db = new Sqlite(file);
  const page = db.prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?').pluck().get(table);
  db.close();
  writeFileSync(file, readFileSync(file).fill(0xff, (page - 1) * 4096, page * 4096));
}

describe('a file that cannot be used is refused and left as it was', () => {
  const execute = (file, sql) => new Sqlite(file).exec(sql).close();
  const ours = (change) => (file, folder) => {
    openWorkspace(folder).db.close();
    change(file);
  };
  const WRITE = "INSERT INTO settings VALUES ('sounds', 'true')";
  /** The files of a workspace whose process died with `sql` still in the log. */
  const crashed = (sql, before, after) => (file, folder) => {
    const live = workspaceWith();
    before?.(join(live, WORKSPACE_FILE));
    const db = new Sqlite(join(live, WORKSPACE_FILE)).exec(sql);
    cpSync(live, folder, { recursive: true });
    db.close();
    after?.(file);
    expect(statSync(`${file}-wal`).size).toBeGreaterThan(0);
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
    ['a spoilt table', ours((file) => spoil(file, 'responses')), /damaged.*backup/],
    ['a missing table', ours((file) => execute(file, 'DROP TABLE history')), /damaged.*backup/],
    ['a missing column', ours((file) => execute(file, 'ALTER TABLE gaps DROP reason')), /damaged.*backup/],
    ['a lost format number', ours((file) => execute(file, 'PRAGMA user_version = 0')), /damaged.*backup/],
    ['a missing table, after a crash', crashed('DROP TABLE settings'), /damaged.*backup/],
    ['a newer format, after a crash', crashed('PRAGMA user_version = 999'), /newer Stillwave/],
    ['a spoilt table, after a crash', crashed(WRITE, (file) => spoil(file, 'responses')), /damaged.*backup/],
    [
      'an emptied file with a log',
      crashed(WRITE, undefined, (file) => truncateSync(file, 0)),
      /damaged.*backup/,
    ],
  ])('%s', (_name, make, message) => {
    const folder = temporaryFolder();
    const file = join(folder, WORKSPACE_FILE);
    make(file, folder);
    const before = fingerprint(folder);
    expect(() => openCore(folder)).toThrow(message);
    expect(fingerprint(folder)).toEqual(before);
  });
});

test('damage among the samples gives the same advice when they are read', async () => {
  const folder = workspaceWith({});
  spoil(join(folder, WORKSPACE_FILE), 'chunks');
  const reading = testCore(folder).call('sessions.samples', { id: 1, startSample: 0, sampleCount: 3 });
  await expect(reading).rejects.toThrow(/damaged.*backup/);
});

describe('an upgrade', () => {
  const NEXT = [...MIGRATIONS, 'DELETE FROM chunks'];

  test('is preceded by one backup of the old format', () => {
    const folder = workspaceWith({});
    openWorkspace(folder, NEXT).db.close();
    const { db } = openWorkspace(folder, NEXT);
    const backups = listBackups(db);
    expect(db.prepare('SELECT * FROM chunks').all()).toEqual([]);
    db.close();
    expect(backups).toMatchObject([{ kind: 'before-upgrade', participants: ['P01'] }]);
    const old = temporaryFolder();
    cpSync(backups[0].path, join(old, WORKSPACE_FILE));
    removeChecksum(join(old, WORKSPACE_FILE));
    expect(testDatabase(old).prepare('SELECT * FROM chunks').all()).toHaveLength(1);
  });

  test('does not begin without a sound backup, or during a recording', async () => {
    const folder = workspaceWith({});
    spoil(join(folder, WORKSPACE_FILE), 'chunks');
    const before = fingerprint(folder)[WORKSPACE_FILE];
    expect(() => openWorkspace(folder, [...MIGRATIONS, 'DELETE FROM gaps'])).toThrow(/damaged/);
    expect(fingerprint(folder)[WORKSPACE_FILE]).toBe(before);
    const core = testCore();
    await startRecording(core);
    expect(() => openWorkspace(core.folder, NEXT)).toThrow(/another Stillwave is at work/);
  });
});
