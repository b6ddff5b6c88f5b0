import { UserError } from '../../src-shared/errors.ts';
import type { Words } from '../../src-shared/messages/message.ts';

/** Long work, of which only one piece runs at a time. */
export class TaskSlot {
  readonly #busyText: Words;
  #running: { stop: AbortController; ended: Promise<void> } | null = null;

  constructor(busyText: Words) {
    this.#busyText = busyText;
  }

  get isBusy(): boolean {
    return this.#running !== null;
  }

  async run<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    if (this.#running) throw new UserError(this.#busyText);
    const stop = new AbortController();
    const { promise: ended, resolve } = Promise.withResolvers<void>();
    this.#running = { stop, ended };
    try {
      return await work(stop.signal);
    } finally {
      this.#running = null;
      resolve();
    }
  }

  /** Work that heeds no signal, or is past its last look at it, runs to its end. */
  cancel(): void {
    this.#running?.stop.abort();
  }

  /** Resolves once nothing is running. */
  async settled(): Promise<void> {
    await this.#running?.ended;
  }
}
