import { sum } from '../../numbers.ts';
import { isExposure, stepsOf, type Protocol, type Step } from '../protocol/protocol.ts';
import type { Rung } from '../protocol/rung.ts';
import { openItems, totalOf, type Answers } from '../questionnaires/answers.ts';
import type { Questionnaire } from '../questionnaires/questionnaire.ts';
import { answersTo, type Response } from '../session/session.ts';
import type { TaskState } from './arithmetic/task.ts';

/** What stays fixed while a protocol runs. */
export interface RunPlan {
  steps: Step[];
  sampleRateHz: number;
  /** The interview's total from which the therapist is asked before going on. */
  severeFrom: number;
  seed: number;
}

export function planOf(protocol: Protocol, sampleRateHz: number, severeFrom = Infinity): RunPlan {
  return { steps: stepsOf(protocol), sampleRateHz, severeFrom, seed: protocol.seed ?? 0 };
}

export interface RunState {
  stepIndex: number;
  status: 'active' | 'paused' | 'complete' | 'stopped';
  /** Somebody paused it, so only Resume lets anything start. Without this, `paused` is a timed step that waits. */
  isHeld?: boolean;
  /** Whether samples are being stored. It turns on with the first timed step and stays on. */
  signalStarted: boolean;
  /** Where the running timed step began; null when none is running. */
  phaseStartSample: number | null;
  /** By unit: how often its first step has been entered. */
  attempts: Record<number, number>;
  /** The units that were gone through to their end. */
  doneUnits?: number[];
  responses: Response[];
  /** Absent until the first arithmetic block. */
  task?: TaskState;
  /** Set once a stress block has shown its fictitious comparison. */
  wasMisled?: true;
  /** The rung that was chosen last. */
  rung?: Rung;
  /** Of the exposure that is under way, or was last. */
  exposure?: ExposureState;
  /** What the pacer shows. While frozen, it is the last good value. */
  feedback?: { value: number | null; isFrozen: boolean };
  /** The participant has paused it. */
  isHalted?: boolean;
}

/** Its samples are counted without the pauses. */
export interface ExposureState {
  /** Before the running stretch. */
  doneSamples: number;
  nextAskSample: number;
  plannedSec: number;
  askCount: number;
  ratingCount: number;
  isAsking: boolean;
  /** Which of the rung's pictures and videos is shown, from 0. */
  page: number;
}

export function hasEnded({ status }: RunState): boolean {
  return status === 'complete' || status === 'stopped';
}

/** Rises each time a situation, or a step outside them, is entered. */
export function turnOf({ attempts }: RunState): number {
  return sum(Object.values(attempts));
}

export function needsSignal(step: Step): boolean {
  return step.kind === 'timed' || step.kind === 'free';
}

/** A form outside the situations keeps its answers when the therapist comes back to it. */
export function attemptOf(state: RunState, step: Step): number {
  const isAnew = step.trial !== null || ['timed', 'exposure-plan', 'exposure-review'].includes(step.kind);
  return isAnew ? (state.attempts[step.unit] ?? 1) : 1;
}

/** The sample at which the running step ends by itself, if it does. */
export function phaseEndSample(plan: RunPlan, state: RunState): number | null {
  const step = plan.steps[state.stepIndex];
  if (
    state.phaseStartSample === null ||
    !('durationSec' in step) ||
    step.durationSec === undefined ||
    isExposure(step)
  )
    return null;
  return state.phaseStartSample + Math.max(1, Math.round(step.durationSec * plan.sampleRateHz));
}

/** The next sample at which the protocol moves by itself, if it does. */
export function nextEventSample(plan: RunPlan, state: RunState): number | null {
  const { exposure, phaseStartSample } = state;
  if (isExposure(plan.steps[state.stepIndex]))
    return phaseStartSample === null
      ? null
      : phaseStartSample + exposure!.nextAskSample - exposure!.doneSamples;
  const end = phaseEndSample(plan, state);
  return end === null ? null : Math.min(end, state.task?.shown?.endSample ?? end);
}

/** How long the timed step has run by `sample`. Only an exposure goes on after a pause. */
export function elapsedSec(plan: RunPlan, state: RunState, sample: number): number {
  const before = isExposure(plan.steps[state.stepIndex]) ? state.exposure!.doneSamples : 0;
  return (before + Math.max(0, sample - (state.phaseStartSample ?? sample))) / plan.sampleRateHz;
}

/** Whether the participant has seen the fictitious comparison, and has not been told so. */
export function owesDisclosure({ steps }: RunPlan, { wasMisled, responses }: RunState): boolean {
  return (
    wasMisled === true &&
    !steps.some((step) => step.kind === 'disclosure' && answersTo(responses, step.form).given === 1)
  );
}

export function givenAnswers(state: RunState, step: Step): Answers {
  return 'form' in step ? answersTo(state.responses, step.form, step.trial, attemptOf(state, step)) : {};
}

/** What the form shows: the answers given, over those that it starts from. */
export function shownAnswers(state: RunState, step: Step): Answers {
  const earlier =
    step.kind === 'questionnaire' && step.startFrom ? answersTo(state.responses, step.startFrom) : {};
  // An earlier answer that was taken back here is not shown again.
  const isCleared = (item: string): boolean =>
    'form' in step &&
    state.responses.some(
      (one) =>
        one.value === '' &&
        one.item === item &&
        one.form === step.form &&
        one.trial === step.trial &&
        one.attempt === attemptOf(state, step),
    );
  return {
    ...Object.fromEntries(Object.entries(earlier).filter(([item]) => !isCleared(item))),
    ...givenAnswers(state, step),
  };
}

/** The items of a questionnaire that need an answer and show none. */
export function missingItems(state: RunState, step: Step): Questionnaire['items'] {
  return step.kind === 'questionnaire' ? openItems(step.scale, shownAnswers(state, step)) : [];
}

/** Whether the form shows earlier answers, and none has been rated again. */
export function isUntouched(state: RunState, step: Step): boolean {
  if (step.kind !== 'questionnaire' || Object.keys(givenAnswers(state, step)).length > 0) return false;
  return Object.keys(shownAnswers(state, step)).length > 0 && missingItems(state, step).length === 0;
}

/** Whether the form holds all that it is there for. */
export function isFilled(state: RunState, step: Step): boolean {
  const given = givenAnswers(state, step);
  return step.kind === 'questionnaire'
    ? Object.keys(given).length > 0 && openItems(step.scale, given).length === 0
    : Object.keys(given).length > 0;
}

/** The total so far, if it is high enough that the therapist must confirm before going on. */
export function severeTotal(plan: RunPlan, state: RunState): number | null {
  const step = plan.steps[state.stepIndex];
  if (step.kind !== 'questionnaire' || !step.warnWhenSevere) return null;
  const lowest = Object.fromEntries(step.scale.items.map(({ id }) => [id, step.scale.min]));
  const total = totalOf(step.scale, { ...lowest, ...shownAnswers(state, step) });
  return total !== null && total >= plan.severeFrom ? total : null;
}

/** Where Skip leads: past the current unit. Consent and a disclosure that is owed cannot be skipped. */
export function skipTarget(plan: RunPlan, state: RunState): number | null {
  const { steps } = plan;
  const { kind, unit } = steps[state.stepIndex];
  const isNeeded = kind === 'consent' || kind === 'free' || (kind === 'disclosure' && state.wasMisled);
  return isNeeded ? null : steps.findLastIndex((step) => step.unit === unit) + 1;
}

/** Where Repeat leads: the start of this situation or timed step, or from any other form, the last unit reached before it. */
export function repeatTarget({ steps }: RunPlan, { stepIndex, attempts }: RunState): number | null {
  const { kind, trial, unit } = steps[stepIndex];
  // After winding down, the units in between are situations that the participant was spared.
  const previous = steps.findLast((step) => step.unit < unit && step.unit in attempts);
  const wanted = trial !== null || kind === 'timed' || kind === 'exposure-review' ? unit : previous?.unit;
  const index = steps.findIndex((step) => step.unit === wanted);
  return index < 0 || steps[index].kind === 'consent' ? null : index;
}

/** Where ending the exposure early leads: the first step after the situations and stress blocks. */
export function windDownTarget({ steps }: RunPlan, { stepIndex, signalStarted }: RunState): number | null {
  const index =
    steps.findLastIndex((step) => step.trial !== null || 'arithmetic' in step || isExposure(step)) + 1;
  if (!signalStarted || stepIndex >= index) return null;
  // Only the exposure that is under way has anything to review.
  return steps.at(index)?.kind === 'exposure-review' && stepIndex < index - 1 ? index + 1 : index;
}
