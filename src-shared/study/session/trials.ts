import { situationsOf } from '../protocol/protocol.ts';
import type { Answers } from '../questionnaires/answers.ts';
import { RATING } from '../questionnaires/built-in.ts';
import { answersTo, type Phase, type Response, type Session } from './session.ts';

/** By the items of `RATING`. */
export type Rating = Record<string, number>;

/** One situation of one session. */
export interface Trial {
  trial: number;
  title: string;
  attempt: number;
  rating: Rating | null;
  /** The phases of that attempt, including any that were cut short. */
  phases: Phase[];
  mostDistressing: boolean;
}

/** A protocol file can store them under any name. */
function answersOfKind(
  { protocol, responses }: Session,
  kind: 'consent' | 'situation-choice',
  usualForm: string,
): Answers {
  const step = protocol.steps.find((one) => one.kind === kind);
  return answersTo(responses, step?.kind === kind ? step.form : usualForm);
}

function ratingOf({ responses }: Session, trial: number, attempt: number): Rating | null {
  const answers = answersTo(responses, RATING.form, trial, attempt);
  const points = RATING.scale.items.map(({ id }) => [id, answers[id]] as const);
  return points.every(([, value]) => typeof value === 'number')
    ? (Object.fromEntries(points) as Rating)
    : null;
}

/**
 * The situations that were begun. Of a repeated one, the last rated attempt counts; failing that, the last with a
 * whole phase; failing that, the last.
 */
export function trialsOf(session: Session): Trial[] {
  const distressing = answersOfKind(session, 'situation-choice', 'mostDistressing');
  return situationsOf(session.protocol).flatMap(({ title }, index) => {
    const trial = index + 1;
    const phases = session.phases.filter((phase) => phase.trial === trial);
    if (phases.length === 0) return [];
    const { attempt } =
      phases.findLast((phase) => ratingOf(session, trial, phase.attempt)) ??
      phases.findLast((phase) => phase.complete) ??
      phases[phases.length - 1];
    return {
      trial,
      title,
      attempt,
      rating: ratingOf(session, trial, attempt),
      phases: phases.filter((phase) => phase.attempt === attempt),
      mostDistressing: distressing[trial] === 1,
    };
  });
}

export function conditionResponse(label: string): Response {
  return {
    form: 'condition',
    trial: 1,
    attempt: 1,
    item: 'label',
    value: label,
    carried: false,
    sample: null,
  };
}

/** The label that a recording was imported with, as its table spelled it. */
export function conditionOf({ responses }: Pick<Session, 'responses'>): string | null {
  const { label } = answersTo(responses, 'condition', 1);
  return typeof label === 'string' ? label : null;
}

export function hasConsent(session: Session): boolean {
  return answersOfKind(session, 'consent', 'consent').given === 1;
}

/** A session that ended at its consent, or before any answer or sample, is no visit. */
export function tookPlace({ sampleCount, responses, protocol }: Session): boolean {
  const consent = protocol.steps.find((step) => step.kind === 'consent');
  return sampleCount !== 0 || responses.some(({ form }) => form !== consent?.form);
}

/** Where nobody was asked, no situation is known not to be the most distressing. */
export function wasChosenFrom(session: Session): boolean {
  const answers = answersOfKind(session, 'situation-choice', 'mostDistressing');
  return Object.values(answers).some((value) => typeof value === 'number');
}
