import { gaussian, seededRandom, type Random } from '../../../src-shared/random.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import type { StreamHeader } from '../../../src-shared/signal/stream.ts';
import type { Mood } from '../driver.ts';

const ECG_RATE_HZ = 128;
const BREATH_EVERY = 8;

export function simulatedHeaders(source: string): StreamHeader[] {
  return [
    { kind: 'ecg', channels: ['ECG'], unit: 'µV', sampleRateHz: ECG_RATE_HZ, source },
    { kind: 'breathing', channels: ['Resp'], unit: '', sampleRateHz: ECG_RATE_HZ / BREATH_EVERY, source },
  ];
}

/** P, Q, R, S and T: seconds from the beat, width in seconds, and microvolts. */
const WAVES = [
  [-0.16, 0.025, 110],
  [-0.03, 0.009, -120],
  [0, 0.011, 1100],
  [0.032, 0.011, -260],
  [0.23, 0.045, 280],
];
const STIRRED_BPM = 26;
const FOLLOW_SEC = 3;
const NOISE_UV = 12;

/** A heart that quickens when stirred, and swings with each breath: most of all near its own slow rate. */
export class SyntheticHeart {
  mood: Mood = { stir: 0 };
  readonly #random: Random;
  readonly #restBpm: number;
  readonly #resonantPerMin: number;
  #sample = 0;
  #stir = 0;
  #wander = 0;
  #beatTurns = 0.4;
  #breathTurns = 0;

  constructor(seed: number) {
    this.#random = seededRandom(seed);
    this.#restBpm = 62 + 14 * this.#random();
    this.#resonantPerMin = 4.8 + 1.4 * this.#random();
  }

  /** What is still due before `sec`: a block for each of `simulatedHeaders`. */
  until(sec: number): SampleBlock[] {
    const [ecg, breath]: number[][] = [[], []];
    for (; this.#sample < sec * ECG_RATE_HZ - 1e-6; this.#sample++) {
      const perMin = this.mood.breathsPerMin ?? 13 + 5 * this.#stir;
      this.#stir += (this.mood.stir - this.#stir) / (FOLLOW_SEC * ECG_RATE_HZ);
      this.#wander += 0.04 * gaussian(this.#random) - this.#wander / (10 * ECG_RATE_HZ);
      const lungs = -Math.cos(2 * Math.PI * (this.#breathTurns += perMin / 60 / ECG_RATE_HZ));
      const swingBpm = (3 + 7 / (1 + (perMin - this.#resonantPerMin) ** 2)) * (1 - 0.5 * this.#stir);
      const bpm = this.#restBpm + STIRRED_BPM * this.#stir + this.#wander + swingBpm * lungs;
      this.#beatTurns = (this.#beatTurns + bpm / 60 / ECG_RATE_HZ) % 1;
      const fromBeatSec = ((this.#beatTurns - (this.#beatTurns > 0.6 ? 1 : 0)) * 60) / bpm;
      let uv = NOISE_UV * gaussian(this.#random) + 40 * lungs;
      for (const [atSec, widthSec, heightUv] of WAVES)
        uv += heightUv * Math.exp(-0.5 * ((fromBeatSec - atSec) / widthSec) ** 2);
      ecg.push(uv);
      if (this.#sample % BREATH_EVERY === 0) breath.push(lungs);
    }
    return [[Float32Array.from(ecg)], [Float32Array.from(breath)]];
  }
}
