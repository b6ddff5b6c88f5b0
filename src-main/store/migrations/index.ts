import { hash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { initial } from './001-initial.ts';
import { identities } from './002-identities.ts';
import { study } from './003-study.ts';

/** A workspace's `user_version` is the number of these that it has had. Append; never edit a released one. */
export const MIGRATIONS: readonly string[] = [initial, identities, study];

/** "Stil" in ASCII. SQLite keeps it in the file header to tell whose file this is. */
export const APPLICATION_ID = 0x5374696c;

export function formatVersion(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number;
}

export function migrate(db: Database, migrations = MIGRATIONS): void {
  db.function('crc32', (bytes: Buffer) => BigInt(crc32(bytes)));
  db.function('sha256', (text: string) => hash('sha256', text));
  // The version is read again inside the transaction, as another process may be opening the same new workspace.
  const applyNext = db.transaction(() => {
    const version = formatVersion(db);
    if (version >= migrations.length) return;
    db.exec(migrations[version]);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${version + 1}`);
  });
  while (formatVersion(db) < migrations.length) applyNext.immediate();
}
