import { staysWithin } from '../signal/statistics.ts';
import { type Spectrum, type WelchOptions, welchSpectrum } from '../signal/welch.ts';

/** Far below any amplifier's noise, and far above what rounding leaves of a filtered constant. */
const FLAT_SPAN_UV = 1e-6;

function isSameWelch(a: WelchOptions, b: WelchOptions): boolean {
  return (
    a.window === b.window &&
    a.windowSamples === b.windowSamples &&
    a.overlapSamples === b.overlapSamples &&
    a.fftSamples === b.fftSamples
  );
}

/** One stretch of signal without a lost sample, and the results that its features share. */
export class Epoch {
  /** Microvolts. Never changed. */
  readonly channels: readonly Float64Array[];
  readonly sampleRateHz: number;
  readonly #shared = new Map<string, unknown>();
  readonly #isFlat: boolean[] = [];
  readonly #spectra: { options: WelchOptions; byChannel: Spectrum[] }[] = [];

  constructor(channels: readonly Float64Array[], sampleRateHz: number) {
    this.channels = channels;
    this.sampleRateHz = sampleRateHz;
  }

  /** Computes a result once for all features. The key must name everything that it depends on. */
  shared<T>(key: string, compute: (epoch: Epoch) => T): T {
    if (!this.#shared.has(key)) this.#shared.set(key, compute(this));
    return this.#shared.get(key) as T;
  }

  isFlat(channel: number): boolean {
    return (this.#isFlat[channel] ??= staysWithin(this.channels[channel], FLAT_SPAN_UV));
  }

  /** The window must fit in the epoch. */
  spectrum(channel: number, options: WelchOptions): Spectrum {
    let known = this.#spectra.find((one) => isSameWelch(one.options, options));
    if (!known) this.#spectra.push((known = { options, byChannel: [] }));
    return (known.byChannel[channel] ??= welchSpectrum(this.channels[channel], this.sampleRateHz, options)!);
  }
}
