// What the participant may see. Every field is copied by name, so that nothing added to a session can slip through.
import { clamp } from '../numbers.ts';
import { PROTOCOLS, stepsOf, type StepOf } from '../study/protocol/protocol.ts';
import type { Answers } from '../study/questionnaires/answers.ts';
import { QUESTIONNAIRES } from '../study/questionnaires/built-in.ts';
import type { Questionnaire } from '../study/questionnaires/questionnaire.ts';
import { withWording } from '../study/questionnaires/wording.ts';
import type { Outcome } from '../study/run/arithmetic/results.ts';
import { comparisonOf } from '../study/run/arithmetic/task.ts';
import { givenAnswers, hasEnded, owesDisclosure, shownAnswers } from '../study/run/run-state.ts';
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

export type Scene =
  | { kind: 'welcome' | 'waiting' | 'paused' | 'cross' | 'disclosure' | 'thanks' }
  | ({ kind: 'instruction' } & Instruction)
  | FormScene
  | ProblemScene;

export interface ParticipantView {
  language: Settings['participantLanguage'];
  theme: Settings['theme'];
  dataKind: DataKind | null;
  scene: Scene;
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

function sceneOf(run: Run, wordings: Settings['wordings']): Scene {
  const { plan, state } = run;
  // Stopping early must not send anyone home believing the comparison.
  if (hasEnded(state)) return { kind: owesDisclosure(plan, state) ? 'disclosure' : 'thanks' };
  if (state.status === 'paused') return { kind: 'paused' };
  const step = plan.steps[state.stepIndex];
  switch (step.kind) {
    case 'ready':
    case 'timed': {
      const instruction = instructionOf(step);
      const blank = step.kind === 'timed' ? 'cross' : 'waiting';
      return problemOf(run) ?? (instruction ? { kind: 'instruction', ...instruction } : { kind: blank });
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
  return {
    language: settings.participantLanguage,
    theme: settings.theme,
    dataKind: run?.dataKind ?? null,
    scene: run ? sceneOf(run, settings.wordings) : { kind: 'welcome' },
  };
}
