// A connection to some services of one device.
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { within } from '../wait.ts';
import type { Characteristic, Peripheral } from './noble.ts';
import type { Advertiser, Radio } from './radio.ts';

const DISCONNECT_MS = 1000;

async function hangUp(peripheral: Peripheral): Promise<void> {
  if (peripheral.state === 'connecting') {
    try {
      return peripheral.cancelConnect();
    } catch {
      // @abandonware's bindings for macOS and Windows lack it. There, disconnecting ends an attempt.
    }
  } else if (peripheral.state !== 'connected') return;
  await within(DISCONNECT_MS, peripheral.disconnectAsync());
}

/** Every call is answered within `answerMs`, or fails with a `UserError`. */
export class Link {
  /** Aborted, with a `UserError`, when the link breaks or is closed. */
  readonly ended: AbortSignal;
  readonly #ending = new AbortController();
  readonly #radio: Radio;
  readonly #device: Advertiser;
  readonly #answerMs: number;
  readonly #characteristics = new Map<string, Characteristic>();
  #closing: Promise<void> | undefined;

  /** It takes over the radio, and releases it on closing. */
  constructor(radio: Radio, device: Advertiser, answerMs: number) {
    this.#radio = radio;
    this.#device = device;
    this.#answerMs = answerMs;
    this.ended = this.#ending.signal;
    radio.lost.addEventListener('abort', () => this.#break(radio.lost.reason));
  }

  async connect(serviceUuids: string[], signal: AbortSignal): Promise<void> {
    const { name, peripheral } = this.#device;
    if (peripheral.state === 'connected' || peripheral.state === 'connecting') {
      // Another link owns that connection, so closing this one must not disconnect it.
      this.#closing = Promise.resolve(this.#radio.release());
      throw new UserError(say`${name} is already in use. Disconnect it first.`);
    }
    await this.#ask(peripheral.connectAsync(), signal);
    peripheral.on('disconnect', this.#onDisconnect);
    const services = await this.#ask(peripheral.discoverServicesAsync(serviceUuids), signal);
    for (const service of services.filter(({ uuid }) => serviceUuids.includes(uuid)))
      for (const each of await this.#ask(service.discoverCharacteristicsAsync([]), signal))
        this.#characteristics.set(each.uuid, each);
  }

  has(uuid: string): boolean {
    return this.#characteristics.has(uuid);
  }

  async subscribe(uuid: string, onData: (bytes: Buffer) => void, signal: AbortSignal): Promise<void> {
    const characteristic = this.#characteristics.get(uuid)!;
    characteristic.on('data', (bytes: unknown) => {
      // A read that failed comes as null.
      if (!this.ended.aborted && Buffer.isBuffer(bytes)) onData(bytes);
    });
    await this.#ask(characteristic.subscribeAsync(), signal);
  }

  /** Without response. */
  async write(uuid: string, bytes: Buffer, signal = this.ended): Promise<void> {
    this.ended.throwIfAborted();
    await this.#ask(this.#characteristics.get(uuid)!.writeAsync(bytes, true), signal);
  }

  /** A write with response. */
  async request(uuid: string, bytes: Buffer, signal = this.ended): Promise<void> {
    this.ended.throwIfAborted();
    await this.#ask(this.#characteristics.get(uuid)!.writeAsync(bytes, false), signal);
  }

  read(uuid: string, signal: AbortSignal): Promise<Buffer | null> {
    return this.#ask(this.#characteristics.get(uuid)!.readAsync(), signal);
  }

  /** Safe more than once, and never rejects. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    const { name, peripheral } = this.#device;
    peripheral.off('disconnect', this.#onDisconnect);
    for (const characteristic of this.#characteristics.values()) characteristic.removeAllListeners('data');
    // Out of noble's own call, which may be what broke the link.
    await Promise.resolve();
    this.#ending.abort(new UserError(say`The connection to ${name} was closed.`));
    await hangUp(peripheral).catch(() => {});
    this.#radio.release();
  }

  readonly #onDisconnect = (): void =>
    this.#break(
      new UserError(
        say`The Bluetooth connection to ${this.#device.name} broke. Make sure that it is switched on, charged and near the computer.`,
      ),
    );

  #break(reason: unknown): void {
    this.#ending.abort(reason);
    void this.close();
  }

  async #ask<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
    try {
      const boxed = work.then((value) => ({ value }));
      const answer = await within(this.#answerMs, boxed, AbortSignal.any([signal, this.ended]));
      if (!answer) throw new Error('no answer');
      return answer.value;
    } catch (error) {
      if (error instanceof UserError) throw error;
      throw new UserError(
        say`Could not talk to ${this.#device.name} (${messageOf(error)}). Close any other app that uses it, switch it off and on again, and bring it near the computer.`,
      );
    }
  }
}
