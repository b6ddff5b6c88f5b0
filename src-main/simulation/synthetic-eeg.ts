import { gaussian, type Random, seededRandom } from '../../src-shared/random.ts';
import { EPOC_CHANNELS } from '../../src-shared/signal/electrodes.ts';
import type { Montage, SampleBlock } from '../../src-shared/signal/signal.ts';

export const SYNTHETIC_MONTAGE: Montage = { channels: EPOC_CHANNELS, sampleRateHz: 128 };

const RATE_HZ = SYNTHETIC_MONTAGE.sampleRateHz;
/** Low-passed noises of equal power, two octaves apart, add up to a 1/f spectrum. */
const POLES = [0.25, 1, 4, 16, 64].map((cornerHz) => Math.exp((-2 * Math.PI * cornerHz) / RATE_HZ));
const NOISE_UV = 3.5;
const ALPHA_UV = 22;
const HUM_UV = 3;
const BLINK_UV = 110;
const BLINK_SAMPLES = Math.round(0.35 * RATE_HZ);

/** By the letters of an electrode's name: alpha is strongest at the back of the head, blinks at the front. */
const REGIONS: Record<string, { alpha: number; blink: number }> = {
  AF: { alpha: 0.2, blink: 1 },
  F: { alpha: 0.25, blink: 0.5 },
  FC: { alpha: 0.3, blink: 0.2 },
  T: { alpha: 0.4, blink: 0.06 },
  P: { alpha: 0.7, blink: 0.02 },
  O: { alpha: 1, blink: 0 },
};

/** One simulated person's endless signal: 1/f background, waxing and waning alpha, blinks and mains hum. */
export class SyntheticEeg {
  /** Scales alpha, for planting an effect. */
  alphaGain = 1;

  readonly #random: Random;
  readonly #mainsHz: number;
  readonly #alphaHz: number;
  readonly #channels: { alpha: number; blink: number; gain: number; lagRad: number; noise: number[] }[];
  #sample = 0;
  #alphaRad = 0;
  #waxing = 0;
  #blinkStart: number;

  constructor(seed: number, mainsHz: number) {
    const random = seededRandom(seed);
    this.#random = random;
    this.#mainsHz = mainsHz;
    this.#alphaHz = 9.5 + 1.5 * random();
    this.#channels = EPOC_CHANNELS.map((name) => ({
      ...REGIONS[name.replace(/\d+$/, '')],
      gain: 0.85 + 0.3 * random(),
      lagRad: random(),
      noise: POLES.map(() => gaussian(random)),
    }));
    this.#blinkStart = this.#nextBlink();
  }

  next(sampleCount: number): SampleBlock {
    const block = this.#channels.map(() => new Float32Array(sampleCount));
    for (let i = 0; i < sampleCount; i++, this.#sample++) {
      this.#alphaRad += (2 * Math.PI * this.#alphaHz) / RATE_HZ + 0.04 * gaussian(this.#random);
      this.#waxing = this.#drift(this.#waxing, POLES[0]);
      const alphaUv = ALPHA_UV * this.alphaGain * Math.exp(0.3 * this.#waxing);
      const humUv = HUM_UV * Math.sin((2 * Math.PI * this.#mainsHz * this.#sample) / RATE_HZ);
      if (this.#sample >= this.#blinkStart + BLINK_SAMPLES) this.#blinkStart = this.#nextBlink();
      const blinkUv =
        BLINK_UV * Math.sin((Math.PI * Math.max(0, this.#sample - this.#blinkStart)) / BLINK_SAMPLES) ** 2;
      this.#channels.forEach(({ alpha, blink, gain, lagRad, noise }, channel) => {
        let noiseUv = 0;
        POLES.forEach(
          (pole, index) => (noiseUv += NOISE_UV * (noise[index] = this.#drift(noise[index], pole))),
        );
        block[channel][i] =
          gain * (noiseUv + alpha * alphaUv * Math.sin(this.#alphaRad + lagRad)) + blink * blinkUv + humUv;
      });
    }
    return block;
  }

  /** One step of a first-order process with unit variance. */
  #drift(value: number, pole: number): number {
    return pole * value + Math.sqrt(1 - pole * pole) * gaussian(this.#random);
  }

  #nextBlink(): number {
    return this.#sample + Math.round((2 + 6 * this.#random()) * RATE_HZ);
  }
}
