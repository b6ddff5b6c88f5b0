import type { CountedSample, SampleOrder } from '../serial/sample-order.ts';
import { type Reading, SAMPLE_RATE_HZ, UV_PER_COUNT } from './packets.ts';

/** 24 days, so that no loss is taken for whole cycles. */
const COUNTER_CYCLE = 2 ** 30;
/** Elapsed time shows losses from a little under a second, so that none falls between it and the summaries. */
export const STREAM = { sampleRateHz: SAMPLE_RATE_HZ, counterCycle: COUNTER_CYCLE, unexplainedMs: 850 };

const RAW_PACKET_BYTES = 8;
const SUMMARY_PACKET_BYTES = 36;
const OFF_SKIN = 200;
/** How far from a whole number of seconds apart two summaries may arrive. */
const JITTER_MS = 150;
/** A whole second is missing also when a summary is that late. */
const MAX_SHORTFALL = SAMPLE_RATE_HZ - 1;

function samplesIn(byteCount: number): number {
  const holdsSummary =
    byteCount >= SUMMARY_PACKET_BYTES && (byteCount - SUMMARY_PACKET_BYTES) % RAW_PACKET_BYTES === 0;
  return Math.round((byteCount - (holdsSummary ? SUMMARY_PACKET_BYTES : 0)) / RAW_PACKET_BYTES);
}

/** The counter that the headset lacks. It passes over samples that were corrupt or are known to be missing. */
export class SampleCounter {
  #position = 0;
  #lastSummary: { position: number; atMs: number; timedLossCount: number } | null = null;

  /** Numbers the samples among `readings`, and adds them to `order`. */
  count(readings: Reading[], atMs: number, order: Pick<SampleOrder, 'add' | 'timedLossCount'>): void {
    const samples: CountedSample[] = [];
    for (const reading of readings) {
      if (reading.kind === 'raw')
        samples.push({ counter: this.#position++ % COUNTER_CYCLE, valuesUv: [reading.count * UV_PER_COUNT] });
      else if (reading.kind === 'corrupt') this.#position += samplesIn(reading.byteCount);
      else if (reading.kind === 'summary') {
        // The chip begins its second afresh when it finds the skin again, so a second off the skin proves nothing.
        const isOnSkin = reading.poorSignal < OFF_SKIN;
        order.add(samples.splice(0), atMs);
        const { timedLossCount } = order;
        // A loss that elapsed time has shown already must not be counted twice.
        if (isOnSkin && timedLossCount === this.#lastSummary?.timedLossCount)
          this.#position += this.#shortfall(atMs);
        this.#lastSummary = isOnSkin ? { position: this.#position, atMs, timedLossCount } : null;
      }
    }
    order.add(samples, atMs);
  }

  /**
   * Summaries are 512 samples apart. Fewer is a loss only if the whole time has passed too. Where in that time it
   * fell is unknown, so the gap goes at the summary, and what follows is in its place again.
   */
  #shortfall(atMs: number): number {
    if (!this.#lastSummary) return 0;
    const elapsedMs = atMs - this.#lastSummary.atMs;
    const seconds = Math.round(elapsedMs / 1000);
    const missing = seconds * SAMPLE_RATE_HZ - (this.#position - this.#lastSummary.position);
    return Math.abs(elapsedMs - 1000 * seconds) <= JITTER_MS && missing > 0 && missing <= MAX_SHORTFALL
      ? missing
      : 0;
  }
}
