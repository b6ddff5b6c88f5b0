// What a restore or a merge reads: a backup, or a workspace's folder or file. It is never changed.
import { existsSync, mkdtempSync, realpathSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { Source } from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { fileError } from '../formats/files.ts';
import { connect } from '../store/connection.ts';
import { sizeOf, WORKSPACE_FILE } from '../store/files.ts';
import { isInUse } from '../store/locks.ts';
import { formatVersion, MIGRATIONS } from '../store/migrations/index.ts';
import { blocksOf, copyInto, removeChecksum } from '../store/snapshot.ts';
import { checkIsOurs, checkSchema, checkWhole, isDamage, readUntouched } from '../store/soundness.ts';
import { bringUpToDate } from '../store/workspace.ts';
import { decrypted, isEncrypted, keysFrom } from './encryption.ts';
import { checkCancelled, checkSpace, untilCancelled, type Place } from './place.ts';

const SQLITE_MAGIC = 'SQLite';

function fileOf(path: string, folder: string): string {
  const named = statSync(path).isDirectory() ? join(path, WORKSPACE_FILE) : path;
  if (!existsSync(named)) throw new UserError(say`there is no workspace in this folder.`);
  // A pipe or a device might never end.
  if (!statSync(named).isFile()) throw new UserError(say`it is not a Stillwave backup.`);
  const file = realpathSync(named);
  if (file === join(realpathSync(folder), WORKSPACE_FILE))
    throw new UserError(say`it is this workspace itself.`);
  return file;
}

/** A backup may have been given a workspace's name. A file that is in use is never opened: see `createIfMissing`. */
function isWorkspace(file: string): boolean {
  return basename(file) === WORKSPACE_FILE && (isInUse(dirname(file)) || !isEncrypted(file));
}

export function needsPassphrase(folder: string, path: string): boolean {
  try {
    const file = fileOf(path, folder);
    return !isWorkspace(file) && isEncrypted(file);
  } catch (error) {
    throw fileError(path, error);
  }
}

async function unpack(
  place: Place,
  file: string,
  passphrase: string | undefined,
  copy: string,
): Promise<void> {
  let blocks = blocksOf(file, 0, sizeOf(file));
  if (isEncrypted(file)) {
    if (!passphrase) throw new UserError(say`it is encrypted. Give its passphrase.`);
    blocks = decrypted(file, keysFrom(passphrase));
  } else {
    const [start] = blocksOf(file, 0, SQLITE_MAGIC.length);
    if (start.toString() !== SQLITE_MAGIC) throw new UserError(say`it is not a Stillwave backup.`);
  }
  await writeFile(copy, untilCancelled(place, blocks), { flag: 'wx', mode: 0o600 });
  removeChecksum(copy);
}

/** A checked working copy, in the present format. */
export async function openSource(place: Place, { path, passphrase }: Source): Promise<Database> {
  const { folder, scratch } = place;
  const copy = join(mkdtempSync(join(scratch, 'source-')), 'source.sqlite');
  let db: Database | undefined;
  try {
    const file = fileOf(path, folder);
    checkSpace(folder, 2 * sizeOf(file));
    if (isWorkspace(file)) readUntouched(dirname(file), scratch, (other) => copyInto(other, copy));
    else await unpack(place, file, passphrase, copy);
    checkCancelled(place);
    db = connect(copy);
    checkIsOurs(db, MIGRATIONS.length);
    if (formatVersion(db) === 0) throw new UserError(say`it is not a Stillwave backup.`);
    checkSchema(db, MIGRATIONS);
    checkWhole(db);
    checkCancelled(place);
    if (formatVersion(db) < MIGRATIONS.length) bringUpToDate(db);
    return db;
  } catch (error) {
    db?.close();
    throw fileError(
      path,
      isDamage(error) ? new UserError(say`it is damaged or cut short. Use another backup.`) : error,
    );
  }
}
