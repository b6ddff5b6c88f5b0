import type { Database } from 'better-sqlite3';
import type { ImportResult } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say, stock } from '../../src-shared/messages/message.ts';
import { clamp, range } from '../../src-shared/numbers.ts';
import { seededRandom } from '../../src-shared/random.ts';
import { joinBlocks, type SampleBlock } from '../../src-shared/signal/signal.ts';
import { evenClock, lazyRun } from '../../src-shared/signal/stream.ts';
import { SIX_SITUATIONS } from '../../src-shared/study/protocol/protocol.ts';
import { hasEnded, nextEventSample, planOf } from '../../src-shared/study/run/run-state.ts';
import { advanceRun, applyCommand, startRun, type Transition } from '../../src-shared/study/run/run.ts';
import { scriptedCommands, scriptedCue } from '../../src-shared/study/run/scripted-answers.ts';
import type { Annotation, Phase } from '../../src-shared/study/session/session.ts';
import { SyntheticEeg } from '../devices/simulator/synthetic-eeg.ts';
import { SyntheticHeart, simulatedHeaders } from '../devices/simulator/synthetic-heart.ts';
import { findSessionByUid } from '../store/sessions.ts';
import { addWholeSession, type WholeSession } from '../store/whole-session.ts';
import { DESIGNS, type Design } from './designs.ts';

function uidOf({ protocol }: Design, number: number): string {
  return `simulated-cohort:${protocol.id}:${number}`;
}

/** Runs the real protocol on simulated signal and answers. An `effect` of 0 leaves a model nothing to find. */
export function simulatedSession(design: Design, number: number, effect: number): WholeSession {
  const { montage, size, codePrefix, firstSeed } = design;
  const seed = firstSeed + number;
  const protocol = design.solver ? { ...design.protocol, seed } : design.protocol;
  const random = seededRandom(seed);
  const { script, alphaGainIn } = design.person((number - 1) / (size - 1), random);
  const eeg = new SyntheticEeg(1000 + seed, 50, montage);
  const heart = new SyntheticHeart(2000 + seed);
  const sides: SampleBlock[][] = [];
  const plan = planOf(protocol, montage.sampleRateHz);
  const blocks: SampleBlock[] = [];
  const phases: Phase[] = [];
  const annotations: Annotation[] = [];
  let sample = 0;
  let answeredCue: string | null = null;
  let { state } = startRun(plan);
  const take = (transition: Transition): void => {
    state = transition.state;
    phases.push(...transition.phases);
    annotations.push(...transition.annotations);
  };
  while (!hasEnded(state)) {
    const [next, cue] = [nextEventSample(plan, state), scriptedCue(plan, state)];
    if (next === null || (cue !== null && cue !== answeredCue)) {
      answeredCue = cue;
      for (const command of scriptedCommands(plan, state, script, design.ladder))
        take(applyCommand(plan, state, command, sample));
      continue;
    }
    const shown = state.task?.shown;
    const reply = shown && !shown.outcome ? design.solver?.(shown, random) : undefined;
    const end = Math.min(next, sample + Math.ceil((reply?.afterSec ?? Infinity) * montage.sampleRateHz));
    eeg.alphaGain = alphaGainIn(plan.steps[state.stepIndex], state) ** effect;
    blocks.push(eeg.next(end - sample));
    heart.mood = { stir: clamp(1.3 * (1 - eeg.alphaGain), 0, 1) };
    sides.push(heart.until(end / montage.sampleRateHz));
    sample = end;
    take(
      shown && reply && end < next
        ? applyCommand(plan, state, { type: 'solve', problem: shown.number, value: reply.value }, sample)
        : advanceRun(plan, state, sample),
    );
  }
  return {
    ...montage,
    uid: uidOf(design, number),
    participant: codePrefix + String(number).padStart(2, '0'),
    protocol,
    dataKind: 'simulated',
    source: stock('Simulated cohort'),
    preprocessed: false,
    startedAt: new Date().toISOString(),
    samples: joinBlocks(blocks),
    streams: simulatedHeaders(stock('Simulated cohort')).map((header, at) => ({
      header,
      runs: [lazyRun({ block: joinBlocks(sides.map((all) => all[at])), ...evenClock(header.sampleRateHz) })],
    })),
    phases,
    gaps: [],
    annotations,
    responses: state.responses,
  };
}

/** A cohort is the same every time, and is not added twice. */
export function addSimulatedCohort(db: Database, protocolId = SIX_SITUATIONS.id, effect = 1): ImportResult {
  const design = DESIGNS.find(({ protocol }) => protocol.id === protocolId);
  if (!design)
    throw new UserError(
      say`There is no simulated cohort for "${protocolId}". Choose from: ${DESIGNS.map(({ protocol }) => protocol.id).join(', ')}.`,
    );
  const result: ImportResult = { sessions: [], existing: [], warnings: [] };
  db.transaction(() => {
    for (const number of range(design.size).map((index) => index + 1)) {
      const known = findSessionByUid(db, uidOf(design, number));
      if (known === undefined)
        result.sessions.push(addWholeSession(db, simulatedSession(design, number, effect)));
      else result.existing.push(known);
    }
  })();
  return result;
}
