import type { LiveSamples } from '../../src-shared/api/types.ts';
import { emptyBlock, type SampleBlock, type Span } from '../../src-shared/signal/signal.ts';

let lastId = 0;

/** The newest samples of the headset, for the live plots alone. */
export class LiveBuffer {
  /** Changes when what it held no longer holds. */
  id = ++lastId;
  /** The sample after the newest. */
  endSample = 0;
  readonly #ring: SampleBlock;
  readonly #capacity: number;

  constructor(channelCount: number, capacitySamples: number) {
    this.#capacity = capacitySamples;
    this.#ring = emptyBlock(channelCount, capacitySamples);
  }

  add({ startSample, block }: LiveSamples): void {
    if (block.length !== this.#ring.length) return;
    const endSample = startSample + block[0].length;
    // After a jump back the clock is a new one, and nothing older belongs to it.
    const known = startSample < this.endSample ? 0 : this.endSample;
    if (known === 0) this.id = ++lastId;
    this.#ring.forEach((ring, channel) => {
      for (
        let sample = Math.max(Math.min(known, startSample), endSample - this.#capacity);
        sample < endSample;
        sample++
      )
        ring[sample % this.#capacity] = sample < startSample ? NaN : block[channel][sample - startSample];
    });
    this.endSample = endSample;
  }

  /** Exactly `span`, with NaN wherever nothing is held. */
  read({ startSample, sampleCount }: Span): SampleBlock {
    const block = emptyBlock(this.#ring.length, sampleCount);
    const from = Math.max(0, startSample, this.endSample - this.#capacity);
    const to = Math.min(startSample + sampleCount, this.endSample);
    for (let sample = from, count = 0; sample < to; sample += count) {
      const at = sample % this.#capacity;
      count = Math.min(to - sample, this.#capacity - at);
      this.#ring.forEach((ring, channel) =>
        block[channel].set(ring.subarray(at, at + count), sample - startSample),
      );
    }
    return block;
  }
}
