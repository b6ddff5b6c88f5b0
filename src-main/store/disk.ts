import { statfsSync } from 'node:fs';

/** Left free by imports, backups and the like, so that they never take the room of the next visit. */
export const SPARE_BYTES = 200e6;

/** Infinity where the file system does not say. */
export function freeBytesIn(folder: string): number {
  try {
    const { bavail, bsize } = statfsSync(folder);
    return bavail * bsize;
  } catch {
    return Infinity;
  }
}
