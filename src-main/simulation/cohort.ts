import type { Database } from 'better-sqlite3';
import type { ImportResult } from '../../src-shared/api/types.ts';
import { clamp, range } from '../../src-shared/numbers.ts';
import { gaussian, type Random, seededRandom } from '../../src-shared/random.ts';
import { joinBlocks, type SampleBlock } from '../../src-shared/signal/signal.ts';
import { SIX_SITUATIONS } from '../../src-shared/study/protocol.ts';
import { advanceRun, applyCommand, startRun, type Transition } from '../../src-shared/study/run.ts';
import { hasEnded, phaseEndSample, planOf } from '../../src-shared/study/run-state.ts';
import { type ScriptedAnswers, scriptedCommands } from '../../src-shared/study/scripted-answers.ts';
import type { Phase } from '../../src-shared/study/session.ts';
import { findSessionByUid } from '../store/sessions.ts';
import { addWholeSession, type WholeSession } from '../store/whole-session.ts';
import { SYNTHETIC_MONTAGE, SyntheticEeg } from './synthetic-eeg.ts';

const COHORT_SIZE = 8;

/** `anxiety` runs from 0 to 1. */
function simulatedAnswers(anxiety: number, random: Random): ScriptedAnswers & { sam: { arousal: number }[] } {
  const near = (mean: number, spread: number, lowest: number, highest: number): number =>
    clamp(Math.round(mean + spread * gaussian(random)), lowest, highest);
  const hamaBefore = range(14).map(() => near(0.4 + 1.9 * anxiety, 0.6, 0, 4));
  const sam = SIX_SITUATIONS.situations.map(() => {
    const arousal = near(4.8 + 2 * anxiety, 2, 1, 9);
    return { valence: near(8 - 0.85 * arousal, 0.8, 1, 9), arousal };
  });
  const worst = Math.max(...sam.map(({ arousal }) => arousal));
  return {
    hamaBefore,
    sam,
    hamaAfter: hamaBefore.map((value) => near(value + 0.25, 0.4, 0, 4)),
    mostDistressing: [sam.findIndex(({ arousal }) => arousal === worst) + 1],
    debriefing: 'Simulated participant.',
  };
}

/** Runs the real protocol on simulated signal and answers. Alpha falls as arousal rises, so a model has something to find. */
function simulatedSession(number: number): WholeSession {
  const script = simulatedAnswers((number - 1) / (COHORT_SIZE - 1), seededRandom(number));
  const eeg = new SyntheticEeg(1000 + number, 50);
  const plan = planOf(SIX_SITUATIONS, SYNTHETIC_MONTAGE.sampleRateHz);
  const blocks: SampleBlock[] = [];
  const phases: Phase[] = [];
  let sample = 0;
  let { state } = startRun(plan);
  const take = (transition: Transition): void => {
    state = transition.state;
    phases.push(...transition.phases);
  };
  while (!hasEnded(state)) {
    const end = phaseEndSample(plan, state);
    if (end === null) {
      for (const command of scriptedCommands(plan, state, script))
        take(applyCommand(plan, state, command, sample));
    } else {
      const { trial } = plan.steps[state.stepIndex];
      eeg.alphaGain = trial === null ? 1 : 1.25 - 0.11 * script.sam[trial - 1].arousal;
      blocks.push(eeg.next(end - sample));
      sample = end;
      take(advanceRun(plan, state, sample));
    }
  }
  return {
    ...SYNTHETIC_MONTAGE,
    uid: `simulated-cohort:${number}`,
    participant: `SIM-0${number}`,
    protocol: SIX_SITUATIONS,
    dataKind: 'simulated',
    source: 'Simulated cohort',
    preprocessed: false,
    startedAt: new Date().toISOString(),
    samples: joinBlocks(blocks),
    phases,
    gaps: [],
    annotations: [],
    responses: state.responses,
  };
}

/** The cohort is the same every time, and is not added twice. */
export function addSimulatedCohort(db: Database): ImportResult {
  const result: ImportResult = { sessions: [], existing: [], warnings: [] };
  db.transaction(() => {
    for (const session of range(COHORT_SIZE).map((index) => simulatedSession(index + 1))) {
      const known = findSessionByUid(db, session.uid);
      if (known === undefined) result.sessions.push(addWholeSession(db, session));
      else result.existing.push(known);
    }
  })();
  return result;
}
