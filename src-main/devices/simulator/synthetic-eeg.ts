import { gaussian, type Random, seededRandom } from '../../../src-shared/random.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import type { Montage, SampleBlock } from '../../../src-shared/signal/signal.ts';

export const SYNTHETIC_MONTAGE: Montage = { channels: EPOC_CHANNELS, sampleRateHz: 128 };

/** Low-passed noises of equal power, two octaves apart, add up to a 1/f spectrum. */
const CORNERS_HZ = [0.25, 1, 4, 16, 64];
const NOISE_UV = 3.5;
const ALPHA_UV = 22;
const HUM_UV = 3;
const BLINK_UV = 110;
const BLINK_SEC = 0.35;

/** By the letters of an electrode's name: alpha is strongest at the back of the head, blinks at the front. */
const REGIONS: Record<string, { alpha: number; blink: number }> = {
  Fp: { alpha: 0.2, blink: 1.2 },
  AF: { alpha: 0.2, blink: 1 },
  F: { alpha: 0.25, blink: 0.5 },
  FC: { alpha: 0.3, blink: 0.2 },
  C: { alpha: 0.4, blink: 0.1 },
  CP: { alpha: 0.55, blink: 0.05 },
  T: { alpha: 0.4, blink: 0.06 },
  TP: { alpha: 0.6, blink: 0.1 },
  P: { alpha: 0.7, blink: 0.02 },
  PO: { alpha: 0.85, blink: 0 },
  O: { alpha: 1, blink: 0 },
};

/** One simulated person's endless signal: 1/f background, waxing and waning alpha, blinks and mains hum. */
export class SyntheticEeg {
  /** Scales alpha, for planting an effect. */
  alphaGain = 1;

  readonly #random: Random;
  readonly #rateHz: number;
  readonly #poles: number[];
  readonly #mainsHz: number;
  readonly #alphaHz: number;
  readonly #channels: { alpha: number; blink: number; gain: number; lagRad: number; noise: number[] }[];
  #sample = 0;
  #alphaRad = 0;
  #waxing = 0;
  #blinkStart: number;

  constructor(seed: number, mainsHz: number, { channels, sampleRateHz } = SYNTHETIC_MONTAGE) {
    const random = seededRandom(seed);
    this.#random = random;
    this.#rateHz = sampleRateHz;
    this.#poles = CORNERS_HZ.map((cornerHz) => Math.exp((-2 * Math.PI * cornerHz) / sampleRateHz));
    this.#mainsHz = mainsHz;
    this.#alphaHz = 9.5 + 1.5 * random();
    this.#channels = channels.map((name) => ({
      ...REGIONS[name.replace(/\d+$|z$/, '')],
      gain: 0.85 + 0.3 * random(),
      lagRad: random(),
      noise: this.#poles.map(() => gaussian(random)),
    }));
    this.#blinkStart = this.#nextBlink();
  }

  next(sampleCount: number): SampleBlock {
    const block = this.#channels.map(() => new Float32Array(sampleCount));
    const blinkSamples = Math.round(BLINK_SEC * this.#rateHz);
    for (let i = 0; i < sampleCount; i++, this.#sample++) {
      this.#alphaRad += (2 * Math.PI * this.#alphaHz) / this.#rateHz + 0.04 * gaussian(this.#random);
      this.#waxing = this.#drift(this.#waxing, this.#poles[0]);
      const alphaUv = ALPHA_UV * this.alphaGain * Math.exp(0.3 * this.#waxing);
      const humUv = HUM_UV * Math.sin((2 * Math.PI * this.#mainsHz * this.#sample) / this.#rateHz);
      if (this.#sample >= this.#blinkStart + blinkSamples) this.#blinkStart = this.#nextBlink();
      const blinkUv =
        BLINK_UV * Math.sin((Math.PI * Math.max(0, this.#sample - this.#blinkStart)) / blinkSamples) ** 2;
      this.#channels.forEach(({ alpha, blink, gain, lagRad, noise }, channel) => {
        let noiseUv = 0;
        this.#poles.forEach(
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
    return this.#sample + Math.round((2 + 6 * this.#random()) * this.#rateHz);
  }
}
