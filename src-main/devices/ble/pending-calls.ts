// noble gives up on a call when its link ends, but the system goes on with it, and answers into the bindings.
import type { Noble } from './noble.ts';

/** The event that answers each call of the bindings. */
const ANSWERS = {
  connect: 'connect',
  cancelConnect: null,
  discoverServices: 'servicesDiscover',
  discoverCharacteristics: 'characteristicsDiscover',
  notify: 'notify',
  write: 'write',
};
/** macOS and Linux drop the calls of a link that has ended, and never answer them. */
const DROPPED_AFTER_MS = 10_000;

export class PendingCalls {
  /** Each as its answer and its device. */
  readonly #calls: string[] = [];
  #onQuiet: (() => void) | null = null;
  #timer: NodeJS.Timeout | undefined;

  constructor({ _bindings: bindings }: Noble) {
    bindings._bus?.on('error', () => this.#calls.splice(0));
    for (const [method, answer] of Object.entries(ANSWERS)) {
      const call = Reflect.get(bindings, method) as ((...values: unknown[]) => unknown) | undefined;
      if (!call) continue;
      Reflect.set(bindings, method, (id: string, ...rest: unknown[]): unknown => {
        if (answer) this.#calls.push(`${answer}:${id}`);
        else this.#settle(`connect:${id}`);
        return call.call(bindings, id, ...rest);
      });
      if (answer) bindings.on(answer, (id: string) => this.#settle(`${answer}:${id}`));
    }
  }

  /** Does it now, or once the last call is over. A later action replaces an earlier one. */
  whenQuiet(action: () => void): void {
    this.#onQuiet = action;
    if (this.#calls.length === 0) this.#goQuiet();
    else this.#timer ??= setTimeout(() => this.#goQuiet(), DROPPED_AFTER_MS).unref();
  }

  #settle(call: string): void {
    if (!this.#calls.includes(call)) return;
    this.#calls.splice(this.#calls.indexOf(call), 1);
    // Deferred, because the bindings must not be stopped from within their own callback.
    if (this.#onQuiet) setImmediate(() => this.#calls.length === 0 && this.#goQuiet());
  }

  #goQuiet(): void {
    const action = this.#onQuiet;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#onQuiet = null;
    this.#calls.length = 0;
    action?.();
  }
}
