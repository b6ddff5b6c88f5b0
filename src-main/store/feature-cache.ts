// Computed features, in a file of their own beside the workspace. Losing it costs only time, so it is written without
// waiting for the disk, and no fault in it is ever an error.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import type { CacheEntry } from '../../src-shared/analysis/context.ts';
import { createIfMissing } from './files.ts';

const CACHE_FILE = 'feature-cache.sqlite';
const MAX_BYTES = 512 * 2 ** 20;
/** Waiting longer for another process would hold up a recording. */
const BUSY_MS = 50;

export class FeatureCache {
  readonly #file: string;
  readonly #limitBytes: number;
  #db: Database | null = null;

  constructor(folder: string, limitBytes = MAX_BYTES) {
    this.#file = join(folder, CACHE_FILE);
    this.#limitBytes = limitBytes;
  }

  read(keys: readonly string[]): (Float64Array | null)[] {
    const found = this.#attempt((db) => {
      const select = db.prepare<[string], Buffer>('SELECT bytes FROM entries WHERE key = ?').pluck();
      return keys.map((key) => select.get(key));
    });
    return keys.map((_, index) =>
      found?.[index] ? new Float64Array(new Uint8Array(found[index]).buffer) : null,
    );
  }

  write(entries: readonly CacheEntry[]): void {
    this.#attempt((db) => {
      const insert = db.prepare('INSERT OR REPLACE INTO entries (key, bytes) VALUES (?, ?)');
      db.transaction(() => {
        for (const { key, values } of entries)
          insert.run(key, Buffer.from(values.buffer, values.byteOffset, values.byteLength));
        const figure = (name: string): number => db.pragma(name, { simple: true }) as number;
        // The oldest go, a few more than have just come.
        if ((figure('page_count') - figure('freelist_count')) * figure('page_size') > this.#limitBytes)
          db.prepare(
            'DELETE FROM entries WHERE rowid IN (SELECT rowid FROM entries ORDER BY rowid LIMIT ?)',
          ).run(2 * entries.length);
      }).immediate();
    });
  }

  /** Deletes the file. */
  clear(): void {
    this.close();
    for (const suffix of ['', '-wal', '-shm']) rmSync(this.#file + suffix, { force: true });
  }

  close(): void {
    this.#db?.close();
    this.#db = null;
  }

  #attempt<T>(work: (db: Database) => T): T | undefined {
    try {
      if (!this.#db) {
        createIfMissing(this.#file);
        this.#db = new Sqlite(this.#file, { timeout: BUSY_MS });
        this.#db.pragma('journal_mode = WAL');
        this.#db.pragma('synchronous = NORMAL');
        this.#db.exec(
          'CREATE TABLE IF NOT EXISTS entries (key TEXT NOT NULL UNIQUE, bytes BLOB NOT NULL) STRICT',
        );
      }
      return work(this.#db);
    } catch (error) {
      if (error instanceof Sqlite.SqliteError && /CORRUPT|NOTADB/.test(error.code)) this.clear();
      else this.close();
      return undefined;
    }
  }
}
