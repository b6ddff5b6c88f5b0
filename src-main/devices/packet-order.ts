import { say, stock, type Words } from '../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../src-shared/signal/signal.ts';
import { ClockFit } from './clock-fit.ts';
import type { SampleSink } from './driver.ts';
import { hostNowMs } from './host-clock.ts';

export interface PacketStream {
  sampleRateHz: number;
  samplesPerPacket: number;
  /** The number of values that the packet counter takes before it wraps. */
  counterCycle: number;
  /** The link neither repeats nor reorders packets, so an untimely 0 can be a counter that starts afresh. */
  isInOrder?: boolean;
  /** In place of `UNEXPLAINED_MS`. */
  unexplainedMs?: number;
}

interface Packet {
  counter: number;
  block: SampleBlock;
  atMs: number;
}

export const PACKETS_LOST = stock('Packets were lost');
const COUNTS_AGAIN = say`The headset began to count again`;

/** A missing packet is given up once this many later ones have come. */
const REORDER_PACKETS = 3;
/** Time that no counter explains becomes a gap from here on. Less could be the link's own delay. */
const UNEXPLAINED_MS = 1000;
/** The same where the counter has jumped to 0. */
const UNEXPLAINED_AT_ZERO_MS = 100;
/** A backlog shows within this time, by arriving faster than it was measured. */
const SETTLE_MS = 300;
const MAX_HOLD_MS = 5000;
const MAX_HELD_PACKETS = 20_000;

/**
 * Puts counted packets in order and finds what was lost. The counter gives a loss exactly, but only up to its cycle;
 * elapsed time gives the whole cycles. A late packet is no loss if those behind it catch up, so late ones are held
 * until that is known.
 */
export class PacketOrder {
  readonly #stream: PacketStream;
  readonly #sink: Pick<SampleSink, 'samples' | 'lost'>;
  readonly #clock: ClockFit;
  readonly #packetMs: number;
  readonly #lateFromMs: number;
  readonly #unexplainedMs: number;
  /** The packets delivered or lost so far, and the counter of the next. */
  #position = 0;
  #nextCounter: number | null = null;
  /** Packets that came before their turn, by position, with the number of their arrival. */
  readonly #early = new Map<number, Packet & { arrival: number }>();
  #arrivalCount = 0;
  #held: Packet[] = [];
  /** Of the newest held packet, going by the counters alone. */
  #heldPosition = 0;
  #leastLateMs = 0;
  #decideAtMs = 0;
  /** Whether the first held packet has jumped to 0. */
  #isHeldAtZero = false;
  /** The packets that only elapsed time has shown to be lost. */
  timedLossCount = 0;

  constructor(stream: PacketStream, sink: Pick<SampleSink, 'samples' | 'lost'>) {
    this.#stream = stream;
    this.#sink = sink;
    this.#clock = new ClockFit(stream.sampleRateHz / stream.samplesPerPacket);
    this.#packetMs = (1000 * stream.samplesPerPacket) / stream.sampleRateHz;
    this.#unexplainedMs = stream.unexplainedMs ?? UNEXPLAINED_MS;
    this.#lateFromMs = Math.min(this.#unexplainedMs, (stream.counterCycle * this.#packetMs) / 2);
  }

  add(counter: number, block: SampleBlock, atMs = hostNowMs()): void {
    const packet = { counter, block, atMs };
    if (this.#nextCounter === null) this.#resync(packet, PACKETS_LOST);
    if (this.#held.length > 0) return this.#hold(packet);
    const lateMs = this.#lateMs(this.#position + this.#stepsAhead(counter), atMs);
    this.#isHeldAtZero = this.#stream.isInOrder === true && counter === 0 && this.#stepsTo(0) !== 0;
    if (lateMs < this.#heldFromMs) return this.#place(packet);
    this.#held = [packet];
    this.#heldPosition = this.#position + this.#stepsTo(counter);
    this.#leastLateMs = lateMs;
    this.#decideAtMs = atMs + SETTLE_MS;
  }

  get held(): SampleBlock[] {
    return this.#held.map(({ block }) => block);
  }

  get #heldFromMs(): number {
    return this.#isHeldAtZero ? UNEXPLAINED_AT_ZERO_MS : this.#lateFromMs;
  }

  /** For when the device starts its counter afresh. The time between is then all that measures the gap. */
  restart(): void {
    this.#release(this.#held.length > 0 ? this.#leastLateMs : 0);
    while (this.#early.size > 0) this.#giveUpWaiting();
    this.#nextCounter = null;
  }

  /** From one counter to another, in packets; slightly negative for one whose turn has passed. */
  #stepsTo(counter: number, from = this.#nextCounter!): number {
    const { counterCycle } = this.#stream;
    const back = Math.min(2 * REORDER_PACKETS, counterCycle >> 2);
    return ((counter - from + back + counterCycle) % counterCycle) - back;
  }

  /** As `#stepsTo`, but one that follows a waiting packet is ahead, even if by nearly a whole cycle. */
  #stepsAhead(counter: number): number {
    const steps = this.#stepsTo(counter);
    const wrapped = steps + this.#stream.counterCycle;
    return steps < 0 && this.#early.has(this.#position + wrapped - 1) ? wrapped : steps;
  }

  #lateMs(position: number, atMs: number): number {
    return this.#clock.isEmpty ? 0 : (this.#clock.sampleAt(atMs) - position - 1) * this.#packetMs;
  }

  #hold(packet: Packet): void {
    this.#heldPosition += this.#stepsTo(packet.counter, this.#held.at(-1)!.counter);
    this.#held.push(packet);
    const lateMs = this.#lateMs(this.#heldPosition, packet.atMs);
    if (lateMs < this.#heldFromMs) return this.#release(0);
    if (lateMs < this.#leastLateMs - SETTLE_MS / 5) {
      this.#leastLateMs = lateMs;
      this.#decideAtMs = Math.min(packet.atMs + SETTLE_MS, this.#held[0].atMs + MAX_HOLD_MS);
    }
    const isOverdue = packet.atMs >= this.#decideAtMs || this.#held.length > MAX_HELD_PACKETS;
    if (isOverdue) this.#release(Math.min(lateMs, this.#leastLateMs));
  }

  /** Delivers the held packets, with `lateMs` more of loss than their counters show. */
  #release(lateMs: number): void {
    const held = this.#held;
    this.#held = [];
    const { counterCycle } = this.#stream;
    const toleranceMs = this.#isHeldAtZero ? UNEXPLAINED_AT_ZERO_MS : this.#unexplainedMs;
    const cycleCount = Math.round(lateMs / this.#packetMs / counterCycle);
    const isExplained = Math.abs(lateMs - cycleCount * counterCycle * this.#packetMs) < toleranceMs;
    const extra = isExplained ? cycleCount * counterCycle : Math.round(lateMs / this.#packetMs);
    // A buffer that overflowed gives its backlog first, so the loss lies where the counter jumps.
    const jumps = this.#isHeldAtZero
      ? 0
      : held.findIndex(
          ({ counter }, index) =>
            this.#stepsTo(counter, held[index - 1]?.counter ?? this.#nextCounter! - 1) > REORDER_PACKETS,
        );
    held.forEach((packet, index) => {
      if (extra > 0 && index === Math.max(0, jumps)) {
        while (this.#early.size > 0) this.#giveUpWaiting();
        this.timedLossCount += extra;
        this.#lose(
          extra + this.#stepsTo(packet.counter),
          this.#isHeldAtZero && !isExplained ? COUNTS_AGAIN : PACKETS_LOST,
        );
        this.#nextCounter = packet.counter;
        if (!isExplained) this.#clock.restart();
      }
      this.#place(packet);
    });
  }

  #place(packet: Packet): void {
    if (this.#stream.isInOrder && packet.counter === 0 && this.#stepsAhead(0) < 0)
      this.#resync(packet, COUNTS_AGAIN);
    const steps = this.#stepsAhead(packet.counter);
    const arrival = ++this.#arrivalCount;
    if (steps < 0) return;
    this.#early.set(this.#position + steps, { ...packet, arrival });
    // A packet that its followers never join had a corrupt counter.
    for (const [position, other] of this.#early)
      if (arrival - other.arrival > 2 * REORDER_PACKETS) this.#early.delete(position);
    this.#deliver();
    if (this.#early.size > REORDER_PACKETS) this.#giveUpWaiting();
  }

  #deliver(): void {
    for (let packet; (packet = this.#early.get(this.#position));) {
      this.#early.delete(this.#position++);
      this.#nextCounter = (packet.counter + 1) % this.#stream.counterCycle;
      this.#clock.add(this.#position, packet.atMs);
      this.#sink.samples(packet.block);
    }
  }

  #giveUpWaiting(): void {
    const position = Math.min(...this.#early.keys());
    const packet = this.#early.get(position)!;
    // A counter that claims more loss than there was time for has started afresh.
    const toleranceMs =
      this.#stream.isInOrder && packet.counter === 0 ? UNEXPLAINED_AT_ZERO_MS : UNEXPLAINED_MS;
    if (this.#lateMs(position, packet.atMs) > -toleranceMs)
      this.#lose(position - this.#position, PACKETS_LOST);
    else {
      const waiting = [...this.#early];
      this.#early.clear();
      this.#resync(packet, COUNTS_AGAIN);
      for (const [at, other] of waiting) this.#early.set(at - position + this.#position, other);
    }
    this.#deliver();
  }

  #resync({ counter, atMs }: Packet, reason: Words): void {
    if (!this.#clock.isEmpty)
      this.#lose(Math.round(this.#lateMs(this.#position, atMs) / this.#packetMs), reason);
    this.#clock.restart();
    this.#nextCounter = counter;
  }

  #lose(packetCount: number, reason: Words): void {
    this.#position += Math.max(0, packetCount);
    this.#sink.lost(Math.max(0, packetCount) * this.#stream.samplesPerPacket, reason);
  }
}
