import type { LiveSamples } from '../../src-shared/api/types.ts';
import { joinBlocks, type SampleBlock } from '../../src-shared/signal/signal.ts';

/** Gathers the blocks that arrive in one turn of the event loop into one message for the plots. */
export class LiveFeed {
  readonly #send: (samples: LiveSamples) => void;
  #blocks: SampleBlock[] = [];
  #startSample = 0;
  #endSample = 0;

  constructor(send: (samples: LiveSamples) => void) {
    this.#send = send;
  }

  get endSample(): number {
    return this.#endSample;
  }

  add(block: SampleBlock): void {
    if (this.#blocks.push(block) === 1) setImmediate(() => this.flush());
    this.#endSample += block[0].length;
  }

  skip(sampleCount: number): void {
    this.moveTo(this.#endSample + sampleCount);
  }

  moveTo(sample: number): void {
    this.flush();
    this.#startSample = this.#endSample = sample;
  }

  flush(): void {
    if (this.#blocks.length === 0) return;
    const samples = { startSample: this.#startSample, block: joinBlocks(this.#blocks) };
    this.#blocks = [];
    this.#startSample = this.#endSample;
    this.#send(samples);
  }
}
