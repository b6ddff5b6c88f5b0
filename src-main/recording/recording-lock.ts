import { UserError } from '../../src-shared/errors.ts';
import { say, type Words } from '../../src-shared/messages/message.ts';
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
      throw new UserError(
        say`An import, merge, restore or erasure is running. Let it end before you record.`,
      );
    this.#release = tryRecordingLock(this.#folder);
    if (!this.#release)
      throw new UserError(
        say`Another Stillwave is recording or importing in this workspace. Wait for it to finish.`,
      );
  }

  release(): void {
    this.#release?.();
    this.#release = null;
  }

  refuseWhileRecording(action: Words): void {
    if (this.isHeld)
      throw new UserError(say`A session is being recorded. Finish or stop it before you ${action}.`);
  }

  /** For work that holds the database longer than a recording may go unsaved. No process records while it runs. */
  async bulkWrite<T>(action: Words, work: () => T | Promise<T>): Promise<T> {
    this.refuseWhileRecording(action);
    const release = tryBulkWriteLock(this.#folder);
    if (!release)
      throw new UserError(
        say`Another Stillwave is recording in this workspace. Let it finish before you ${action}.`,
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
