// Who takes part in each simulated cohort, and the effect that is planted in their alpha rhythm.
import { clamp } from '../../src-shared/numbers.ts';
import { gaussian, type Random } from '../../src-shared/random.ts';
import type { Montage } from '../../src-shared/signal/signal.ts';
import {
  ARITHMETIC_STRESS,
  RESTING_TRAIT,
  SIX_SITUATIONS,
  type Protocol,
  type Step,
} from '../../src-shared/study/protocol/protocol.ts';
import type { Rung } from '../../src-shared/study/protocol/rung.ts';
import { INTERVIEW, RATING } from '../../src-shared/study/questionnaires/built-in.ts';
import type { Problem } from '../../src-shared/study/run/arithmetic/problems.ts';
import type { RunState } from '../../src-shared/study/run/run-state.ts';
import type { ScriptedAnswers } from '../../src-shared/study/run/scripted-answers.ts';
import { formsOf } from '../../src-shared/study/session/forms.ts';
import { MUSE_CHANNELS, MUSE_RATE_HZ } from '../devices/muse/protocol.ts';
import { SYNTHETIC_MONTAGE } from '../devices/simulator/synthetic-eeg.ts';

interface Person {
  script: ScriptedAnswers;
  alphaGainIn: (step: Step, state: RunState) => number;
}

export interface Design {
  protocol: Protocol;
  montage: Montage;
  size: number;
  codePrefix: string;
  firstSeed: number;
  ladder?: Rung[];
  /** `anxiety` runs from 0 to 1 over the cohort. */
  person(anxiety: number, random: Random): Person;
  solver?(problem: Problem, random: Random): { afterSec: number; value: number };
}

export const MUSE: Montage = { channels: MUSE_CHANNELS, sampleRateHz: MUSE_RATE_HZ };
const DEBRIEFING = 'Simulated participant.';

function near(random: Random, mean: number, spread: number, lowest: number, highest: number): number {
  return clamp(Math.round(mean + spread * gaussian(random)), lowest, highest);
}

/** Alpha falls the more a situation stirs them. */
function exposedPerson(anxiety: number, random: Random): Person {
  const [before, after] = INTERVIEW.forms;
  const first = INTERVIEW.scale.items.map(() => near(random, 0.4 + 1.9 * anxiety, 0.6, 0, 4));
  const ratings = SIX_SITUATIONS.situations.map(() => {
    const stir = near(random, 4.8 + 2 * anxiety, 2, 1, 9);
    return [near(random, 8 - 0.85 * stir, 0.8, 1, 9), stir];
  });
  const stirs = ratings.map(([, stir]) => stir);
  return {
    script: {
      [before.form]: first,
      [RATING.form]: ratings,
      [after.form]: first.map((value) => near(random, value + 0.25, 0.4, 0, 4)),
      mostDistressing: [stirs.indexOf(Math.max(...stirs)) + 1],
      debriefing: DEBRIEFING,
    },
    alphaGainIn: ({ trial }) => (trial === null ? 1 : 1.25 - 0.11 * stirs[trial - 1]),
  };
}

/** Alpha falls as trait anxiety rises. */
function restingPerson(anxiety: number, random: Random): Person {
  const [{ form, scale }] = formsOf({ protocol: RESTING_TRAIT });
  const answers = scale.items.map(({ reversed }) => {
    const points = near(random, 1.3 + 1.9 * anxiety, 0.6, 1, 4);
    return reversed ? 5 - points : points;
  });
  const demographics = {
    age: near(random, 30, 8, 18, 65),
    gender: random() < 0.5 ? 'Female' : 'Male',
    education: near(random, 15, 2, 8, 22),
  };
  return { script: { [form]: answers, demographics }, alphaGainIn: () => 1.4 - anxiety };
}

/** Alpha falls a little with difficulty, and more under stress, most at the highest level. */
function calculatingPerson(): Person {
  return {
    script: { debriefing: DEBRIEFING },
    alphaGainIn(step) {
      const task = step.kind === 'timed' ? step.arithmetic : undefined;
      if (!task || task.mode === 'practice') return 1;
      return task.mode === 'control' ? 1 - 0.02 * task.level : 0.8 - 0.1 * task.level;
    },
  };
}

export const DESIGNS: readonly Design[] = [
  {
    protocol: SIX_SITUATIONS,
    montage: SYNTHETIC_MONTAGE,
    size: 8,
    codePrefix: 'SIM-',
    firstSeed: 0,
    person: exposedPerson,
  },
  // Each person gives the recipe one row, so it takes more of them.
  {
    protocol: RESTING_TRAIT,
    montage: MUSE,
    size: 24,
    codePrefix: 'SIM-T',
    firstSeed: 100,
    person: restingPerson,
  },
  {
    protocol: ARITHMETIC_STRESS,
    montage: MUSE,
    size: 8,
    codePrefix: 'SIM-A',
    firstSeed: 200,
    person: calculatingPerson,
    solver: ({ level, answer }, random) => ({
      afterSec: 1.4 * level * Math.exp(0.3 * gaussian(random)),
      value: random() < 0.05 * level ? (answer + 1) % 10 : answer,
    }),
  },
];
