// Puts a stream's time stamps on the recorder's clock, by the method and with the thresholds of pyxdf 1.17.
import { sum } from '../../../src-shared/numbers.ts';
import { quantileOf } from '../../../src-shared/signal/statistics.ts';
import { stepsOf } from '../series.ts';
import type { Stream } from './streams.ts';

type Offsets = Stream['offsets'];

const HUBER_SEC = 1e-4;
const FIT_ROUNDS = 100;

/** Unix times fit with room to spare. */
export function isPlausibleTime(sec: number): boolean {
  return Math.abs(sec) < 1e11;
}

function outliers(steps: number[], deviations: number, leastSec: number): boolean[] {
  const usual = quantileOf(steps, 0.5);
  const distances = steps.map((step) => Math.abs(step - usual));
  const limit = Math.max(leastSec, deviations * quantileOf(distances, 0.5));
  return distances.map((distance) => distance > limit);
}

/** A clock was reset where it runs backwards, or where it and its offset both jump. */
function splitAtResets(offsets: Offsets): Offsets[] {
  if (offsets.length < 2) return [offsets];
  const timeSteps = stepsOf(offsets.map(({ timeSec }) => timeSec));
  const timeJumps = outliers(timeSteps, 5, 5);
  const offsetJumps = outliers(stepsOf(offsets.map(({ offsetSec }) => offsetSec)), 10, 1);
  const starts = [
    0,
    ...timeSteps.flatMap((step, i) => (step < 0 || (timeJumps[i] && offsetJumps[i]) ? i + 1 : [])),
  ];
  return starts.map((start, index) => offsets.slice(start, starts.at(index + 1)));
}

/** The line with the least Huber loss, by reweighted least squares, so that a slow network reply does not tilt it. */
function fitOffsets(offsets: Offsets): (timeSec: number) => number {
  if (offsets.length === 0) return () => 0;
  let weights = offsets.map(() => 1);
  for (let round = 0; ; round++) {
    const total = sum(weights);
    const mean = (of: (point: Offsets[number]) => number): number =>
      offsets.reduce((partial, point, index) => partial + weights[index] * of(point), 0) / total;
    const midSec = mean(({ timeSec }) => timeSec);
    const level = mean(({ offsetSec }) => offsetSec);
    const spread = mean(({ timeSec }) => (timeSec - midSec) ** 2);
    const slope =
      spread > 1e-9 ? mean(({ timeSec, offsetSec }) => (timeSec - midSec) * (offsetSec - level)) / spread : 0;
    const line = (timeSec: number): number => level + slope * (timeSec - midSec);
    if (round === FIT_ROUNDS) return line;
    weights = offsets.map(({ timeSec, offsetSec }) =>
      Math.min(1, HUBER_SEC / Math.abs(offsetSec - line(timeSec))),
    );
  }
}

export class StreamClock {
  readonly resetCount: number;
  readonly #parts: Offsets[];
  readonly #periodSec: number;
  #part = 0;
  #offsetAt: (timeSec: number) => number;
  #stampSec = 0;

  constructor(offsets: Offsets, sampleRateHz: number) {
    this.#parts = splitAtResets(offsets);
    this.#offsetAt = fitOffsets(this.#parts[0]);
    this.#periodSec = sampleRateHz > 0 ? 1 / sampleRateHz : 0;
    this.resetCount = this.#parts.length - 1;
  }

  /** Takes the stream's stamps in order. A sample without one comes one period after the last. */
  next(stampSec: number): number {
    const sec = (this.#stampSec = isPlausibleTime(stampSec) ? stampSec : this.#stampSec + this.#periodSec);
    while (
      this.#part < this.resetCount &&
      Math.abs(sec - this.#parts[this.#part + 1][0].timeSec) <=
        Math.abs(sec - this.#parts[this.#part].at(-1)!.timeSec)
    )
      this.#offsetAt = fitOffsets(this.#parts[++this.#part]);
    return sec + this.#offsetAt(sec);
  }
}
