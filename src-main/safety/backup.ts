import { createHash } from 'node:crypto';
import { closeSync, fsyncSync, openSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Backup, BackupRequest } from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { publishMadeFile } from '../export/destination.ts';
import { madeNow } from '../store/backups.ts';
import { checkIsNotOwn, sizeOf, WORKSPACE_FILE } from '../store/files.ts';
import { blocksOf, writeSnapshot } from '../store/snapshot.ts';
import { withOpen } from '../store/soundness.ts';
import { decrypted, encrypted, keysFrom } from './encryption.ts';
import { checkCancelled, checkSpace, type Place, untilCancelled } from './place.ts';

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
export async function backUp(place: Place, request: BackupRequest): Promise<Backup> {
  const { folder, scratch } = place;
  const { path, passphrase } = request;
  checkIsNotOwn(folder, path);
  const file = join(folder, WORKSPACE_FILE);
  const snapshot = join(scratch, WORKSPACE_FILE);
  const keys = passphrase === undefined ? null : keysFrom(passphrase);
  let codes: string[] = [];
  await publishMadeFile(request, (temporary) => {
    checkCancelled(place);
    checkSpace(folder, sizeOf(file));
    codes = withOpen(new Sqlite(file, { readonly: true }), (db) => {
      // The working copy need never reach the disk.
      db.pragma('synchronous = OFF');
      return writeSnapshot(db, snapshot);
    });
    checkSpace(dirname(path), sizeOf(snapshot), folder);
    writeGently(temporary, untilCancelled(place, keys ? encrypted(snapshot, keys) : whole(snapshot)));
    const written = untilCancelled(place, keys ? decrypted(temporary, keys) : whole(temporary));
    if (digestOf(written) !== digestOf(untilCancelled(place, whole(snapshot))))
      throw new UserError(`${path} did not read back as it was written. Try another disk.`);
  });
  return { ...madeNow(path, 'manual', codes), encrypted: keys !== null };
}
