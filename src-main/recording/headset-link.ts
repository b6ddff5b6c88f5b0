import { setTimeout as sleep } from 'node:timers/promises';
import type { Headset, Outage } from '../../src-shared/api/types.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import {
  clause,
  joined,
  keyOfWords,
  say,
  stock,
  styled,
  term,
  type Words,
} from '../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../src-shared/signal/signal.ts';
import type { StreamHeader } from '../../src-shared/signal/stream.ts';
import { ClockFit } from '../devices/clock-fit.ts';
import type { Connection, DeviceReport, Mood, SampleSink } from '../devices/driver.ts';
import { hostNowMs, sleptMs } from '../devices/host-clock.ts';
import { measuredLoss, type Loss } from './measured-gap.ts';
import { SideStreams, type Arrival } from './side-streams.ts';

export type Opener = (signal: AbortSignal) => Promise<Connection>;

export interface LinkListener {
  samples(block: SampleBlock): void;
  /** Losses in a row come as one, just before the samples that end them. */
  lost(loss: Loss): void;
  stream(arrival: Arrival): void;
  report(report: DeviceReport): void;
  exhausted(): void;
  /** An outage has begun, changed or ended. */
  outageChanged(): void;
}

export const SILENCE_MS = 2000;
/** A link that is only out of range comes back by itself, and its counter then gives the loss exactly. */
const REOPEN_AFTER_MS = 5000;
/** Some headsets take this long from the start command to their first packet. */
const START_GRACE_MS = 2000;
const WATCH_EVERY_MS = 100;
const RETRY_MS = 1000;

export const NO_SIGNAL = say`No signal from the headset`;

/** A session goes on only with the signal that it began with. */
export function checkSameSignal(have: Headset, need: Headset): void {
  const describe = ({ channels, sampleRateHz, dataKind }: Headset): Words =>
    say`${channels.length} ${term(dataKind)} ${channels.length === 1 ? clause`channel` : clause`channels`} at ${sampleRateHz} Hz (${joined(channels, ', ')})`;
  if (keyOfWords(describe(have)) !== keyOfWords(describe(need)))
    throw new UserError(say`This headset gives ${describe(have)}, and the session needs ${describe(need)}.`);
}

/** One unbroken sample clock over a headset that may fall silent, be unplugged and come back. */
export class HeadsetLink {
  readonly headset: Headset;
  outage: Outage | null = null;

  readonly #listener: LinkListener;
  readonly #clock: ClockFit;
  readonly #sides = new SideStreams((arrival) => this.#listener.stream(arrival));
  readonly #watchdog = setInterval(() => this.#watch(), WATCH_EVERY_MS);
  #open: Opener;
  #connection: Connection | null = null;
  #reopening = new AbortController();
  #closing: Promise<unknown> = Promise.resolve();
  /** Samples delivered or lost so far. */
  #position = 0;
  #loss: Loss | null = null;
  /** Set when no counter spans the break, so that only time can measure it. */
  #breakReason: Words | null = null;
  #heardMs = performance.now();
  #watchedMs = performance.now();
  #sleptMs = sleptMs();
  #isMeasuring = false;

  /** It delivers nothing until `attach` or `waitFor` is called. */
  constructor(headset: Headset, open: Opener, listener: LinkListener) {
    this.headset = headset;
    this.#open = open;
    this.#listener = listener;
    this.#clock = new ClockFit(headset.sampleRateHz);
  }

  get canMeasureImpedance(): boolean {
    return this.#connection?.measureImpedance !== undefined;
  }

  get streams(): StreamHeader[] {
    return this.#sides.headers;
  }

  get held(): SampleBlock[] {
    return this.#connection?.held?.() ?? [];
  }

  /** Takes over an open connection, and from then on reopens through `open`. */
  attach(connection: Connection, open = this.#open): void {
    this.#reopening.abort();
    if (this.#connection) this.#drop(NO_SIGNAL);
    this.#open = open;
    this.#connection = connection;
    this.#heardMs = performance.now() + START_GRACE_MS;
    connection.start(this.#sinkFor(connection));
  }

  /** Begins without a connection. The time until there is one is a gap. */
  waitFor(reason: Words): void {
    this.#clock.add(0, hostNowMs());
    this.#breakReason = reason;
    this.#setOutage({ cause: say`Waiting for the headset.`, isFinal: false });
    void this.#reopen();
  }

  /** How far the headset's own count at `atMs` is ahead of what has been delivered. */
  leadSamples(atMs = hostNowMs()): number {
    return this.headset.dataKind === 'measured' ? this.samplesAhead(atMs) : 0;
  }

  /** The same for any source that runs in real time. */
  samplesAhead(atMs: number): number {
    return this.#clock.isEmpty ? 0 : this.#clock.sampleAt(atMs) - this.#position;
  }

  /** The outage so far, for a session that ends before it does. */
  get openLoss(): Loss | null {
    return this.outage && measuredLoss(this.leadSamples(), this.#breakReason ?? NO_SIGNAL);
  }

  imagine(mood: Mood): void {
    this.#connection?.imagine?.(mood);
  }

  rewind(): void {
    this.#loss = null;
    this.#connection?.rewind?.();
  }

  /** For hosts that are told of sleep. No link outlives it. */
  noteSleep(): void {
    this.#sleptMs = sleptMs();
    this.#break(stock('The computer slept'), say`The computer slept.`);
  }

  async measureImpedance(): Promise<Record<string, number>> {
    if (this.outage || this.#isMeasuring || !this.#connection?.measureImpedance)
      throw new UserError(say`This headset cannot measure impedance now.`);
    this.#isMeasuring = true;
    try {
      return await this.#connection.measureImpedance();
    } finally {
      this.#isMeasuring = false;
      this.#heardMs = performance.now() + START_GRACE_MS;
    }
  }

  get isMeasuring(): boolean {
    return this.#isMeasuring;
  }

  async close(): Promise<void> {
    clearInterval(this.#watchdog);
    this.#reopening.abort();
    this.#drop(NO_SIGNAL);
    await this.#closing;
  }

  #sinkFor(connection: Connection): SampleSink {
    const ifCurrent =
      <Args extends unknown[]>(handle: (...args: Args) => void) =>
      (...args: Args): void => {
        if (sleptMs() > this.#sleptMs && connection === this.#connection) this.noteSleep();
        if (connection === this.#connection) handle(...args);
      };
    return {
      samples: ifCurrent((block, lastSampleMs?: number) => this.#take(block, lastSampleMs ?? hostNowMs())),
      lost: ifCurrent((sampleCount, reason) => {
        this.#loss = {
          sampleCount: sampleCount + (this.#loss?.sampleCount ?? 0),
          reason: this.#loss?.reason ?? (this.outage ? NO_SIGNAL : reason),
        };
      }),
      stream: (header, isInStep = false) => {
        const side = this.#sides.open(header, isInStep);
        return {
          lost: ifCurrent(side.lost),
          samples: ifCurrent((block, lastSampleMs?: number) => {
            side.samples(block, lastSampleMs);
            if (connection.isSensor) this.#heard();
          }),
        };
      },
      report: ifCurrent((report) => this.#listener.report(report)),
      exhausted: ifCurrent(() => {
        this.#flushLoss();
        this.#listener.exhausted();
      }),
      failed: ifCurrent((error) => {
        const cause = styled('sentence', messageOf(error));
        if (this.headset.dataKind === 'measured')
          return this.#break(say`The headset was disconnected`, cause);
        // A file that cannot be read would only start again from its beginning.
        this.#drop(NO_SIGNAL);
        this.#setOutage({ cause, isFinal: true });
      }),
    };
  }

  #take(block: SampleBlock, atMs: number): void {
    if (this.#breakReason !== null) {
      const sampleCount = this.#clock.sampleAt(atMs) - this.#position - block[0].length;
      this.#loss = this.#clock.isEmpty ? null : measuredLoss(sampleCount, this.#breakReason);
      this.#breakReason = null;
      this.#clock.restart();
    }
    this.#flushLoss();
    const first = this.#position;
    this.#clock.add((this.#position += block[0].length), atMs);
    this.#sides.keepStep(first / this.headset.sampleRateHz, this.#clock.msAt(first + 1));
    this.#listener.samples(block);
    this.#heard();
  }

  #heard(): void {
    this.#heardMs = performance.now();
    this.#setOutage(null);
  }

  #flushLoss(): void {
    const loss = this.#loss;
    this.#loss = null;
    if (!loss) return;
    this.#position += loss.sampleCount;
    this.#listener.lost(loss);
  }

  #watch(): void {
    const nowMs = performance.now();
    // After a stall of this process, timers run before the packets that waited it out are read.
    const wasStalled = nowMs - this.#watchedMs > 5 * WATCH_EVERY_MS;
    this.#watchedMs = nowMs;
    if (!this.#connection || this.#isMeasuring) return;
    if (sleptMs() > this.#sleptMs) return this.noteSleep();
    if (wasStalled) return;
    // A sensor gets twice as long, because a strap may send only once for each heartbeat.
    const silentMs = (nowMs - this.#heardMs) / (this.#connection.isSensor ? 2 : 1);
    const silence = this.#connection.isSensor
      ? say`The sensor sends nothing.`
      : say`The headset sends nothing.`;
    if (silentMs >= REOPEN_AFTER_MS) this.#break(NO_SIGNAL, silence);
    else if (silentMs >= SILENCE_MS && !this.outage) this.#setOutage({ cause: silence, isFinal: false });
  }

  #break(reason: Words, cause: Words): void {
    if (!this.#connection) return;
    if (this.headset.dataKind === 'measured') {
      this.#drop(reason);
      void this.#reopen();
    } else this.#breakReason = reason;
    this.#setOutage({ cause, isFinal: false });
  }

  #drop(reason: Words): void {
    this.#breakReason ??= reason;
    this.#closing = Promise.allSettled([this.#closing, this.#connection?.close()]).then(() => undefined);
    this.#connection = null;
  }

  async #reopen(): Promise<void> {
    const { signal } = (this.#reopening = new AbortController());
    await this.#closing;
    while (!signal.aborted) {
      let connection: Connection | undefined;
      try {
        connection = await this.#open(signal);
        signal.throwIfAborted();
        checkSameSignal(connection.headset, this.headset);
        this.#sleptMs = sleptMs();
        return this.attach(connection);
      } catch (error) {
        await connection?.close();
        if (!signal.aborted) this.#setOutage({ cause: messageOf(error), isFinal: false });
      }
      await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
    }
  }

  #setOutage(outage: Outage | null): void {
    if (keyOfWords(outage?.cause) === keyOfWords(this.outage?.cause)) return;
    this.outage = outage;
    this.#listener.outageChanged();
  }
}
