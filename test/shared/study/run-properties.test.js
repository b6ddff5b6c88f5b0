import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { endOf } from '../../../src-shared/signal/signal.ts';
import { hasEnded } from '../../../src-shared/study/run/run-state.ts';
import { answersTo } from '../../../src-shared/study/session/session.ts';
import { hasConsent, trialsOf } from '../../../src-shared/study/session/trials.ts';
import { HAMA_IDS, hamaItems, ProtocolRun, SCRIPT } from '../../support/protocol-run.js';
import { hamaTotalOf } from '../../support/named.js';

const action = fc.oneof(
  // Weighted so that most visits get deep into the situations.
  { weight: 6, arbitrary: fc.constant(['finishStep']) },
  { weight: 4, arbitrary: fc.tuple(fc.constant('wait'), fc.nat(5000)) },
  {
    weight: 4,
    arbitrary: fc.tuple(fc.constant('send'), fc.constantFrom('pause', 'resume', 'skip', 'repeat', 'next')),
  },
  {
    weight: 1,
    arbitrary: fc.constantFrom(
      ['send', 'wind-down'],
      ['send', 'mark', { text: 'Speech' }],
      ['send', 'next', { stepIndex: 1 }],
    ),
  },
  {
    weight: 2,
    arbitrary: fc.tuple(
      fc.constant('send'),
      fc.constant('answer'),
      fc.record({
        item: fc.constantFrom('given', 'valence', 'arousal', 'fears', 'note', '3', 'total'),
        value: fc.oneof(fc.integer({ min: -1, max: 10 }), fc.constant('text')),
      }),
    ),
  },
);

const visit = fc.record({
  sampleRateHz: fc.constantFrom(125, 128, 256),
  hamaTotal: fc.nat(56),
  actions: fc.array(action, { maxLength: 90, size: 'max' }),
});

function deepFreeze(value) {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}

/** States are frozen, so that any change in place throws a TypeError, which fails the property. */
function play({ sampleRateHz, hamaTotal, actions }, onRefusal = () => {}) {
  const run = new ProtocolRun({ sampleRateHz, script: { ...SCRIPT, hamaBefore: hamaItems(hamaTotal) } });
  deepFreeze(run.plan);
  for (const [method, ...args] of actions) {
    if (hasEnded(run.state)) break;
    const before = JSON.stringify(deepFreeze(run.state));
    try {
      run[method](...args);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      onRefusal(JSON.stringify(run.state), before);
    }
  }
  return run;
}

const forAnyVisit = (check) =>
  fc.assert(
    fc.property(visit, (drawn) => void check(play(drawn))),
    { numRuns: 200 },
  );

it('gives every whole phase its exact length, and every other less', async () => {
  const seen = new Set();
  await forAnyVisit(({ phases, plan }) => {
    for (const { name, trial, sampleCount, complete } of phases) {
      const wholeSamples = (name === 'baseline' ? 30 : 15) * plan.sampleRateHz;
      if (complete) expect(sampleCount).toBe(wholeSamples);
      else expect(sampleCount > 0 && sampleCount < wholeSamples).toBe(true);
      seen.add(`${trial} ${complete}`);
    }
  });
  // The baseline and all six situations were drawn, both whole and cut short.
  expect(seen.size).toBe(14);
});

it('never lets phases overlap or pass the clock', async () => {
  await forAnyVisit(({ phases, sample }) => {
    phases.forEach((phase, i) =>
      expect(endOf(phase)).toBeLessThanOrEqual(phases[i + 1]?.startSample ?? sample),
    );
  });
});

it('never changes a state in place, and leaves it as it was after a refusal', async () => {
  let refusalCount = 0;
  await fc.assert(
    fc.property(visit, (drawn) => {
      play(drawn, (after, before) => {
        refusalCount++;
        expect(after).toBe(before);
      });
    }),
  );
  expect(refusalCount).toBeGreaterThan(100);
});

it('stops at any moment, keeps what was recorded, and records nothing afterwards', async () => {
  await forAnyVisit((run) => {
    if (hasEnded(run.state)) return;
    const { phaseStartSample, responses } = run.state;
    const earlier = [...run.phases];
    const wasRunning = phaseStartSample !== null && phaseStartSample < run.sample;
    const cut = {
      startSample: phaseStartSample,
      sampleCount: run.sample - phaseStartSample,
      complete: false,
    };
    run.send('stop').wait(1e5);
    expect(run.state).toMatchObject({ status: 'stopped', responses });
    expect(run.phases).toMatchObject(wasRunning ? [...earlier, cut] : earlier);
    expect(() => run.send('resume')).toThrow('already ended');
  });
});

it('can always be finished', async () => {
  await forAnyVisit((run) => expect(run.goTo().state.status).toBe('complete'));
});

it('starts the signal only with consent, and after a severe score only with confirmation', async () => {
  await forAnyVisit(({ state, session }) => {
    if (!state.signalStarted) return;
    expect(hasConsent(session)).toBe(true);
    if (hamaTotalOf(session, 'hamaBefore') >= 26)
      expect(answersTo(state.responses, 'hamaBefore')['continued-despite-severe']).toBe(1);
  });
});

it('has a HAM-A total exactly when all fourteen items are answered', async () => {
  await forAnyVisit(({ session }) => {
    for (const form of ['hamaBefore', 'hamaAfter']) {
      const answers = answersTo(session.responses, form);
      expect(hamaTotalOf(session, form) !== null).toBe(HAMA_IDS.every((id) => id in answers));
    }
  });
});

it('rates only an attempt with one whole recitation and one whole recall', async () => {
  await forAnyVisit(({ session }) => {
    for (const { phases } of trialsOf(session).filter(({ rating }) => rating))
      expect(phases.filter(({ complete }) => complete).map(({ name }) => name)).toEqual([
        'recitation',
        'recall',
      ]);
  });
});

it('records the same however the samples are cut into blocks', async () => {
  await fc.assert(
    fc.property(visit, fc.array(fc.nat(3000), { maxLength: 8 }), (drawn, blocks) => {
      const [inPieces, atOnce] = [play(drawn), play(drawn)];
      blocks.forEach((sampleCount) => inPieces.wait(sampleCount));
      atOnce.wait(inPieces.sample - atOnce.sample);
      expect([inPieces.state, inPieces.phases]).toEqual([atOnce.state, atOnce.phases]);
    }),
  );
});
