import { expect, test } from 'vitest';
import { participantView } from '../../../src-shared/api/participant-view.ts';
import { range } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { EXPOSURE_SESSION, isExposure, SIX_SITUATIONS } from '../../../src-shared/study/protocol/protocol.ts';
import { hasEnded, turnOf } from '../../../src-shared/study/run/run-state.ts';
import { exposuresOf } from '../../../src-shared/study/session/exposures.ts';
import { partsOf } from '../../../src-shared/study/session/parts.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/study/settings.ts';
import { ladderOf } from '../../../src-shared/study/variables/ladder.ts';
import { ProtocolRun } from '../../support/protocol-run.js';

const RUNG = { id: 'lift', title: 'Take the lift', expected: 60, script: 'The doors close.', media: [] };
const protocol = { ...EXPOSURE_SESSION, steps: EXPOSURE_SESSION.steps.slice(-3) };

class Run extends ProtocolRun {
  constructor() {
    super({ protocol, sampleRateHz: 1 });
  }
  act(type, fields) {
    return this.send(type, { stepIndex: this.state.stepIndex, ...fields });
  }
  begin() {
    return this.act('choose', { rung: RUNG }).send('next');
  }
  get whole() {
    return { ...this.session, sampleRateHz: 1, sampleCount: this.sample };
  }
  get scene() {
    return participantView({ plan: this.plan, state: this.state, sampleCount: this.sample }, DEFAULT_SETTINGS)
      .scene;
  }
}

test('the clock runs through ratings, rests in a pause, and an unanswered ask is missing', () => {
  const run = new Run();
  expect(() => run.send('next')).toThrow('Choose a situation');
  run.begin().wait(5).act('rate', { value: 80 }).wait(95).send('halt');
  expect(run.scene).toEqual({ kind: 'calm' });
  run.wait(1000).send('resume').wait(19);
  expect(run.scene.rating).toEqual({ isAsked: false });
  expect(JSON.stringify(run.scene)).not.toContain(RUNG.script);
  expect(run.wait(1).scene.rating).toEqual({ isAsked: true });
  run.wait(130).act('rate', { value: 30 }).wait(10);
  run.send('next').wait(60).answer({ 'distress-end': 20, 'came-true': 0 });
  expect(exposuresOf(run.whole)).toMatchObject([
    {
      item: 'Take the lift',
      expected: 60,
      ratings: [
        { onsetSec: 5, value: 80 },
        { onsetSec: 250, value: 30 },
        { onsetSec: 260, value: 20 },
      ],
      unansweredSec: [120],
      durationSec: 260,
      peak: 80,
      end: 20,
      cameTrue: 0,
    },
  ]);
});

test('nothing but the therapist ends it, and each attempt counts in full', () => {
  const run = new Run().begin().act('rate', { value: 80 }).wait(9).act('rate', { value: 0 }).wait(5000);
  expect([isExposure(run.step), run.state.status]).toEqual([true, 'active']);
  run.send('pause').send('next').send('repeat').send('next').wait(50).send('next');
  expect(exposuresOf(run.whole).map(({ durationSec, peak, end }) => [durationSec, peak, end])).toEqual([
    [5009, 80, 0],
    [50, null, null],
  ]);
  expect(
    run
      .send('repeat')
      .send('skip')
      .annotations.map(({ text }) => text),
  ).not.toContain('Exposure skipped');
  expect(partsOf(run.whole).map(({ ending }) => ending)).toEqual([undefined, undefined]);
});

test.each(range(40))(
  'random commands keep each rating that was taken, and show nothing while held (seed %i)',
  (seed) => {
    const random = seededRandom(seed);
    const run = new Run();
    const types = [
      'rate',
      'rate',
      'rate',
      'next',
      'next',
      'choose',
      'ask',
      'extend',
      'pause',
      'halt',
      'resume',
      'resume',
      'repeat',
    ];
    const [taken, seen] = [[], []];
    let exposedSec = 0;
    for (let count = 0; count < 120 && !hasEnded(run.state); count++) {
      const sec = 1 + Math.floor(150 * random());
      if (run.scene.kind === 'stimulus') exposedSec += sec;
      run.wait(sec);
      const [type, value] = [types[Math.floor(random() * types.length)], Math.floor(101 * random())];
      seen.push({ stepIndex: run.state.stepIndex, turn: turnOf(run.state) });
      // Some come from a window that is a step behind.
      const place = seen.at(random() < 0.2 && count > 0 ? -2 : -1);
      const before = run.state;
      try {
        run.send(type, { ...(type !== 'pause' && type !== 'halt' && place), value, rung: RUNG });
        if (type === 'rate') taken.push([before.attempts[0], value]);
      } catch (error) {
        expect(error.name).toBe('UserError');
      }
      if (run.state.isHeld) expect(run.scene.kind).not.toBe('stimulus');
    }
    if (!hasEnded(run.state)) {
      if (run.scene.kind === 'stimulus') exposedSec++;
      run.wait(1).send('stop');
    }
    const exposures = exposuresOf(run.whole);
    expect(exposures.flatMap(({ attempt, ratings }) => ratings.map(({ value }) => [attempt, value]))).toEqual(
      taken,
    );
    expect(exposures.reduce((total, one) => total + one.durationSec, 0)).toBe(exposedSec);
  },
);

test('a ladder keeps the order that it was given, and a new rung stands by its expected distress', () => {
  const entry = (id, expected) => ['@rung', `item ${id}`, JSON.stringify({ id, expected })];
  const entries = [entry('a', 70), entry('b', 20), entry('c', 50)];
  const ids = (more) =>
    ladderOf({ entries: [...entries, ...more] })
      .map(({ id }) => id)
      .join('');
  expect(ids([])).toBe('bca');
  expect(ids([['@ladderOrder', '', '["c","gone","b","a"]'], entry('d', 90), entry('e', 10)])).toBe('ecbad');
});

test('a situation’s picture is shown with its prompt, without its name, and is loaded ahead', () => {
  const picture = { digest: 'a'.repeat(64), kind: 'picture' };
  const situations = SIX_SITUATIONS.situations.map((one, at) =>
    at === 1 ? { ...one, media: [{ ...picture, name: 'Dog.png' }] } : one,
  );
  const run = new ProtocolRun({ protocol: { ...SIX_SITUATIONS, situations } });
  const viewAt = (name, trial) =>
    participantView({ ...run.goTo(name, trial), sampleCount: run.sample }, DEFAULT_SETTINGS);
  expect(viewAt('recitation', 1)).toMatchObject({ scene: { kind: 'cross' }, ahead: [picture] });
  expect(viewAt('recitation', 2).scene.seen).toEqual(picture);
  expect(viewAt('recall', 2).scene).toEqual({ kind: 'cross' });
});
