import { say } from '../../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import type { SampleSink } from '../driver.ts';
import { hostNowMs } from '../host-clock.ts';
import { PacketOrder } from '../packet-order.ts';
import type { EegSample } from './columns.ts';

export const FILLED_IN = say`Samples were lost, and Emotiv’s estimates of them were left out`;

const SHORTEST_CYCLE = 128;
const LONGEST_CYCLE = 65536;
/** Less than half of the shortest cycle at 256 Hz, from where a step of the clock would pass for a loss. */
const CLOCK_STEP_MS = 200;
/** More than `PacketOrder` ever holds. */
const MAX_WAITING_COUNT = 2048;

interface Packet {
  counter: number;
  /** Without channels, if Cortex made the sample up. */
  block: SampleBlock;
  atMs: number;
}

/** The cycle of a counter that gets this far: a power of two, or one more, as in the EPOC's 0 to 128. */
function cycleHolding(counter: number): number {
  return Math.max(SHORTEST_CYCLE, 2 ** Math.ceil(Math.log2(counter)), counter + 1);
}

/**
 * Finds the losses among Cortex's samples. Time is taken from its stamps, which no delay on the socket can move.
 * Where the counter wraps differs between headsets, so the cycle grows to fit what is seen.
 */
export class SampleOrder {
  readonly #sampleRateHz: number;
  readonly #sink: Pick<SampleSink, 'samples' | 'lost'>;
  #order: PacketOrder | null = null;
  #cycle = 0;
  #previous: (EegSample & { arrivalMs: number }) | null = null;
  /** The stamps with the steps of the wall clock taken out, and the most that they have led the host's clock. */
  #clockMs = 0;
  #mostLeadMs = -Infinity;
  /** The last packet delivered and those not yet delivered, for a longer cycle to start from. */
  #delivered: Packet | null = null;
  readonly #waiting = new Map<SampleBlock, Packet>();
  #filledInCount = 0;

  constructor(sampleRateHz: number, sink: Pick<SampleSink, 'samples' | 'lost'>) {
    this.#sampleRateHz = sampleRateHz;
    this.#sink = sink;
  }

  add(sample: EegSample, arrivalMs = hostNowMs()): void {
    const counter = sample.counter % LONGEST_CYCLE;
    const isCredible =
      (this.#order === null && counter <= this.#sampleRateHz) ||
      sample.counter - 1 === this.#previous?.counter;
    const atMs = this.#advanceClock(sample, arrivalMs);
    if (counter >= this.#cycle) {
      // One stray counter must not lengthen the cycle, or every wrap after it would be a loss.
      if (!isCredible) return;
      this.#useCycle(cycleHolding(counter));
    }
    const block = sample.valuesUv?.map((value) => Float32Array.of(value)) ?? [];
    if (this.#waiting.size < MAX_WAITING_COUNT) this.#waiting.set(block, { counter, block, atMs });
    this.#order!.add(counter, block, atMs);
  }

  get held(): SampleBlock[] {
    return this.#order?.held.filter((block) => block.length > 0) ?? [];
  }

  /** Delivers what is held, for when nothing more will come. */
  flush(): void {
    this.#order?.restart();
    this.#reportFilledIn();
  }

  /** A stamp that runs backwards, or ahead of time itself, shows that the computer's clock was set. */
  #advanceClock(sample: EegSample, arrivalMs: number): number {
    if (this.#previous) {
      const stepMs = sample.timeMs - this.#previous.timeMs;
      const wasSet =
        stepMs < -CLOCK_STEP_MS || this.#clockMs + stepMs - arrivalMs > this.#mostLeadMs + CLOCK_STEP_MS;
      this.#clockMs += wasSet ? arrivalMs - this.#previous.arrivalMs : stepMs;
    }
    this.#mostLeadMs = Math.max(this.#mostLeadMs, this.#clockMs - arrivalMs);
    this.#previous = { ...sample, arrivalMs };
    return this.#clockMs;
  }

  #useCycle(counterCycle: number): void {
    this.#cycle = counterCycle;
    this.#order = new PacketOrder(
      { sampleRateHz: this.#sampleRateHz, samplesPerPacket: 1, counterCycle },
      {
        samples: (block) => this.#deliver(block),
        lost: (sampleCount, reason) => {
          this.#reportFilledIn();
          this.#sink.lost(sampleCount, reason);
        },
      },
    );
    for (const packet of [this.#delivered, ...this.#waiting.values()])
      if (packet) this.#order.add(packet.counter, packet.block, packet.atMs);
  }

  #deliver(block: SampleBlock): void {
    if (block === this.#delivered?.block) return;
    this.#delivered = this.#waiting.get(block) ?? null;
    this.#waiting.delete(block);
    // What is older than a delivered packet was a repeat or a stray, and will never follow.
    for (const other of this.#waiting.values())
      if (other.atMs < (this.#delivered?.atMs ?? Infinity)) this.#waiting.delete(other.block);
    if (block.length === 0) this.#filledInCount++;
    else {
      this.#reportFilledIn();
      this.#sink.samples(block);
    }
  }

  /** A run of them is one gap. */
  #reportFilledIn(): void {
    if (this.#filledInCount > 0) this.#sink.lost(this.#filledInCount, FILLED_IN);
    this.#filledInCount = 0;
  }
}
