// Sensors that send a figure now and then, without a counter or a time. These lay them on an even clock.
import { sum } from '../../src-shared/numbers.ts';
import { INTERVALS_RATE_HZ, type StreamHeader } from '../../src-shared/signal/stream.ts';
import type { SideSink } from './driver.ts';
import { PACKETS_LOST } from './packet-order.ts';

const LATE_MARGIN_SEC = 0.35;
/** Straps speak about once a second. */
const MISSED_PACKET_MS = 1600;
const MAX_INTERVAL_MS = 5000;
/** No crystal is this far off. */
const MAX_DRIFT = 0.001;

/** A lost packet shows only when the sum of the intervals falls behind the clock. */
export class IntervalFeed {
  readonly #sink: SideSink;
  #beatSec = 0;
  #count = 0;
  #leastLagSec = Infinity;
  #heardMs = Infinity;

  constructor(sink: SideSink) {
    this.#sink = sink;
  }

  /** Also for a packet without any. */
  add(all: readonly number[], atMs: number): void {
    const silentMs = atMs - this.#heardMs;
    this.#heardMs = atMs;
    const intervalsMs = all.filter((ms) => ms > 2000 / INTERVALS_RATE_HZ && ms <= MAX_INTERVAL_MS);
    if (intervalsMs.length === 0) return;
    const [totalSec, oneSec] = [sum(intervalsMs) / 1000, Math.max(...intervalsMs) / 1000];
    // The last beat can be up to one interval old when it is sent.
    const lateSec = atMs / 1000 - this.#beatSec - totalSec - this.#leastLagSec;
    if (lateSec > oneSec + LATE_MARGIN_SEC || (silentMs > MISSED_PACKET_MS && lateSec > oneSec / 2)) {
      const lostCount = Math.round(Math.max(1, Math.floor(lateSec / oneSec)) * oneSec * INTERVALS_RATE_HZ);
      this.#sink.lost(lostCount, PACKETS_LOST);
      this.#count += lostCount;
      this.#beatSec += lostCount / INTERVALS_RATE_HZ;
    }
    const places = intervalsMs.map(
      (ms) => Math.round((this.#beatSec += ms / 1000) * INTERVALS_RATE_HZ) - this.#count,
    );
    const values = new Float32Array(places.at(-1)! + 1);
    places.forEach((place, at) => (values[place] = intervalsMs[at]));
    this.#count += values.length;
    this.#leastLagSec = Math.min(this.#leastLagSec + MAX_DRIFT * totalSec, atMs / 1000 - this.#beatSec);
    this.#sink.samples([values], atMs);
  }
}

export const rateHeader = (source: string): StreamHeader => ({
  kind: 'rate',
  channels: ['HR'],
  unit: 'bpm',
  sampleRateHz: 1,
  source,
});

const MAX_HELD_SEC = 3;

/** Gives the function that takes each rate. One that is not above 0 is missing. */
export function rateFeed(sink: SideSink): (bpm: number, atMs: number) => void {
  let firstMs: number | undefined;
  let count = 0;
  return (bpm, atMs) => {
    const dueCount = Math.round((atMs - (firstMs ??= atMs)) / 1000) + 1 - count;
    if (dueCount <= 0) return;
    count += dueCount;
    if (dueCount > MAX_HELD_SEC) sink.lost(dueCount - 1, PACKETS_LOST);
    sink.samples([new Float32Array(dueCount > MAX_HELD_SEC ? 1 : dueCount).fill(bpm > 0 ? bpm : NaN)], atMs);
  };
}
