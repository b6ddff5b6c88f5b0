import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { endOf } from '../../../src-shared/signal/signal.ts';
import { problemsOf } from '../../../src-shared/study/run/arithmetic/results.ts';
import {
  ARITHMETIC_STRESS,
  RESTING_TRAIT,
  SIX_SITUATIONS,
} from '../../../src-shared/study/protocol/protocol.ts';
import { protocolSchema } from '../../../src-shared/study/protocol/protocol-schema.ts';
import { hasEnded, needsSignal, owesDisclosure } from '../../../src-shared/study/run/run-state.ts';
import { hasConsent } from '../../../src-shared/study/session/trials.ts';
import { ProtocolRun, SCRIPT } from '../../support/protocol-run.js';

/** Two rounds in random order, after a timed step that repeats. */
const OWN = protocolSchema.parse({
  ...SIX_SITUATIONS,
  id: 'own',
  seed: 7,
  situations: SIX_SITUATIONS.situations.slice(0, 3),
  steps: SIX_SITUATIONS.steps.map((entry) =>
    entry.steps ? { ...entry, repeats: 2, order: 'random' } : entry.name ? { ...entry, repeats: 2 } : entry,
  ),
});

const action = fc.oneof(
  { weight: 5, arbitrary: fc.constant((run) => run.finishStep()) },
  { weight: 4, arbitrary: fc.nat(4000).map((count) => (run) => run.wait(count)) },
  {
    weight: 3,
    arbitrary: fc
      .nat(9)
      .map((value) => (run) => run.send('solve', { problem: run.state.task?.shownCount ?? 0, value })),
  },
  {
    weight: 5,
    arbitrary: fc
      .constantFrom('pause', 'resume', 'skip', 'repeat', 'next')
      .map((type) => (run) => run.send(type)),
  },
  { weight: 1, arbitrary: fc.nat(9).map((n) => (run) => n < 3 && run.send(n === 0 ? 'stop' : 'wind-down')) },
);

/** The names of the rules that the state breaks. */
function brokenRules({ state, step, plan, phases, sample, session }) {
  const isRunning = state.status === 'active' && needsSignal(step);
  const problems = problemsOf(session);
  const blocks = [
    ...phases,
    ...(isRunning ? [{ startSample: state.phaseStartSample, sampleCount: Infinity }] : []),
  ];
  const inOrder = (spans) => spans.every((span, at) => endOf(span) <= (spans[at + 1]?.startSample ?? sample));
  const wholeSamples = ({ name }) =>
    plan.steps.find((one) => one.name === name).durationSec * plan.sampleRateHz;
  const rules = {
    'a phase is open exactly while a timed step runs': (state.phaseStartSample !== null) === isRunning,
    'a problem is shown exactly while a block runs':
      Boolean(state.task?.shown) === (isRunning && 'arithmetic' in step),
    'no signal without consent': !state.signalStarted || hasConsent(session),
    'phases and problems do not overlap': inOrder(phases) && inOrder(problems),
    'a phase is whole exactly at its length': phases.every(
      (one) => one.complete === (one.sampleCount === wholeSamples(one)),
    ),
    'a problem with a length lies within a phase': problems.every(
      (one) =>
        one.sampleCount === 0 ||
        blocks.some((block) => one.startSample >= block.startSample && endOf(one) <= endOf(block)),
    ),
    'no visit is complete with a disclosure owed':
      state.status !== 'complete' || !owesDisclosure(plan, state),
  };
  return Object.keys(rules).filter((name) => !rules[name]);
}

it.each([SIX_SITUATIONS, RESTING_TRAIT, ARITHMETIC_STRESS, OWN])(
  'no order of commands leaves $id in an impossible state',
  async (protocol) => {
    const script = { ...SCRIPT, staiTrait: Array(20).fill(2) };
    const reached = new Set();
    await fc.assert(
      fc.property(fc.array(action, { maxLength: 80, size: 'max' }), (actions) => {
        const run = new ProtocolRun({ protocol, script });
        for (const act of actions) {
          if (hasEnded(run.state)) break;
          try {
            act(run);
          } catch (error) {
            if (!(error instanceof UserError)) throw error;
          }
          reached.add(run.state.stepIndex);
          expect(brokenRules(run)).toEqual([]);
        }
        if (!hasEnded(run.state)) expect(run.goTo().state.status).toBe('complete');
        expect(brokenRules(run)).toEqual([]);
      }),
      { numRuns: 120 },
    );
    expect(reached.size).toBe(new ProtocolRun({ protocol }).plan.steps.length);
  },
);
