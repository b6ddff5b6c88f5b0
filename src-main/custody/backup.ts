import { createHash } from 'node:crypto';
import { closeSync, fsyncSync, openSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import {
  DAMAGE_REMEDY,
  type Backup,
  type BackupRequest,
  type MadeBackup,
} from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { joined, say, type Words } from '../../src-shared/messages/message.ts';
import { publishMadeFile } from '../export/destination.ts';
import { madeNow, rememberBackup } from '../store/backups.ts';
import { connect, openToRead, skipFlushing } from '../store/connection.ts';
import { checkIsNotOwn, sizeOf, WORKSPACE_FILE } from '../store/files.ts';
import { blocksOf, writeSnapshot } from '../store/snapshot.ts';
import { isDamage, isWriteFailure, withAdvice, withOpen } from '../store/soundness.ts';
import { findDamage } from './check-samples.ts';
import { decrypted, encrypted, keysFrom } from './encryption.ts';
import { checkCancelled, checkSpace, untilCancelled, type Place } from './place.ts';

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

function checkedCopy(place: Place, db: Database, snapshot: string): { codes: string[]; damage: Words[] } {
  skipFlushing(db);
  let damage: Words[] = [];
  try {
    const codes = writeSnapshot(db, snapshot, (copy) => (damage = findDamage(place, copy).damage));
    return { codes, damage };
  } catch (error) {
    if (isDamage(error)) damage = findDamage(place, db).damage;
    if (damage.length === 0) throw withAdvice(error);
    throw new UserError(
      say`${joined(damage)} The file cannot be copied, so no backup was written. Export the newer sessions, restore a backup, and import them.`,
    );
  }
}

/** Returns the warnings. */
function enterInList(file: string, backup: Backup): Words[] {
  try {
    withOpen(connect(file), (db) => rememberBackup(db, backup));
    return [];
  } catch (error) {
    if (!isWriteFailure(error)) throw error;
    return [say`The workspace’s disk refused a write, so this backup is not in its list.`];
  }
}

/** The file gets its name only after it has been read back and found equal to a checked copy of the workspace. */
export async function backUp(place: Place, request: BackupRequest): Promise<MadeBackup> {
  const { folder, scratch } = place;
  const { path, passphrase } = request;
  checkIsNotOwn(folder, path);
  const file = join(folder, WORKSPACE_FILE);
  const snapshot = join(scratch, WORKSPACE_FILE);
  const keys = passphrase === undefined ? null : keysFrom(passphrase);
  let made: MadeBackup | undefined;
  await publishMadeFile({ ...request, workspace: folder }, (temporary) => {
    checkCancelled(place);
    checkSpace(folder, sizeOf(file));
    const { codes, damage } = withOpen(openToRead(file), (db) => checkedCopy(place, db, snapshot));
    // It might replace the last sound backup, or be taken for one.
    if (damage.length > 0 && !request.allowDamaged)
      throw new UserError(
        say`${joined(damage)} No backup was written. ${DAMAGE_REMEDY} To save the rest first, ask to back up with the damage (${CONTROLS.allowDamaged}).`,
      );
    checkSpace(dirname(path), sizeOf(snapshot), folder);
    writeGently(temporary, untilCancelled(place, keys ? encrypted(snapshot, keys) : whole(snapshot)));
    const written = untilCancelled(place, keys ? decrypted(temporary, keys) : whole(temporary));
    if (digestOf(written) !== digestOf(untilCancelled(place, whole(snapshot))))
      throw new UserError(say`${path} did not read back as it was written. Try another disk.`);
    // Before it has its name, so that no crash leaves a backup of which a withdrawal would not tell.
    const backup = { ...madeNow(path, 'manual', codes), encrypted: keys !== null };
    made = { ...backup, warnings: [...damage, ...enterInList(file, backup)] };
  });
  return made!;
}
