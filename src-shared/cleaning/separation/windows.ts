import { clamp, range } from '../../numbers.ts';
import { viewCombinations } from '../../signal/channel-sums.ts';
import { remembered } from '../../signal/fft.ts';
import { endOf, type Span } from '../../signal/signal.ts';

export interface Window extends Span {
  /** Fades in and out, and adds up to 1 over the windows, so that what they subtract has no step at a join. */
  share: Float64Array;
}

const taperOf = remembered((length) =>
  new Float64Array(length).map((_, i) => Math.sin((Math.PI * (i + 0.5)) / length) ** 2),
);

/** Windows of one length that overlap by at least half and reach both ends. */
export function windowsOver(totalCount: number, sampleCount: number): Window[] {
  const hops = Math.ceil((totalCount - sampleCount) / (sampleCount / 2));
  const starts = range(hops + 1).map((hop) => hop && Math.round((hop * (totalCount - sampleCount)) / hops));
  // There is nothing to fade into at the two ends, and tapers near zero there would hand over abruptly.
  const tapers = starts.map(() => taperOf(sampleCount).slice());
  tapers[0].fill(1, 0, sampleCount >> 1);
  tapers[hops].fill(1, sampleCount >> 1);
  const total = new Float64Array(totalCount);
  starts.forEach((start, hop) => {
    for (let i = 0; i < sampleCount; i++) total[start + i] += tapers[hop][i];
  });
  return starts.map((startSample, hop) => {
    const share = tapers[hop];
    for (let i = 0; i < sampleCount; i++) share[i] /= total[startSample + i];
    return { startSample, sampleCount, share };
  });
}

/** Evenly on both sides, as far as the signal allows. */
export function widened(span: Span, leastCount: number, totalCount: number): Span {
  const sampleCount = clamp(Math.round(leastCount), span.sampleCount, totalCount);
  const centredStart = span.startSample - ((sampleCount - span.sampleCount) >> 1);
  return { startSample: clamp(centredStart, 0, totalCount - sampleCount), sampleCount };
}

export function cut(samples: readonly Float64Array[], span: Span): Float64Array[] {
  return samples.map((channel) => channel.subarray(span.startSample, endOf(span)));
}

/** Takes the window's share of components, each spread by its pattern, out of `samples`. It spoils `components`. */
export function subtract(
  samples: Float64Array[],
  window: Window,
  components: Float64Array[],
  patterns: Float64Array[],
): void {
  if (components.length === 0) return;
  const { share } = window;
  for (const component of components) for (let i = 0; i < share.length; i++) component[i] *= share[i];
  const gains = samples.map((_, channel) => patterns.map((pattern) => pattern[channel]));
  const channels = cut(samples, window);
  viewCombinations(gains, components).forEach((artefact, c) => {
    const channel = channels[c];
    for (let i = 0; i < channel.length; i++) channel[i] -= artefact[i];
  });
}
