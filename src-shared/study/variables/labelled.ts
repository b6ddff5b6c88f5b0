// Which signal of a session has which value of a target.
import type { Span } from '../../signal/signal.ts';
import { classAnnotations, classSpans } from '../session/class-spans.ts';
import type { Phase, Session } from '../session/session.ts';
import { blocksOf, timedStepsOf } from '../session/timed-steps.ts';
import { conditionOf, trialsOf } from '../session/trials.ts';
import { cohortTotal } from './cutoffs.ts';
import { conditionsOf, levelAt } from './labels.ts';
import { placesAt, Study } from './study.ts';
import type { Target } from './targets.ts';
import { isNarrower, type Value, type Variable } from './variable.ts';

export interface LabelledSpan extends Span {
  value: Value;
  complete: boolean;
  /** Spans with the same one are tested together. */
  trial: number | string | null;
}

/** The phases that take a whole session's value: not practice, and a baseline only if there is nothing else. */
function mainPhases(session: Session, all: readonly Phase[]): Phase[] {
  const practice = timedStepsOf(session).filter(({ arithmetic }) => arithmetic?.mode === 'practice');
  const phases = all.filter((phase) => !practice.some(({ name }) => name === phase.name));
  const others = phases.filter(({ name }) => name !== 'baseline');
  return others.length > 0 ? others : phases;
}

function withValue(value: Value | null, spans: readonly Omit<LabelledSpan, 'value'>[]): LabelledSpan[] {
  return value === null
    ? []
    : spans.map(({ startSample, sampleCount, complete, trial }) => ({
        startSample,
        sampleCount,
        complete,
        trial,
        value,
      }));
}

function variableSpans(study: Study, session: Session, variable: Variable): LabelledSpan[] {
  const places = placesAt('phase', { session });
  if (isNarrower(variable.scope, 'session'))
    return places.flatMap((place, at) =>
      withValue(study.valueAt(variable, place), [
        {
          ...place.phase!,
          trial: variable.scope === 'trial' ? (place.trial?.trial ?? null) : `block ${at + 1}`,
        },
      ]),
    );
  const whole = { startSample: 0, sampleCount: session.sampleCount, complete: true, trial: null };
  const spans =
    session.phases.length > 0
      ? mainPhases(
          session,
          places.map(({ phase }) => phase!),
        )
      : [whole];
  return withValue(study.valueAt(variable, { session }), spans);
}

/** `texts` are the annotations that are classes. */
export function labelledSpans(
  study: Study,
  session: Session,
  target: Target,
  texts: readonly string[] = [],
): LabelledSpan[] {
  switch (target.kind) {
    case 'rule':
    case 'bands':
      return trialsOf(session).flatMap((trial) =>
        withValue(levelAt({ session, trial }, target, study.bands), trial.phases),
      );
    case 'cohort':
      return withValue(cohortTotal(session, target), mainPhases(session, session.phases));
    case 'condition': {
      const imported = conditionOf(session);
      return imported === null
        ? blocksOf(session).flatMap(({ phase, condition }, at) =>
            withValue(condition, [{ ...phase, trial: `block ${at + 1}` }]),
          )
        : withValue(imported, session.phases);
    }
    case 'spans':
      return classSpans(session, texts).flatMap(({ parts, label }, at) =>
        withValue(
          texts[label],
          parts.map((part) => ({ ...part, complete: true, trial: at + 1 })),
        ),
      );
    default:
      return variableSpans(study, session, target.variable);
  }
}

export function hasLabels(study: Study, session: Session, target: Target): boolean {
  if (target.kind === 'spans') return classAnnotations(session).length > 0;
  return target.kind === 'condition'
    ? conditionsOf(session).length > 0
    : labelledSpans(study, session, target).length > 0;
}
