import { createHash } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, openSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Backup, BackupRequest } from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { publishMadeFile } from '../export/destination.ts';
import { madeNow } from '../store/backups.ts';
import { OWN_NAME, sizeOf, WORKSPACE_FILE } from '../store/files.ts';
import { blocksOf, writeSnapshot } from '../store/snapshot.ts';
import { withOpen } from '../store/soundness.ts';
import { decrypted, encrypted, keysFrom } from './encryption.ts';
import { checkSpace, type Place } from './place.ts';

const BYTES_PER_FLUSH = 4 * 2 ** 20;

/** A recording's commit would have to wait behind one large flush. */
function writeGently(file: string, blocks: Iterable<Buffer>): void {
  const descriptor = openSync(file, 'wx', 0o600);
  try {
    let pendingBytes = 0;
    for (const block of blocks) {
      writeFileSync(descriptor, block);
      if ((pendingBytes += block.length) < BYTES_PER_FLUSH) continue;
      fsyncSync(descriptor);
      pendingBytes = 0;
    }
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function digestOf(blocks: Iterable<Buffer>): string {
  const hash = createHash('sha256');
  for (const block of blocks) hash.update(block);
  return hash.digest('hex');
}

const whole = (file: string): Iterable<Buffer> => blocksOf(file, 0, sizeOf(file));

/** The file gets its name only after it has been read back and found equal to a checked copy of the workspace. */
export async function backUp({ folder, scratch }: Place, request: BackupRequest): Promise<Backup> {
  const { path, passphrase } = request;
  if (
    OWN_NAME.test(basename(path)) &&
    existsSync(dirname(path)) &&
    realpathSync(dirname(path)) === realpathSync(folder)
  )
    throw new UserError(`${path} belongs to the workspace itself. Choose another name.`);
  const file = join(folder, WORKSPACE_FILE);
  const snapshot = join(scratch, WORKSPACE_FILE);
  const keys = passphrase === undefined ? null : keysFrom(passphrase);
  let codes: string[] = [];
  await publishMadeFile(request, (temporary) => {
    checkSpace(folder, sizeOf(file));
    codes = withOpen(new Sqlite(file, { readonly: true }), (db) => {
      // The working copy need never reach the disk.
      db.pragma('synchronous = OFF');
      return writeSnapshot(db, snapshot);
    });
    checkSpace(dirname(path), sizeOf(snapshot), folder);
    writeGently(temporary, keys ? encrypted(snapshot, keys) : whole(snapshot));
    if (digestOf(keys ? decrypted(temporary, keys) : whole(temporary)) !== digestOf(whole(snapshot)))
      throw new UserError(`${path} did not read back as it was written. Try another disk.`);
  });
  return { ...madeNow(path, 'manual', codes), encrypted: keys !== null };
}
