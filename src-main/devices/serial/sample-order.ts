import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import type { SampleSink } from '../driver.ts';
import { PacketOrder, type PacketStream } from '../packet-order.ts';

export interface CountedSample {
  counter: number;
  valuesUv: number[];
}

/** `PacketOrder` for one sample a packet. What one read of the port brings is delivered as one block. */
export class SampleOrder {
  readonly #order: PacketOrder;
  readonly #sink: Pick<SampleSink, 'samples' | 'lost'>;
  #ready: Float32Array[] = [];
  #restartReason: string | undefined;

  constructor(stream: Omit<PacketStream, 'samplesPerPacket'>, sink: Pick<SampleSink, 'samples' | 'lost'>) {
    this.#sink = sink;
    this.#order = new PacketOrder(
      { ...stream, samplesPerPacket: 1, isInOrder: true },
      {
        samples: ([row]) => {
          this.#restartReason = undefined;
          this.#ready.push(row);
        },
        lost: (sampleCount, reason) => {
          this.#deliver();
          sink.lost(sampleCount, this.#restartReason ?? reason);
        },
      },
    );
  }

  add(samples: CountedSample[], atMs: number): void {
    // PacketOrder does not look into a block, so a sample goes through it as one row.
    for (const { counter, valuesUv } of samples)
      this.#order.add(counter, [Float32Array.from(valuesUv)], atMs);
    this.#deliver();
  }

  get held(): SampleBlock[] {
    return this.#order.held.map(([row]) => Array.from(row, (value) => Float32Array.of(value)));
  }

  get timedLossCount(): number {
    return this.#order.timedLossCount;
  }

  /** Delivers what is held. The time until the next sample is then lost, for `reason`. */
  restart(reason?: string): void {
    this.#order.restart();
    this.#deliver();
    this.#restartReason = reason;
  }

  #deliver(): void {
    const rows = this.#ready;
    if (rows.length === 0) return;
    this.#ready = [];
    this.#sink.samples(Array.from(rows[0], (_, channel) => Float32Array.from(rows, (row) => row[channel])));
  }
}
