import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { Capture } from '../driver.ts';
import { within } from '../wait.ts';
import { openFailure, portGone } from './failures.ts';
import { loadBinding, type Port } from './library.ts';

/** Opening a Bluetooth port waits for the headset. */
const OPEN_MS = 6000;
const WRITE_MS = 2000;
const CLOSE_MS = 1000;
const READ_BYTES = 16_384;

const ignore = (): undefined => undefined;
const cancelled = (): UserError => new UserError(say`The connection was cancelled.`);

/** An open port. Once it has ended, whatever waits on it rejects with the reason. */
export class SerialLink {
  readonly path: string;
  /** Bytes that come while nobody listens are dropped. */
  onBytes: (bytes: Buffer) => void = ignore;
  readonly #port: Port;
  readonly #capture: Capture | undefined;
  readonly #end = new AbortController();
  #closing: Promise<void> | undefined;
  #lastWrite: Promise<void> = Promise.resolve();

  constructor(path: string, port: Port, capture?: Capture) {
    this.#capture = capture;
    this.path = path;
    this.#port = port;
    // A port that hangs up between two reads gives empty reads, which serialport repeats without end.
    port.poller?.once('disconnect', () => this.#lose());
    void this.#read();
  }

  /** Calls back once, and never before it returns, when the link ends for whatever reason. */
  onEnd(callback: (reason: Error) => void): void {
    const { signal } = this.#end;
    const notify = (): void => callback(signal.reason as Error);
    if (signal.aborted) queueMicrotask(notify);
    else signal.addEventListener('abort', notify);
  }

  write(bytes: Buffer): Promise<void> {
    return this.#operate(() => this.#writeInTurn(bytes));
  }

  setBaudRate(baudRate: number): Promise<void> {
    this.#capture?.('baud', { baudRate });
    return this.#operate(() => this.#port.update({ baudRate }));
  }

  /** Only Linux has the setting, and not for every port. DTR and RTS stay as opening left them. */
  async preferLowLatency(): Promise<void> {
    if (process.platform !== 'linux') return;
    const options = { lowLatency: true, dtr: true, rts: true };
    await this.#operate(() => this.#port.set(options).catch(ignore));
  }

  /** Hands what comes to `take` until it gives a result; undefined if there is none in time. */
  async until<T>(limitMs: number, take: (bytes: Buffer) => T | undefined): Promise<T | undefined> {
    const { promise, resolve } = Promise.withResolvers<T>();
    this.onBytes = (bytes) => {
      const result = take(bytes);
      if (result === undefined) return;
      this.onBytes = ignore;
      resolve(result);
    };
    try {
      return await within(limitMs, promise, this.#end.signal);
    } finally {
      this.onBytes = ignore;
    }
  }

  async pause(ms: number): Promise<void> {
    await this.until(ms, ignore);
  }

  /** Never rejects or hangs. `lastBytes` are sent if the port still takes them. */
  close(reason: Error = cancelled(), lastBytes?: Buffer): Promise<void> {
    this.#closing ??= (async () => {
      if (lastBytes) await within(CLOSE_MS, this.#writeInTurn(lastBytes)).catch(ignore);
      await within(CLOSE_MS, this.#port.close()).catch(ignore);
    })();
    this.#end.abort(reason);
    return this.#closing;
  }

  /** Writes run on a pool of threads, where one could overtake another. */
  #writeInTurn(bytes: Buffer): Promise<void> {
    this.#capture?.('sent', bytes);
    return (this.#lastWrite = this.#lastWrite.then(() => this.#port.write(bytes)));
  }

  #lose(): void {
    // Closing the port wakes its poller, from within close().
    queueMicrotask(() => void this.close(portGone(this.path)));
  }

  async #operate(operation: () => Promise<void>): Promise<void> {
    const { signal } = this.#end;
    signal.throwIfAborted();
    const done = operation().then(() => true, ignore);
    if (!(await within(WRITE_MS, done, signal))) await this.close(portGone(this.path));
    signal.throwIfAborted();
  }

  async #read(): Promise<void> {
    const buffer = Buffer.alloc(READ_BYTES);
    for (;;) {
      const read = await this.#port.read(buffer, 0, READ_BYTES).catch(ignore);
      if (this.#end.signal.aborted) return;
      if (!read?.bytesRead) return this.#lose();
      try {
        const bytes = Buffer.copyBytesFrom(buffer, 0, read.bytesRead);
        this.#capture?.('received', bytes);
        this.onBytes(bytes);
      } catch (error) {
        return this.close(error as Error);
      }
    }
  }
}

async function openPort(path: string, baudRate: number, signal: AbortSignal): Promise<Port> {
  const binding = await loadBinding();
  if (signal.aborted) throw cancelled();
  const opening = binding.open({ path, baudRate });
  try {
    const port = await within(OPEN_MS, opening, signal);
    if (!port) throw new Error('no answer');
    return port;
  } catch (error) {
    opening.then((late) => late.close()).catch(ignore);
    throw signal.aborted ? cancelled() : openFailure(path, error);
  }
}

/** Opens a port for `greet`, and closes it again if that fails or is cancelled. */
export async function connectSerial<T>(
  { path, baudRate, capture }: { path: string; baudRate: number; capture?: Capture },
  signal: AbortSignal,
  greet: (link: SerialLink) => Promise<T>,
): Promise<T> {
  if (path === '')
    throw new UserError(
      say`No port is named. Scan for the headset, or type its port, such as COM3 or /dev/ttyUSB0.`,
    );
  const link = new SerialLink(path, await openPort(path, baudRate, signal), capture);
  const cancel = (): void => void link.close();
  if (signal.aborted) cancel();
  signal.addEventListener('abort', cancel);
  try {
    await link.preferLowLatency();
    return await greet(link);
  } catch (error) {
    await link.close();
    throw error;
  } finally {
    signal.removeEventListener('abort', cancel);
  }
}
