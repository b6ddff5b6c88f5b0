// The signal that a person's features are made relative to. It is chosen alike in training and in use, and never by labels.
import { continuousParts, type Span } from '../../signal/signal.ts';
import type { Source } from '../context.ts';
import { spansOf } from './chunks.ts';
import type { FeatureEngine, LoadedEpoch } from './feature-engine.ts';
import { breaksOf } from './reviewed.ts';

export function baselinePhases({ phases }: Source): Span[] {
  return phases.filter(({ name, complete }) => name === 'baseline' && complete);
}

export function baselineSpans(source: Source): Span[] {
  return baselinePhases(source).flatMap((phase) => continuousParts(phase, breaksOf(source)));
}

/** Every situation, rated or not; or the whole of a recording that has none. */
export function meanSpans(source: Source): Span[] {
  const trials = source.phases
    .filter(({ trial }) => trial !== null)
    .flatMap((phase) => continuousParts(phase, breaksOf(source)));
  return trials.length > 0 ? trials : spansOf(source);
}

export async function loadAll(
  engine: FeatureEngine,
  source: Source,
  spans: readonly Span[],
): Promise<LoadedEpoch[]> {
  let epochs: LoadedEpoch[] = [];
  for (const span of spans) epochs = epochs.concat((await engine.load(source, span)).epochs);
  return epochs;
}
