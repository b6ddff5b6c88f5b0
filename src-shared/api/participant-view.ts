// What the participant may see. Every field is copied by name, so that nothing added to a session can slip through.
import { clamp } from '../numbers.ts';
import { isSeen, type Media } from '../study/protocol/media.ts';
import { PROTOCOLS, stepsOf, type StepOf } from '../study/protocol/protocol.ts';
import type { Answers } from '../study/questionnaires/answers.ts';
import { QUESTIONNAIRES } from '../study/questionnaires/built-in.ts';
import type { Questionnaire } from '../study/questionnaires/questionnaire.ts';
import { withWording } from '../study/questionnaires/wording.ts';
import type { Outcome } from '../study/run/arithmetic/results.ts';
import { comparisonOf } from '../study/run/arithmetic/task.ts';
import { mediaAhead, mediaNow } from '../study/run/exposure.ts';
import { elapsedSec, givenAnswers, hasEnded, owesDisclosure, shownAnswers } from '../study/run/run-state.ts';
import type { DataKind } from '../study/session/session.ts';
import type { Settings } from '../study/settings.ts';
import type { VisitStatus } from './types.ts';

export interface Instruction {
  text: string;
  /** Only Stillwave's own wording is translated. */
  isBuiltIn: boolean;
}

export interface FormScene {
  kind: 'form';
  stepIndex: number;
  /** Without its title, which names what is measured, and without anything to score by. */
  scale: Questionnaire;
  isBuiltIn: boolean;
  answers: Answers;
  /** The items whose answers were given here, and not taken from an earlier form. */
  rated: string[];
}

export interface ProblemScene {
  kind: 'problem';
  number: number;
  text: string;
  isOpen: boolean;
  instruction: Instruction | null;
  /** Only in a stress block. */
  pressure: {
    limitSec: number;
    leftSec: number;
    outcome: Outcome | null;
    own: number;
    average: number;
  } | null;
}

/** Without its name. */
export type Picture = Pick<Media, 'digest' | 'kind'>;

export interface StimulusScene {
  kind: 'stimulus';
  stepIndex: number;
  seen: Picture | null;
  /** Where the running stretch began, so that a video goes on from there after a pause. */
  fromSec: number;
  instruction: Instruction | null;
  /** Only in an exposure. */
  rating: { isAsked: boolean } | null;
}

export interface PacerScene {
  kind: 'pacer';
  /** Of a breath, from 0. They breathe in during the even ones. */
  half: number;
  halfSec: number;
  /** From 0 to 1. */
  feedback: { level: number; isFrozen: boolean } | null;
}

export type Scene =
  | { kind: 'welcome' | 'waiting' | 'paused' | 'calm' | 'cross' | 'disclosure' | 'thanks' }
  | ({ kind: 'instruction' } & Instruction)
  | FormScene
  | ProblemScene
  | StimulusScene
  | PacerScene;

export interface ParticipantView {
  language: Settings['participantLanguage'];
  theme: Settings['theme'];
  dataKind: DataKind | null;
  scene: Scene;
  /** All that this window may load. Absent if there is nothing. */
  ahead?: Picture[];
}

type Run = Pick<VisitStatus, 'plan' | 'state' | 'sampleCount' | 'dataKind'>;

const BUILT_IN_TEXTS = new Set(
  PROTOCOLS.flatMap(stepsOf).map((step) => 'participantText' in step && step.participantText),
);

function instructionOf({ participantText: text }: StepOf<'ready' | 'timed'>): Instruction | null {
  return text ? { text, isBuiltIn: BUILT_IN_TEXTS.has(text) } : null;
}

function formOf({ state }: Run, step: StepOf<'questionnaire'>, wordings: Settings['wordings']): FormScene {
  const worded = withWording(step.scale, wordings);
  const { id, respondent, instruction, min, max, anchors } = worded;
  const items = worded.items.map(({ id, title, hint, ends, answer, optional, showIf }) => ({
    id,
    title,
    hint,
    ends,
    answer,
    optional,
    showIf,
  }));
  const answers = shownAnswers(state, step);
  return {
    kind: 'form',
    stepIndex: state.stepIndex,
    scale: { id, title: '', respondent, instruction, min, max, anchors, items, scoring: 'none' },
    isBuiltIn: QUESTIONNAIRES[id] === worded,
    answers: Object.fromEntries(items.flatMap(({ id }) => (id in answers ? [[id, answers[id]]] : []))),
    rated: items.flatMap(({ id }) => (id in givenAnswers(state, step) ? id : [])),
  };
}

/** Null unless an arithmetic block is running. */
export function problemOf({ plan, state, sampleCount }: Run): ProblemScene | null {
  const step = plan.steps[state.stepIndex];
  if (step.kind !== 'timed' || state.status !== 'active' || !state.task?.shown) return null;
  const { number, text, startSample, limitSec, outcome } = state.task.shown;
  const { own, average } = comparisonOf(state.task);
  const spentSec = (sampleCount - startSample) / plan.sampleRateHz;
  // In tenths, so that the view changes ten times a second and not with every packet.
  const leftOf = (limit: number): number => clamp(Math.ceil(10 * (limit - spentSec)) / 10, 0, limit);
  return {
    kind: 'problem',
    number,
    text,
    isOpen: outcome === null,
    instruction: instructionOf(step),
    pressure:
      limitSec === null ? null : { limitSec, leftSec: outcome ? 0 : leftOf(limitSec), outcome, own, average },
  };
}

const pictureOf = ({ digest, kind }: Media): Picture => ({ digest, kind });

/** Null unless the step is an exposure, or has a picture or a sound. The script is the therapist's alone. */
function stimulusOf({ plan, state }: Run): StimulusScene | null {
  const step = plan.steps[state.stepIndex];
  const { seen, heard } = mediaNow(state, step);
  if (step.kind !== 'timed' || !(seen ?? heard ?? step.exposure)) return null;
  return {
    kind: 'stimulus',
    stepIndex: state.stepIndex,
    seen: seen ? pictureOf(seen) : null,
    fromSec: elapsedSec(plan, state, 0),
    instruction: step.exposure
      ? seen
        ? null
        : { text: state.rung!.title, isBuiltIn: false }
      : instructionOf(step),
    rating: step.exposure ? { isAsked: state.exposure!.isAsking } : null,
  };
}

/** The feedback that fills the bar: a swing of the heart rate in beats a minute, or alpha's share in percent. */
const FULL_FEEDBACK = { heart: 25, alpha: 80, none: Infinity };

export function pacerOf({ plan, state, sampleCount }: Run): PacerScene | null {
  const step = plan.steps[state.stepIndex];
  if (step.kind !== 'timed' || !step.pacer || state.status !== 'active') return null;
  const halfSec = 30 / step.pacer.breathsPerMin;
  const { value = null, isFrozen = false } = state.feedback ?? {};
  return {
    kind: 'pacer',
    half: Math.floor(elapsedSec(plan, state, sampleCount) / halfSec),
    halfSec,
    feedback:
      value === null ? null : { level: Math.min(1, value / FULL_FEEDBACK[step.pacer.feedback]), isFrozen },
  };
}

function sceneOf(run: Run, wordings: Settings['wordings']): Scene {
  const { plan, state } = run;
  // Stopping early must not send anyone home believing the comparison.
  if (hasEnded(state)) return { kind: owesDisclosure(plan, state) ? 'disclosure' : 'thanks' };
  const stimulus = stimulusOf(run);
  if (state.status === 'paused') return { kind: stimulus ? 'calm' : 'paused' };
  const step = plan.steps[state.stepIndex];
  switch (step.kind) {
    case 'ready':
    case 'timed': {
      const instruction = instructionOf(step);
      const blank = step.kind === 'timed' ? 'cross' : 'waiting';
      return (
        stimulus ??
        pacerOf(run) ??
        problemOf(run) ??
        (instruction ? { kind: 'instruction', ...instruction } : { kind: blank })
      );
    }
    case 'free':
      return { kind: 'cross' };
    case 'questionnaire':
      return step.scale.respondent === 'participant' ? formOf(run, step, wordings) : { kind: 'waiting' };
    case 'disclosure':
      return { kind: state.wasMisled ? 'disclosure' : 'waiting' };
    default:
      return { kind: 'waiting' };
  }
}

export function participantView(run: Run | null, settings: Settings): ParticipantView {
  const ahead =
    run && !hasEnded(run.state) ? mediaAhead(run.plan, run.state).filter(isSeen).map(pictureOf) : [];
  return {
    language: settings.participantLanguage,
    theme: settings.theme,
    dataKind: run?.dataKind ?? null,
    scene: run ? sceneOf(run, settings.wordings) : { kind: 'welcome' },
    ...(ahead.length > 0 && { ahead }),
  };
}
