// The spectra of a stretch that a reviewer has chosen.
import { clamp } from '../numbers.ts';
import { homologousPairs } from './electrodes.ts';
import { continuousParts, type SampleBlock, type Span } from './signal.ts';
import { type Band, bandPower, meanSpectrum, type Spectrum, welch } from './spectrum.ts';

/** A shorter window holds less than one wave of the slowest band. */
export const LEAST_WINDOW_SEC = 1;

export interface Windowing {
  windowSamples: number;
  stepSamples: number;
}

export interface StretchSpectra extends Windowing {
  /** Each window's mean over the channels. It starts `offset` samples into the block. */
  windows: { offset: number; spectrum: Spectrum }[];
  /** Each channel's mean over the windows: Welch's estimate. */
  channels: Spectrum[];
}

/** Windows of 2 s that overlap by half; shorter and closer in a short stretch, so that little of it goes unmeasured. */
export function windowingFor(span: Span, gaps: readonly Span[], sampleRateHz: number): Windowing {
  const isLong = continuousParts(span, gaps).some(({ sampleCount }) => sampleCount >= 8 * sampleRateHz);
  const windowSamples = Math.max(2, Math.round((isLong ? 2 : LEAST_WINDOW_SEC) * sampleRateHz));
  return {
    windowSamples,
    stepSamples: Math.ceil(clamp(span.sampleCount / 24, windowSamples / 8, windowSamples / 2)),
  };
}

/** No window crosses a gap or holds a lost sample; null if that leaves none. */
export function stretchSpectra(
  block: SampleBlock,
  startSample: number,
  gaps: readonly Span[],
  sampleRateHz: number,
  { windowSamples, stepSamples }: Windowing,
): StretchSpectra | null {
  const parts = continuousParts({ startSample, sampleCount: block[0].length }, gaps);
  const windows: StretchSpectra['windows'] = [];
  let totals: Spectrum[] | undefined;
  for (const part of parts) {
    const first = part.startSample - startSample;
    const last = first + part.sampleCount - windowSamples;
    for (let offset = first; offset <= last; offset += stepSamples) {
      const spectra = block.flatMap(
        (channel) =>
          welch(channel.subarray(offset, offset + windowSamples), sampleRateHz, windowSamples) ?? [],
      );
      if (spectra.length < block.length) continue;
      windows.push({ offset, spectrum: meanSpectrum(spectra)! });
      totals?.forEach(({ density }, channel) => {
        for (let bin = 0; bin < density.length; bin++) density[bin] += spectra[channel].density[bin];
      });
      totals ??= spectra;
    }
  }
  if (!totals) return null;
  const channels = totals.map(({ binHz, density }) => ({
    binHz,
    density: density.map((total) => total / windows.length),
  }));
  return { windowSamples, stepSamples, windows, channels };
}

/** ln right − ln left of a band's power, for each mirror pair (Allen et al. 2004). A flat electrode gives none. */
export function asymmetries(
  names: readonly string[],
  spectra: readonly Spectrum[],
  band: Band,
): { left: string; right: string; value: number }[] {
  return homologousPairs(names).flatMap(([left, right]) => {
    const value = Math.log(bandPower(spectra[right], band) / bandPower(spectra[left], band));
    return Number.isFinite(value) ? { left: names[left], right: names[right], value } : [];
  });
}
