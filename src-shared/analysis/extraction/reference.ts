// The signal that a person's features are made relative to. It is chosen alike in training and in use, and never by labels.
import { z } from 'zod';
import { continuousParts, type Span } from '../../signal/signal.ts';
import type { Session } from '../../study/session/session.ts';
import { blocksOf } from '../../study/session/timed-steps.ts';
import { conditionOf } from '../../study/session/trials.ts';
import { sameCondition } from '../../study/variables/labels.ts';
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

export const MAX_CALIBRATION_SEC = 600;
const USUAL_CONDITION = 'rest';

/** The first `seconds` of a person's baseline or, without one, of their signal in this condition. */
export const calibrationSchema = z.strictObject({
  seconds: z.number().min(1).max(MAX_CALIBRATION_SEC),
  condition: z.string().trim().min(1).max(200).optional(),
});
export type Calibration = z.infer<typeof calibrationSchema>;
export const conditionIn = ({ condition }: Calibration): string => condition ?? USUAL_CONDITION;

/** Null unless it has that much of either. A condition that is named comes before the baseline. */
export function calibrationSpan(source: Source | Session, calibration: Calibration): Span | null {
  const isWanted = (label: string | null): boolean =>
    label !== null && sameCondition(label, conditionIn(calibration));
  const named = !('protocol' in source)
    ? []
    : isWanted(conditionOf(source))
      ? source.phases
      : blocksOf(source).flatMap(({ phase, condition }) => (isWanted(condition) ? phase : []));
  const sampleCount = Math.round(calibration.seconds * source.sampleRateHz);
  const first = (calibration.condition ? named : [...baselinePhases(source), ...named]).find(
    (phase) => phase.sampleCount >= sampleCount,
  );
  return first ? { startSample: first.startSample, sampleCount } : null;
}

/** A session's own comes first. `others` are the same person's, earliest first. */
export function calibrationFor<T extends Source>(
  own: T,
  others: readonly T[],
  calibration: Calibration,
): { source: T; span: Span } | null {
  for (const source of [own, ...others]) {
    const span = calibrationSpan(source, calibration);
    if (span) return { source, span };
  }
  return null;
}

/** They overlap by half, as the seconds are few. */
export async function loadCalibration(
  engine: FeatureEngine,
  source: Source,
  span: Span,
  epochSec: number,
): Promise<LoadedEpoch[]> {
  const parts = continuousParts(span, breaksOf(source));
  const loaded = await Promise.all(
    parts.map((part) => engine.load(source, part, Math.ceil((epochSec * source.sampleRateHz) / 2))),
  );
  return loaded.flatMap(({ epochs }) => epochs);
}
