/**
 * What live cleaning keeps from one window to the next. Sources of blinks and muscle stay where they are for seconds,
 * so each window is cleaned with the separation of the one before, and its own is found once its estimate is out.
 */
export class Carried {
  readonly #known = new Map<string, unknown>();
  readonly #due = new Map<string, () => unknown>();

  latest<T>(key: string, find: () => T): T {
    if (this.#known.has(key)) this.#due.set(key, find);
    else this.#known.set(key, find());
    return this.#known.get(key) as T;
  }

  catchUp(): void {
    for (const [key, find] of this.#due) this.#known.set(key, find());
    this.#due.clear();
  }
}
