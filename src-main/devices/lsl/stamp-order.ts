import { say, type Words } from '../../../src-shared/messages/message.ts';
import { clamp } from '../../../src-shared/numbers.ts';

export interface Stamped {
  stampSec: number;
}

export interface StampSink<T> {
  /** An unbroken run, and when its last sample arrived. */
  samples(samples: T[], arrivalMs: number): void;
  lost(sampleCount: number, reason: Words): void;
}

interface Entry<T> {
  sample: T;
  arrivalMs: number;
  /** Its stamp less the time that the samples received before it take at the nominal rate. */
  lagSec: number;
}

const SAMPLES_LOST = say`Samples were lost before they reached Stillwave`;
export const CLOCK_JUMPED = say`The clock of the LSL stream jumped`;

/** No crystal is this far off. */
const MAX_DRIFT = 0.02;
/** A backlog shows within this time, by stamps that fall back. */
const SETTLE_MS = 300;
const MAX_HOLD_MS = 1500;
/** Until this much signal has shown how even the stamps are, only a long loss is believed. */
const LEARN_SEC = 3;
const LEARNING_TOLERANCE_SEC = 0.25;
const MAX_TOLERANCE_SEC = 1;
const JITTER_MEMORY_SEC = 30;
const LONGEST_CHUNK_SEC = 1;
/** How much more the stamps may claim to have lost than there was time for. */
const SLACK_SEC = 2;
/** Stamps that jump this often mean nothing: they may be in milliseconds. */
const MAX_JUMPS = 3;

/**
 * Finds losses in a stream that has time stamps but no counter. A loss raises the lag for good, while jitter, bursts
 * and stamping by chunk raise it only until the next timely sample. So samples after a rise are held until that is
 * known. Only jitter makes the lag fall, which measures how small a rise can be believed.
 */
export class StampOrder<T extends Stamped> {
  readonly #sink: StampSink<T>;
  readonly #periodSec: number;
  /** The most that drift can change the lag by from one sample to the next. */
  readonly #driftSec: number;
  readonly #fade: number;
  #held: Entry<T>[] = [];
  #receivedCount = 0;
  #peakLagSec = -Infinity;
  #jitterSec = 0;

  #last: Entry<T> | undefined;
  /** The lag of a timely sample. */
  #floorSec = Infinity;
  /** How far the floor has drifted over the samples passed on, which gives the true rate. */
  #driftedSec = 0;
  #passedCount = 0;
  /** The time that they took to arrive, losses aside. The first is given a start. */
  #passedSec = 0.05;
  /** Where a chunk's stamps are spaced by the nominal rate, its drift comes as one step at its end. */
  #chunkStepSec = 0;
  #slackSec = SLACK_SEC;
  #jumpCount = 0;

  constructor(rateHz: number, sink: StampSink<T>) {
    this.#sink = sink;
    this.#periodSec = 1 / rateHz;
    this.#driftSec = MAX_DRIFT / rateHz;
    this.#fade = 1 - this.#periodSec / JITTER_MEMORY_SEC;
  }

  /** Call it with no samples too, so that held ones are passed on in time. */
  add(samples: T[], nowMs: number): void {
    for (const sample of samples) this.#receive(sample, nowMs);
    this.#pass(nowMs);
  }

  get held(): T[] {
    return this.#held.map(({ sample }) => sample);
  }

  /** Decides on what is held, for when nothing more will come. */
  flush(): void {
    this.#pass(Infinity);
  }

  #receive(sample: T, arrivalMs: number): void {
    const signalSec = this.#receivedCount++ * this.#periodSec;
    const lagSec = Number.isFinite(sample.stampSec)
      ? sample.stampSec - signalSec
      : ((this.#held.at(-1) ?? this.#last)?.lagSec ?? 0);
    this.#peakLagSec = clamp(this.#peakLagSec - this.#driftSec, lagSec, lagSec + MAX_TOLERANCE_SEC / 2);
    this.#jitterSec = Math.max(this.#jitterSec * this.#fade, this.#peakLagSec - lagSec);
    this.#held.push({ sample, arrivalMs, lagSec });
  }

  /** The largest rise that is not taken for a loss. Slight jitter warns of more, so it counts for much. */
  get #toleranceSec(): number {
    const isLearning = this.#passedCount * this.#periodSec < LEARN_SEC;
    const leastSec = isLearning ? LEARNING_TOLERANCE_SEC : this.#periodSec / 2;
    return Math.max(
      leastSec,
      Math.min(20 * this.#jitterSec, 0.1),
      2 * (this.#jitterSec + this.#chunkStepSec),
    );
  }

  #pass(nowMs: number): void {
    const held = this.#held;
    let [from, index] = [0, 0];
    const deliver = (): void => {
      const run = held.slice(from, index).map(({ sample }) => sample);
      if (run.length > 0) this.#sink.samples(run, held[index - 1].arrivalMs);
      from = index;
    };
    for (; index < held.length; index++) {
      const entry = held[index];
      const riseSec = this.#lastingRiseSec(index, nowMs);
      if (riseSec === null) break;
      const waitedSec = (entry.arrivalMs - (this.#last ?? entry).arrivalMs) / 1000;
      this.#slackSec += waitedSec;
      if (riseSec > 0) {
        deliver();
        this.#lose(riseSec);
      } else this.#passedSec += waitedSec;
      this.#slackSec = Math.min(this.#slackSec, SLACK_SEC);
      const stepSec = entry.lagSec - (this.#last ?? entry).lagSec;
      const isDrift = riseSec === 0 && stepSec <= MAX_DRIFT * LONGEST_CHUNK_SEC;
      this.#chunkStepSec = Math.max(this.#chunkStepSec * this.#fade, isDrift ? stepSec : 0);
      const floorSec = Math.min(entry.lagSec, this.#floorSec + riseSec + this.#driftSec);
      if (this.#last) this.#driftedSec += floorSec - this.#floorSec - riseSec;
      this.#floorSec = floorSec;
      this.#passedCount++;
      this.#last = entry;
    }
    deliver();
    this.#held = held.slice(index);
  }

  /** The time missing before a held sample: 0 for none, null while that is not known. */
  #lastingRiseSec(index: number, nowMs: number): number | null {
    const held = this.#held;
    const { lagSec, arrivalMs } = held[index];
    const toleranceSec = this.#toleranceSec;
    const stepSec = lagSec - (this.#last?.lagSec ?? lagSec);
    if (stepSec <= Math.max(toleranceSec, this.#periodSec) / 2 || this.#jumpCount >= MAX_JUMPS) return 0;

    let [riseSec, settlingSec, fellMs] = [Infinity, Infinity, arrivalMs];
    for (let later = index; later < held.length; later++) {
      riseSec = Math.min(riseSec, held[later].lagSec + (later - index) * this.#driftSec - this.#floorSec);
      if (riseSec <= toleranceSec) return 0;
      if (riseSec < settlingSec - SETTLE_MS / 5000) [settlingSec, fellMs] = [riseSec, held[later].arrivalMs];
    }
    const hasSettled = held.at(-1)!.arrivalMs >= fellMs + SETTLE_MS || nowMs >= arrivalMs + MAX_HOLD_MS;
    return hasSettled ? Math.min(riseSec, stepSec) : null;
  }

  #lose(riseSec: number): void {
    // A source played fast loses more than a second in a second. Its speed is known only roughly.
    const speed = (this.#passedCount * this.#periodSec) / this.#passedSec;
    const neededSec = riseSec / (2 * Math.max(1, speed));
    if (neededSec > this.#slackSec) {
      this.#jumpCount++;
      return this.#sink.lost(0, CLOCK_JUMPED);
    }
    this.#slackSec -= neededSec;
    // Drift within twice the jitter may be only jitter, so it is taken as none.
    const driftedSec = Math.abs(this.#driftedSec) > 2 * this.#jitterSec ? this.#driftedSec : 0;
    const driftSec = clamp(driftedSec / this.#passedCount, -this.#driftSec, this.#driftSec);
    this.#sink.lost(Math.round(riseSec / (this.#periodSec + driftSec)), SAMPLES_LOST);
  }
}
