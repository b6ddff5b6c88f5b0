import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { SerialLink } from '../serial/link.ts';
import type { CountedSample } from '../serial/sample-order.ts';
import { DaisyParser, PacketParser } from './packets.ts';

const INPUT_CODES = '12345678QWERTYUI';
/** Version 1 of the firmware needs over 10 ms between characters. */
const V1_CHARACTER_MS = 15;
/** For a command to cross the radio link. */
const RADIO_MS = 60;
const KEPT_REPLY_LENGTH = 2048;
const FAILURE = /(?:failure|timeout processing)[ -#%-~\s]*(?=\$\$\$)/i;
const BANNER = /OpenBCI[^$]*\$\$\$/;

export const STOP = Buffer.from('s');

export function readBanner(banner: string): { hasDaisy: boolean; isV1: boolean } {
  return { hasDaisy: banner.includes('On Daisy'), isV1: !banner.includes('Firmware:') };
}

function refusal(text: string): UserError {
  if (/failed to poll|communications timeout|system is down/i.test(text))
    return new UserError(
      say`The dongle cannot reach the Cyton. Set the board’s switch to PC, check its battery and bring it nearer. If that does not help, put both on one radio channel with the OpenBCI GUI.`,
    );
  return new UserError(
    say`The Cyton refused a command ("${text.replace(/\s+/g, ' ').trim().slice(0, 120)}"). Switch the board off, plug the dongle in again, switch the board on, and connect again.`,
  );
}

/** The commands of a Cyton, one at a time. */
export class Board {
  hasDaisy = false;
  readonly #link: SerialLink;
  readonly #replyMs: number;
  #isV1 = false;

  constructor(link: SerialLink, replyMs: number) {
    this.#link = link;
    this.#replyMs = replyMs;
  }

  /** Leaves the board silent, at its default gain and with no test current, whatever it was doing. */
  async reset(): Promise<void> {
    await this.stop();
    await this.#link.pause(RADIO_MS);
    const { hasDaisy, isV1 } = readBanner(await this.#ask('v', BANNER));
    this.hasDaisy = hasDaisy;
    this.#isV1 = isV1;
    await this.#ask('d', /\$\$\$/);
  }

  /** An open input would otherwise feed its noise to the bias electrode. */
  async powerDown(inputs: number[]): Promise<void> {
    for (const input of inputs) await this.#set(`x${INPUT_CODES[input]}160000X`);
  }

  /** Between its own two pins, and apart from the reference and the bias of the EEG. */
  async makeBipolar(inputs: number[]): Promise<void> {
    for (const input of inputs) await this.#set(`x${INPUT_CODES[input]}060000X`);
  }

  /** On the N pin, where EEG electrodes go. The board must be stopped. */
  setTestCurrent(input: number, isOn: boolean): Promise<void> {
    return this.#set(`z${INPUT_CODES[input]}0${Number(isOn)}Z`);
  }

  /** For the bytes that follow one `start`. */
  newParser(): { push(chunk: Buffer): CountedSample[] } {
    return this.hasDaisy ? new DaisyParser() : new PacketParser();
  }

  /** The counter begins again at 0. */
  start(): Promise<void> {
    return this.#link.write(Buffer.from('b'));
  }

  stop(): Promise<void> {
    return this.#link.write(STOP);
  }

  async #set(command: string): Promise<void> {
    if (!this.#isV1) return void (await this.#ask(command, /Success[^$]*\$\$\$/));
    // What version 1 answers is not documented, so time has to do.
    for (const character of command) {
      await this.#link.pause(V1_CHARACTER_MS);
      await this.#link.write(Buffer.from(character));
    }
    await this.#link.pause(RADIO_MS);
  }

  /** Packets that were still on their way may come before the reply. */
  async #ask(command: string, expected: RegExp): Promise<string> {
    let heard = '';
    const [reply] = await Promise.all([
      this.#link.until(this.#replyMs, (bytes) => {
        heard = heard.slice(-KEPT_REPLY_LENGTH) + bytes.toString('latin1');
        return (FAILURE.exec(heard) ?? expected.exec(heard))?.[0];
      }),
      this.#link.write(Buffer.from(command)),
    ]);
    if (reply === undefined)
      throw new UserError(
        say`No Cyton answers on ${this.#link.path}. Check that this is the dongle’s port, that the dongle’s switch is at GPIO 6, and that the board’s is at PC.`,
      );
    if (FAILURE.test(heard)) throw refusal(reply);
    return reply;
  }
}
