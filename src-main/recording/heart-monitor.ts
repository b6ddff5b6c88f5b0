import type { Health } from '../../src-shared/api/types.ts';
import { isOfHeart } from '../../src-shared/heart/beats.ts';
import { bodyOf, measuresOver, type Body } from '../../src-shared/heart/measures.ts';
import { intervalsOf } from '../../src-shared/heart/peaks.ts';
import { sum } from '../../src-shared/numbers.ts';
import { emptyBlock } from '../../src-shared/signal/signal.ts';
import { evenClock, type StreamHeader, type StreamSignal } from '../../src-shared/signal/stream.ts';
import type { Arrival } from './side-streams.ts';

/** Beats are judged in the longer window, which holds the slowest paced breath, and the rate is that of the shorter. */
const KEPT_SEC = 18;
const RATE_SEC = 6;
const RATE_EVERY_SEC = 1;
/** A stream that has been silent for longer says nothing of now. */
const STALE_MS = 4000;
const LEAST_BEATING_SHARE = 0.7;

interface Tail {
  pieces: Pick<Arrival, 'startSample' | 'block'>[];
  heardMs: number;
}

/** The heart rate of the last few seconds, by the same method as for a stored session. */
export class HeartMonitor {
  /** By the session's clock. */
  rates: [sec: number, bpm: number | null][] = [];
  readonly #tails = new Map<StreamHeader, Tail>();

  get health(): Health['heart'] {
    return this.#tails.size > 0 ? { bpm: this.rates.at(-1)?.[1] ?? null } : undefined;
  }

  add({ header, startSample, block }: Arrival): void {
    if (!isOfHeart(header)) return;
    const { pieces = [] } = this.#tails.get(header) ?? {};
    pieces.push({ startSample, block });
    while (pieces[0].startSample < startSample - KEPT_SEC * header.sampleRateHz) pieces.shift();
    this.#tails.set(header, { pieces, heardMs: performance.now() });
  }

  forget(headers: readonly StreamHeader[]): void {
    for (const header of headers) this.#tails.delete(header);
  }

  measure(nowSec: number): void {
    if (this.#tails.size === 0 || nowSec - (this.rates.at(-1)?.[0] ?? -Infinity) < 0.9 * RATE_EVERY_SEC)
      return;
    this.rates.push([nowSec, measuresOver(this.#body(), [{ fromSec: -RATE_SEC, toSec: 0 }]).meanBpm ?? null]);
  }

  /** The highest rate from beat to beat less the lowest, in the last seconds. Null unless beats fill most of them. */
  swingBpm(lastSec: number): number | null {
    const intervalsSec = this.#body().beats.stretches.flatMap((beats) =>
      intervalsOf(beats.filter((sec) => sec >= -lastSec - 1)),
    );
    return sum(intervalsSec) < LEAST_BEATING_SHARE * lastSec
      ? null
      : 60 / Math.min(...intervalsSec) - 60 / Math.max(...intervalsSec);
  }

  /** The recent signal of the heart, with times that count back from now. */
  #body(): Body {
    const signals = [...this.#tails]
      .filter(([, { heardMs }]) => performance.now() - heardMs < STALE_MS)
      .map(([header, { pieces }]): StreamSignal => {
        const [first, last] = [pieces[0].startSample, pieces.at(-1)!];
        const block = emptyBlock(header.channels.length, last.startSample + last.block[0].length - first);
        for (const piece of pieces)
          piece.block.forEach((values, at) => block[at].set(values, piece.startSample - first));
        return {
          header,
          runs: [{ block, ...evenClock(header.sampleRateHz, -block[0].length / header.sampleRateHz) }],
        };
      });
    return bodyOf(signals);
  }
}
