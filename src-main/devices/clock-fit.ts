import { clamp, sum } from '../../src-shared/numbers.ts';

interface Point {
  sample: number;
  atMs: number;
}

/** Longer than any burst, so that each bin holds a packet that came straight through. */
const BIN_MS = 1000;
const RATE_BIN_COUNT = 60;
const LEAST_RATE_BIN_COUNT = 4;
const OFFSET_BIN_COUNT = 3;
/** No crystal is this far off. A steeper fit is a fault in the link, or a source played fast. */
const MAX_DRIFT = 0.02;

/**
 * Relates a device's sample count to the host's clock. A packet can arrive late but never early, so the fit follows
 * the earliest arrivals: bursts do not move it, and a device whose clock is off does not slide away from it.
 */
export class ClockFit {
  readonly #nominalMsPerSample: number;
  #msPerSample: number;
  /** The least delayed arrival of each bin, oldest first. */
  #bins: Point[] = [];
  #binEndMs = -Infinity;

  constructor(sampleRateHz: number) {
    this.#nominalMsPerSample = this.#msPerSample = 1000 / sampleRateHz;
  }

  get isEmpty(): boolean {
    return this.#bins.length === 0;
  }

  /** Notes that `sample` samples had come by `atMs`. */
  add(sample: number, atMs: number): void {
    const point = { sample, atMs };
    if (atMs >= this.#binEndMs) {
      this.#fitRate();
      this.#bins = [...this.#bins.slice(-RATE_BIN_COUNT), point];
      this.#binEndMs = atMs + BIN_MS;
    } else if (this.#originMs(point) < this.#originMs(this.#bins.at(-1)!))
      this.#bins[this.#bins.length - 1] = point;
  }

  /** The device's sample count at a time of the host, with its fraction. */
  sampleAt(atMs: number): number {
    let originMs = Infinity;
    for (const point of this.#bins.slice(-OFFSET_BIN_COUNT))
      originMs = Math.min(originMs, this.#originMs(point));
    return (atMs - originMs) / this.#msPerSample;
  }

  /** The host's time at a sample count of the device. */
  msAt(sample: number): number {
    return (sample - this.sampleAt(0)) * this.#msPerSample;
  }

  /** Forgets the arrivals but not the rate, for when the count has jumped by an amount that was only estimated. */
  restart(): void {
    this.#bins = [];
    this.#binEndMs = -Infinity;
  }

  #originMs({ sample, atMs }: Point): number {
    return atMs - sample * this.#msPerSample;
  }

  /** The median slope between bins half the window apart, which a few delayed bins cannot move. */
  #fitRate(): void {
    const bins = this.#bins;
    if (bins.length < LEAST_RATE_BIN_COUNT) return;
    const lag = bins.length >> 1;
    const slopes = bins
      .slice(lag)
      .map((point, index) => (point.atMs - bins[index].atMs) / Math.max(1, point.sample - bins[index].sample))
      .sort((a, b) => a - b);
    const middle = slopes.slice((slopes.length - 1) >> 1, (slopes.length >> 1) + 1);
    const nominal = this.#nominalMsPerSample;
    this.#msPerSample = clamp(
      sum(middle) / middle.length,
      nominal * (1 - MAX_DRIFT),
      nominal * (1 + MAX_DRIFT),
    );
  }
}
