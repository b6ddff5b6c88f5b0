// What a drag or a key does to a span.
import { clamp } from '../../../../src-shared/numbers.ts';
import { endOf, type Span } from '../../../../src-shared/signal/signal.ts';

export type Grip = 'start' | 'end' | 'body';

/** The part of a span that lies at `sample`. An instant has no edges, so it can only be moved. */
export function gripAt(span: Span, sample: number, reachSamples: number): Grip | null {
  if (sample < span.startSample - reachSamples || sample > endOf(span) + reachSamples) return null;
  if (span.sampleCount === 0) return 'body';
  const inside = Math.min(reachSamples, span.sampleCount / 3);
  return sample < span.startSample + inside ? 'start' : sample > endOf(span) - inside ? 'end' : 'body';
}

/** At least one sample, inside a recording of `total`. */
export function spanBetween(a: number, b: number, total: number): Span {
  const startSample = clamp(Math.round(Math.min(a, b)), 0, total - 1);
  return {
    startSample,
    sampleCount: clamp(Math.round(Math.max(a, b)), startSample + 1, total) - startSample,
  };
}

export function shifted(span: Span, grip: Grip, bySamples: number, total: number): Span {
  const { startSample, sampleCount } = span;
  if (grip === 'start') return spanBetween(startSample + bySamples, endOf(span), total);
  if (grip === 'end') return spanBetween(startSample, endOf(span) + bySamples, total);
  return { startSample: clamp(Math.round(startSample + bySamples), 0, total - sampleCount), sampleCount };
}
