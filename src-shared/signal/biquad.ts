/** One second-order section, with a0 = 1. Designs follow Bristow-Johnson's Audio EQ Cookbook. */
export interface Biquad {
  b: [number, number, number];
  a: [number, number];
}

/** From half the sample rate up the designs are unstable, and the whole signal lies below their frequency. */
function constantGain(gain: number): Biquad {
  return { b: [gain, 0, 0], a: [0, 0] };
}

function section(
  frequencyHz: number,
  sampleRateHz: number,
  quality: number,
  numerator: (cos: number) => Biquad['b'],
): Biquad {
  const angle = (2 * Math.PI * frequencyHz) / sampleRateHz;
  const cos = Math.cos(angle);
  const alpha = Math.sin(angle) / (2 * quality);
  const [b0, b1, b2] = numerator(cos);
  const a0 = 1 + alpha;
  return { b: [b0 / a0, b1 / a0, b2 / a0], a: [(-2 * cos) / a0, (1 - alpha) / a0] };
}

/** Second-order Butterworth. */
export function highPass(cutoffHz: number, sampleRateHz: number): Biquad {
  if (cutoffHz >= sampleRateHz / 2) return constantGain(0);
  return section(cutoffHz, sampleRateHz, Math.SQRT1_2, (cos) => [(1 + cos) / 2, -1 - cos, (1 + cos) / 2]);
}

/** Second-order Butterworth. */
export function lowPass(cutoffHz: number, sampleRateHz: number): Biquad {
  if (cutoffHz >= sampleRateHz / 2) return constantGain(1);
  return section(cutoffHz, sampleRateHz, Math.SQRT1_2, (cos) => [(1 - cos) / 2, 1 - cos, (1 - cos) / 2]);
}

export function notch(centreHz: number, sampleRateHz: number): Biquad {
  if (centreHz >= sampleRateHz / 2) return constantGain(1);
  return section(centreHz, sampleRateHz, 8, (cos) => [1, -2 * cos, 1]);
}

/** A causal cascade that keeps its state between calls and starts afresh after a lost sample. */
export class CausalFilter {
  readonly #sections: readonly Biquad[];
  #state: Float64Array | null = null;

  constructor(sections: readonly Biquad[]) {
    this.#sections = sections;
  }

  process(input: Float32Array): Float32Array {
    const output = new Float32Array(input.length);
    for (let i = 0; i < input.length; i++) {
      let value = input[i];
      if (Number.isNaN(value)) {
        this.#state = null;
      } else {
        const state = (this.#state ??= this.#settledAt(value));
        for (let s = 0; s < this.#sections.length; s++) {
          const { b, a } = this.#sections[s];
          const filtered = b[0] * value + state[2 * s];
          state[2 * s] = b[1] * value - a[0] * filtered + state[2 * s + 1];
          state[2 * s + 1] = b[2] * value - a[1] * filtered;
          value = filtered;
        }
      }
      output[i] = value;
    }
    return output;
  }

  /** The state after an endless constant input, so that an offset of 4,200 µV causes no opening swing. */
  #settledAt(level: number): Float64Array {
    const state = new Float64Array(2 * this.#sections.length);
    this.#sections.forEach(({ b, a }, s) => {
      const output = (level * (b[0] + b[1] + b[2])) / (1 + a[0] + a[1]);
      state[2 * s] = output - b[0] * level;
      state[2 * s + 1] = b[2] * level - a[1] * output;
      level = output;
    });
    return state;
  }
}

/** Forwards, then backwards, so that waves keep their place in time. */
export function filterZeroPhase(input: Float32Array, sections: readonly Biquad[]): Float32Array {
  const forwards = new CausalFilter(sections).process(input);
  return new CausalFilter(sections).process(forwards.reverse()).reverse();
}
