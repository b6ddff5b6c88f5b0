// Runs a module of native/. The module allocates nothing: its arrays are laid out here, one after another.
import { UserError } from './errors.ts';
import { say } from './messages/message.ts';

interface Memory {
  buffer: ArrayBuffer;
  grow(pageCount: number): number;
}

// Only the libraries of a browser declare it, but Node has it too.
const { WebAssembly: wasm, atob: decodeBase64 } = globalThis as unknown as {
  atob(text: string): string;
  WebAssembly: {
    Module: new (bytes: Uint8Array) => object;
    Instance: new (module: object) => { exports: { memory: Memory } };
  };
};

const PAGE_BYTES = 2 ** 16;
/** A cache line. */
const ALIGNMENT = 64;
/** Addresses then stay positive as 32-bit integers. */
const MAX_BYTES = 2 ** 31 - PAGE_BYTES;

type Values = Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Uint8Array;

const compiled = new Map<string, object>();

/** Each has its own memory, which never shrinks. Keep one for each module, and `clear` it for each piece of work. */
export class Kernel<Exports> {
  readonly #base64: string;
  #instance: { exports: Exports & { memory: Memory }; start: number } | undefined;
  #usedBytes = 0;

  constructor({ base64 }: { base64: string; exports?: Exports }) {
    this.#base64 = base64;
  }

  /** Compiled at the first use. */
  get #loaded(): { exports: Exports & { memory: Memory }; start: number } {
    if (this.#instance) return this.#instance;
    const code = this.#base64;
    if (!compiled.has(code))
      compiled.set(code, new wasm.Module(Uint8Array.from(decodeBase64(code), (byte) => byte.charCodeAt(0))));
    const exports = new wasm.Instance(compiled.get(code)!).exports as Exports & { memory: Memory };
    // The module's own constants lie in the memory that it starts with.
    return (this.#instance = { exports, start: exports.memory.buffer.byteLength });
  }

  get run(): Exports {
    return this.#loaded.exports;
  }

  /** Frees everything, or what was reserved after `mark` was read. */
  clear(mark = 0): this {
    this.#usedBytes = mark;
    return this;
  }

  get mark(): number {
    return this.#usedBytes;
  }

  /** The address of room that may hold anything. Views that were taken before become empty if the memory grows. */
  reserve(byteCount: number): number {
    const { exports, start } = this.#loaded;
    const address = start + this.#usedBytes;
    const end = address + Math.ceil(byteCount / ALIGNMENT) * ALIGNMENT;
    if (end > MAX_BYTES)
      throw new UserError(
        say`This needs more than 2 GB of memory in one piece. Use fewer sessions or features.`,
      );
    const lacking = end - exports.memory.buffer.byteLength;
    if (lacking > 0) exports.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    this.#usedBytes = end - start;
    return address;
  }

  /** The address of a copy. */
  put(values: Values): number {
    const address = this.reserve(values.byteLength);
    this.view(Uint8Array, address, values.byteLength).set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    );
    return address;
  }

  view<View>(
    Type: new (buffer: ArrayBuffer, address: number, length: number) => View,
    address: number,
    length: number,
  ): View {
    return new Type(this.#loaded.exports.memory.buffer, address, length);
  }
}
