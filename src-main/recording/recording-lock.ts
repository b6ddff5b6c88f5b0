import { UserError } from '../../src-shared/errors.ts';
import { tryBulkWriteLock, tryRecordingLock } from '../store/locks.ts';

/** Keeps a recording apart from other recordings and from bulk writes, in this process and in any other. */
export class RecordingLock {
  readonly #folder: string;
  #release: (() => void) | null = null;
  #bulkWriteCount = 0;

  constructor(folder: string) {
    this.#folder = folder;
  }

  get isHeld(): boolean {
    return this.#release !== null;
  }

  take(): void {
    if (this.#bulkWriteCount > 0)
      throw new UserError('An import, merge, restore or erasure is running. Let it end before you record.');
    this.#release = tryRecordingLock(this.#folder);
    if (!this.#release)
      throw new UserError(
        'Another Stillwave is recording or importing in this workspace. Wait for it to finish.',
      );
  }

  release(): void {
    this.#release?.();
    this.#release = null;
  }

  refuseWhileRecording(action: string): void {
    if (this.isHeld)
      throw new UserError(`A session is being recorded. Finish or stop it before you ${action}.`);
  }

  /** For work that holds the database longer than a recording may go unsaved. No process records while it runs. */
  async bulkWrite<T>(action: string, work: () => T | Promise<T>): Promise<T> {
    this.refuseWhileRecording(action);
    const release = tryBulkWriteLock(this.#folder);
    if (!release)
      throw new UserError(
        `Another Stillwave is recording in this workspace. Let it finish before you ${action}.`,
      );
    this.#bulkWriteCount++;
    try {
      return await work();
    } finally {
      this.#bulkWriteCount--;
      release();
    }
  }
}
