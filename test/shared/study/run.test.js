import { describe, expect, it } from 'vitest';
import {
  ARITHMETIC_STRESS,
  FREE_RECORDING,
  SIX_SITUATIONS,
  withOptions,
} from '../../../src-shared/study/protocol/protocol.ts';
import { shownAnswers } from '../../../src-shared/study/run/run-state.ts';
import { answersTo } from '../../../src-shared/study/session/session.ts';
import { hasConsent } from '../../../src-shared/study/session/trials.ts';
import { HAMA_IDS, hamaItems, ProtocolRun, SCRIPT } from '../../support/protocol-run.js';
import { hamaTotalOf } from '../../support/named.js';

const at = (key, trial) => new ProtocolRun().goTo(key, trial);
const hama = (total) => Object.fromEntries(hamaItems(total).map((value, i) => [HAMA_IDS[i], value]));

describe('an undisturbed visit', () => {
  it('has a baseline and twelve phases, end to end', () => {
    const { phases, state } = at();
    expect(state.status).toBe('complete');
    expect(
      phases.map(({ name, trial, startSample, sampleCount }) => [name, trial, startSample, sampleCount]),
    ).toEqual([
      ['baseline', null, 0, 3840],
      ...[1, 2, 3, 4, 5, 6].flatMap((trial) => [
        ['recitation', trial, 3840 * trial, 1920],
        ['recall', trial, 3840 * trial + 1920, 1920],
      ]),
    ]);
    expect(phases.every(({ complete, attempt }) => complete && attempt === 1)).toBe(true);
  });

  it('keeps every answer', () => {
    const { session } = at();
    expect(hasConsent(session)).toBe(true);
    expect(hamaTotalOf(session, 'hamaBefore')).toBe(14);
    expect(hamaTotalOf(session, 'hamaAfter')).toBe(22);
    expect([1, 2, 3, 4, 5, 6].map((trial) => answersTo(session.responses, 'sam', trial))).toEqual(SCRIPT.sam);
    expect(answersTo(session.responses, 'mostDistressing')).toEqual({ 1: 1, 6: 1 });
    expect(answersTo(session.responses, 'debriefing')).toEqual({ note: 'Settled.' });
  });

  it('starts with the first situation when the baseline is off', () => {
    const protocol = withOptions(SIX_SITUATIONS, { baseline: false, situations: SIX_SITUATIONS.situations });
    const { phases } = new ProtocolRun({ protocol }).goTo();
    expect(phases).toHaveLength(12);
    expect(phases[0]).toMatchObject({ name: 'recitation', startSample: 0 });
  });

  it('ends a phase on its last sample, not before', () => {
    const run = at('recitation', 1).wait(1919);
    expect(run.step.name).toBe('recitation');
    expect(run.wait(1).step.name).toBe('recall');
  });

  it('does not stretch phases when samples come late, and waits for the rating', () => {
    const run = at('baseline').wait(1e6);
    expect(run.phases.map(({ sampleCount }) => sampleCount)).toEqual([3840, 1920, 1920]);
    expect(run.step).toMatchObject({ form: 'sam', trial: 1 });
  });
});

describe('forms', () => {
  it('does not go past consent until it is given', () => {
    const run = new ProtocolRun();
    expect(() => run.send('next')).toThrow('Record consent');
    expect(() => run.answer({ given: 0 }).send('next')).toThrow('Record consent');
    for (const type of ['skip', 'wind-down']) expect(() => run.send(type)).toThrow('not possible');
  });

  it.each([
    ['valence', 0],
    ['valence', 10],
    ['valence', 2.5],
    ['valence', '5'],
    ['dominance', 5],
  ])('refuses %s = %j', (item, value) => {
    expect(() => at('sam', 1).answer({ [item]: value })).toThrow('has no answer');
  });

  it('names the first unanswered item', () => {
    expect(() => at('sam', 1).answer({ valence: 3 }).send('next')).toThrow(
      '1 item is unanswered, starting with Arousal.',
    );
  });

  it('replaces a corrected answer and stamps it with its sample', () => {
    const run = at('sam', 1).answer({ valence: 3 }).wait(10).answer({ valence: 4 });
    expect(run.state.responses.filter(({ form }) => form === 'sam')).toMatchObject([
      { value: 4, sample: 7690 },
    ]);
    expect(run.state.responses[0]).toMatchObject({ form: 'consent', sample: null });
  });

  it('refuses a doubled Next', () => {
    const run = at('hamaBefore');
    const { stepIndex } = run.state;
    expect(() => run.finishStep().send('next', { stepIndex })).toThrow('already moved on');
  });

  it('gives a form that was left incomplete no total', () => {
    const answers = hama(8);
    delete answers.behaviour;
    expect(hamaTotalOf(at('hamaBefore').answer(answers).send('skip').session, 'hamaBefore')).toBeNull();
  });
});

describe('a severe HAM-A', () => {
  it('starts at 26', () => {
    expect(at('hamaBefore').answer(hama(25)).send('next').step.kind).toBe('ready');
    expect(() => at('hamaBefore').answer(hama(26)).send('next')).toThrow('total of 26 is severe');
  });

  it('cannot be skipped past', () => {
    expect(() => at('hamaBefore').answer(hama(40)).send('skip')).toThrow('total of 40 is severe');
  });

  it('warns also when the form is skipped with an item unanswered', () => {
    const run = at('hamaBefore').answer(Object.fromEntries(HAMA_IDS.slice(0, 13).map((id) => [id, 4])));
    expect(() => run.send('skip')).toThrow('total of 52 is severe');
    expect(run.send('skip', { despiteSevere: true }).step.kind).toBe('ready');
  });

  it('records the confirmation, which does not count towards the total', () => {
    const { step, session } = at('hamaBefore').answer(hama(40)).send('next', { despiteSevere: true });
    expect(step.kind).toBe('ready');
    expect(answersTo(session.responses, 'hamaBefore')['continued-despite-severe']).toBe(1);
    expect(hamaTotalOf(session, 'hamaBefore')).toBe(40);
  });

  it('does not hold up the end of the visit', () => {
    expect(at('hamaAfter').answer(hama(40)).send('next').step.form).toBe('mostDistressing');
  });
});

describe('HAM-A after', () => {
  it('starts from the first answers, and marks those that were not rated again', () => {
    const run = at('hamaAfter');
    expect(shownAnswers(run.state, run.step)).toEqual(hama(14));
    const { session } = run.answer({ behaviour: 3 }).send('next');
    const after = session.responses.filter(({ form }) => form === 'hamaAfter');
    expect(after.filter(({ carried }) => !carried)).toMatchObject([{ item: 'behaviour', value: 3 }]);
    expect(after).toHaveLength(14);
    expect(hamaTotalOf(session, 'hamaAfter')).toBe(17);
  });

  it('stores nothing if nobody touched it, unless the therapist says that nothing has changed', () => {
    const passed = at('hamaAfter').send('next');
    expect(hamaTotalOf(passed.session, 'hamaAfter')).toBeNull();
    expect(passed.annotations.at(-1).text).toBe('HAM-A after left unrated');
    expect(hamaTotalOf(at('hamaAfter').send('next', { isUnchanged: true }).session, 'hamaAfter')).toBe(14);
  });

  it.each(['skip', 'stop'])('carries nothing over on %s', (type) => {
    expect(hamaTotalOf(at('hamaAfter').answer({ fears: 1 }).send(type).session, 'hamaAfter')).toBeNull();
  });

  it('needs every item when the first form was skipped', () => {
    const run = at('hamaBefore').send('skip').goTo('hamaAfter');
    expect(() => run.send('next')).toThrow('14 items are unanswered');
  });
});

describe('the controls', () => {
  it('pause cuts the phase short, and resume runs it again in full', () => {
    const run = at('recall', 1).wait(500).send('pause').wait(9000);
    expect(run.step.name).toBe('recall');
    run.send('resume').wait(1920);
    expect(run.phases.slice(-2)).toMatchObject([
      { name: 'recall', startSample: 5760, sampleCount: 500, complete: false },
      { name: 'recall', startSample: 15260, sampleCount: 1920, complete: true },
    ]);
    expect(run.annotations).toMatchObject([
      { text: 'Paused', startSample: 6260 },
      { text: 'Resumed', startSample: 15260 },
    ]);
  });

  it('skip waits before the next situation', () => {
    const run = at('recitation', 2).wait(100).send('skip').wait(5000);
    expect(run.state.status).toBe('paused');
    expect(run.step).toMatchObject({ name: 'recitation', trial: 3 });
    expect(run.phases.at(-1)).toMatchObject({ trial: 2, sampleCount: 100, complete: false });
    expect(run.annotations.at(-1).text).toBe('Situation 2 skipped');
  });

  it('a paused rating cannot be passed, and skipping it starts nothing', () => {
    const run = at('sam', 1).answer({ valence: 2, arousal: 8 }).send('pause');
    expect(() => run.send('next')).toThrow('is paused');
    expect(run.send('skip').wait(9000).phases.at(-1)).toMatchObject({ name: 'recall', trial: 1 });
  });

  it('skip after a whole rating keeps the situation as done, and the next one waits', () => {
    const run = at('sam', 1).answer({ valence: 2, arousal: 8 }).send('skip');
    expect([run.annotations, run.state.status, run.step.trial]).toEqual([[], 'paused', 2]);
  });

  it.each([
    ['hamaAfter', () => at('recitation', 6).wait(9).send('skip')],
    ['disclosure', () => new ProtocolRun({ protocol: ARITHMETIC_STRESS }).goTo('stress-4').send('wind-down')],
  ])('going back from the closing forms (%s) starts no stressor', (_form, reach) => {
    const run = reach().send('repeat');
    const { length } = run.phases;
    expect([run.step.kind, run.wait(1e5).phases.length]).toEqual(['timed', length]);
  });

  it('skip on the last step completes the visit', () => {
    expect(at('debriefing').send('skip').state.status).toBe('complete');
  });

  it('repeat starts a new attempt with an empty rating', () => {
    const run = at('sam', 2).answer({ valence: 1 }).send('repeat').wait(3840);
    expect(run.phases.filter(({ trial }) => trial === 2).map(({ attempt }) => attempt)).toEqual([1, 1, 2, 2]);
    expect(shownAnswers(run.state, run.step)).toEqual({});
  });

  it('repeat from a form goes back one step, which still has its answers', () => {
    const run = at('ready').send('repeat');
    expect(shownAnswers(run.state, run.step)).toEqual(hama(14));
    expect(at('hamaAfter').send('repeat').step).toMatchObject({ name: 'recitation', trial: 6 });
  });

  it('wind-down goes to HAM-A after, once', () => {
    const run = at('recall', 2).wait(7).send('wind-down');
    expect(run.step.form).toBe('hamaAfter');
    expect(run.phases.at(-1)).toMatchObject({ name: 'recall', sampleCount: 7, complete: false });
    expect(() => run.send('wind-down')).toThrow('not possible');
    expect(run.goTo().state.status).toBe('complete');
  });

  it('repeat after wind-down returns to the situation that was left, not to one never begun', () => {
    const run = at('recall', 2).wait(7).send('wind-down').send('repeat');
    expect(run.step).toMatchObject({ name: 'recitation', trial: 2 });
    expect(run.annotations.at(-1).text).toBe('Situation 2 repeated');
  });

  it('marks the current sample, but only once the signal has started', () => {
    expect(() => at('ready').send('mark', { text: 'Speech' })).toThrow('once the recording has started');
    expect(at('baseline').wait(77).send('mark', { text: 'Speech' }).annotations).toEqual([
      { startSample: 77, sampleCount: 0, text: 'Speech', kind: 'marker' },
    ]);
  });
});

describe('a free recording', () => {
  it('runs until it is stopped, which completes it', () => {
    const run = new ProtocolRun({ protocol: FREE_RECORDING }).wait(1e7);
    expect(() => run.send('pause')).toThrow('cannot be paused');
    expect(run.send('stop').state.status).toBe('complete');
    expect(run.phases).toEqual([]);
  });

  it('ends by itself when it has a duration', () => {
    const protocol = withOptions(FREE_RECORDING, { baseline: true, situations: [], durationSec: 2 });
    const run = new ProtocolRun({ protocol }).wait(255);
    expect(run.state.status).toBe('active');
    expect(run.wait(1).state.status).toBe('complete');
  });
});
