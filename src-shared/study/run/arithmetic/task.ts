// What happens within an arithmetic block, as pure steps on the sample clock.
import { clamp, sum } from '../../../numbers.ts';
import { seededRandom } from '../../../random.ts';
import {
  ARITHMETIC_LEVELS,
  type ArithmeticLevel,
  type ArithmeticTask,
} from '../../protocol/protocol-schema.ts';
import { makeProblem, type Problem } from './problems.ts';
import type { Outcome, ProblemResult } from './results.ts';

const FEEDBACK_SEC = 1;
const LIMIT_STEP = 0.1;
const STREAK_COUNT = 3;
/** Nobody reads and answers in less. */
const MIN_LIMIT_SEC = 0.5;
const MAX_LIMIT_SEC = 60;
/** Only if the practice was skipped. */
const UNPRACTISED_SEC = { 1: 2.5, 2: 5, 3: 7, 4: 10 };

/** The problem on the screen. */
export interface Shown extends Problem {
  /** Counts all of the session's, from 1. */
  number: number;
  startSample: number;
  limitSec: number | null;
  /** Null while it waits for its answer. */
  outcome: Outcome | null;
  /** When its time is up, or its feedback ends; null if it waits for ever. */
  endSample: number | null;
}

type ByLevel<T> = Partial<Record<ArithmeticLevel, T>>;

export interface TaskState {
  shownCount: number;
  /** Null outside a running block. */
  shown: Shown | null;
  /** The response times of the practice's answers. */
  practiceSec: ByLevel<number[]>;
  limitSec: ByLevel<number>;
  /** In this block: right answers in a row, or below 0, misses. */
  streak: number;
  doneCount: number;
  rightCount: number;
}

export interface TaskClock {
  task: ArithmeticTask;
  sample: number;
  sampleRateHz: number;
  seed: number;
}

export const UNSTARTED: TaskState = {
  shownCount: 0,
  shown: null,
  practiceSec: {},
  limitSec: {},
  streak: 0,
  doneCount: 0,
  rightCount: 0,
};

function samplesIn(seconds: number, { sampleRateHz }: TaskClock): number {
  return Math.max(1, Math.round(seconds * sampleRateHz));
}

/** By level, since one mean for all would give the easy problems several times the time they need. */
function limitFor({ limitSec, practiceSec }: TaskState, level: ArithmeticLevel): number {
  const timesSec = practiceSec[level] ?? [UNPRACTISED_SEC[level]];
  return clamp(
    limitSec[level] ?? ((1 - LIMIT_STEP) * sum(timesSec)) / timesSec.length,
    MIN_LIMIT_SEC,
    MAX_LIMIT_SEC,
  );
}

export function showNext(state: TaskState, clock: TaskClock): TaskState {
  const { task, sample, seed } = clock;
  const number = state.shownCount + 1;
  const level =
    task.mode === 'practice' ? ARITHMETIC_LEVELS[state.doneCount % ARITHMETIC_LEVELS.length] : task.level;
  const limitSec = task.mode === 'stress' ? limitFor(state, level) : null;
  const problem = makeProblem(level, seededRandom(Math.imul(seed, 100_003) + number));
  const endSample = limitSec === null ? null : sample + samplesIn(limitSec, clock);
  return {
    ...state,
    shownCount: number,
    shown: { ...problem, number, startSample: sample, limitSec, outcome: null, endSample },
  };
}

export function beginBlock(state: TaskState, clock: TaskClock): TaskState {
  return showNext({ ...state, streak: 0, doneCount: 0, rightCount: 0 }, clock);
}

export function resultOf(
  shown: Shown,
  outcome: Outcome,
  given: number | null,
  { task, sample }: TaskClock,
): ProblemResult {
  const { level, text, answer, startSample, limitSec } = shown;
  return {
    level,
    text,
    answer,
    startSample,
    sampleCount: sample - startSample,
    mode: task.mode,
    outcome,
    given,
    limitSec,
  };
}

/** Ends the open problem with an answer or, if `given` is null, because its time is up. */
export function conclude(
  state: TaskState,
  shown: Shown,
  given: number | null,
  clock: TaskClock,
): [TaskState, ProblemResult] {
  const { level } = shown;
  const isRight = given === shown.answer;
  const result = resultOf(shown, isRight ? 'right' : given === null ? 'timeout' : 'wrong', given, clock);
  const next: TaskState = {
    ...state,
    shown: { ...shown, outcome: result.outcome, endSample: clock.sample + samplesIn(FEEDBACK_SEC, clock) },
    streak: isRight ? Math.max(0, state.streak) + 1 : Math.min(0, state.streak) - 1,
    doneCount: state.doneCount + 1,
    rightCount: state.rightCount + Number(isRight),
  };
  if (clock.task.mode === 'practice')
    next.practiceSec = {
      ...state.practiceSec,
      [level]: [...(state.practiceSec[level] ?? []), result.sampleCount / clock.sampleRateHz],
    };
  if (shown.limitSec !== null && Math.abs(next.streak) === STREAK_COUNT) {
    next.limitSec = {
      ...state.limitSec,
      [level]: shown.limitSec * (1 - Math.sign(next.streak) * LIMIT_STEP),
    };
    next.streak = 0;
  }
  return [next, result];
}

/** The two marks of the stress block's bar, from 0 to 1. The average is invented, and always ahead. */
export function comparisonOf({ doneCount, rightCount }: TaskState): { own: number; average: number } {
  // Two answers that were never given keep the first ones from throwing the mark to an end.
  const own = (rightCount + 1) / (doneCount + 2);
  return { own, average: Math.max(0.8, (1 + own) / 2) };
}
