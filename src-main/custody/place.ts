import { statSync } from 'node:fs';
import { Cancelled, UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { freeBytesIn, SPARE_BYTES } from '../store/disk.ts';

/** Where a task works. */
export interface Place {
  folder: string;
  /** Removed when the task ends. */
  scratch: string;
  isCancelled(): boolean;
}

/** Call it only where giving up leaves nothing behind. */
export function checkCancelled(place: Place): void {
  if (place.isCancelled()) throw new Cancelled(say`It was cancelled, and nothing was changed.`);
}

export function* untilCancelled(place: Place, blocks: Iterable<Buffer>): Generator<Buffer> {
  for (const block of blocks) {
    checkCancelled(place);
    yield block;
  }
}

/** On the workspace's disk, room is left for a recording. */
export function checkSpace(target: string, byteCount: number, workspace = target): void {
  const neededBytes = byteCount + (statSync(target).dev === statSync(workspace).dev ? SPARE_BYTES : 0);
  if (neededBytes > freeBytesIn(target))
    throw new UserError(
      say`This needs ${Math.ceil(neededBytes / 1e6)} MB free on the disk of ${target}. Make room first.`,
    );
}
