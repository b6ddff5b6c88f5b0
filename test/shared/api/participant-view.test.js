import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import ar from '../../../resources/translations/ar/participant.json' with { type: 'json' };
import fr from '../../../resources/translations/fr/participant.json' with { type: 'json' };
import { participantView } from '../../../src-shared/api/participant-view.ts';
import { ARITHMETIC_STRESS, PROTOCOLS, RESTING_TRAIT } from '../../../src-shared/study/protocol/protocol.ts';
import { hasEnded } from '../../../src-shared/study/run/run-state.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/study/settings.ts';
import { ProtocolRun, SCRIPT } from '../../support/protocol-run.js';

const [text, number, flag] = [z.string(), z.number(), z.boolean()];
const scene = (kind, shape) => z.strictObject({ kind: z.literal(kind), ...shape });

/** Written apart from the product's types: a new field must be allowed here before it may be sent. */
const ALLOWED = z.strictObject({
  language: text,
  theme: text,
  dataKind: text,
  scene: z.discriminatedUnion('kind', [
    scene(['waiting', 'paused', 'cross', 'disclosure', 'thanks']),
    scene('instruction', { text, isBuiltIn: flag }),
    scene('form', {
      stepIndex: number,
      isBuiltIn: flag,
      answers: z.record(text, number),
      rated: z.array(text),
      scale: z.strictObject({
        id: text,
        title: z.literal(''),
        respondent: z.literal('participant'),
        scoring: z.literal('none'),
        instruction: text.optional(),
        min: number,
        max: number,
        anchors: z.array(text).optional(),
        items: z.array(
          z.strictObject({
            id: text,
            title: text,
            hint: text.optional(),
            ends: z.array(text).optional(),
            answer: z.object({ type: text }).optional(),
            optional: flag.optional(),
            showIf: z.object({ item: text }).optional(),
          }),
        ),
      }),
    }),
    scene('stimulus', {
      stepIndex: number,
      seen: z.null(),
      fromSec: number,
      instruction: z.strictObject({ text: z.literal('Take the lift'), isBuiltIn: z.literal(false) }),
      rating: z.strictObject({ isAsked: flag }),
    }),
    scene('pacer', { half: number, halfSec: number, feedback: z.null() }),
    scene('problem', {
      number,
      text: text.regex(/^\d+( [+−×÷] \d+)+$/),
      isOpen: flag,
      instruction: z.null(),
      pressure: z
        .strictObject({
          limitSec: number,
          leftSec: number,
          outcome: text.nullable(),
          own: number,
          average: number,
        })
        .nullable(),
    }),
  ]),
});

function viewOf({ plan, state, sample }, settings) {
  const visit = { plan, state, sampleCount: sample, dataKind: 'simulated', participant: 'P01' };
  return participantView(visit, { ...DEFAULT_SETTINGS, ...settings });
}

/** Every step, running and paused, and the end. */
function walk(protocol) {
  const exposure = [{ item: 'Take the lift', expected: 60, expectation: 'P01 faints', ratings: [70, 30] }];
  const run = new ProtocolRun({ protocol, script: { ...SCRIPT, gad7: [1, 1, 1, 1, 1, 1, 1], exposure } });
  const seen = [];
  const look = () => seen.push({ step: run.step, view: viewOf(run) });
  while (!hasEnded(run.state)) {
    look();
    if (run.step.kind === 'free') {
      run.send('stop');
      break;
    }
    expect(viewOf(run.send('pause')).scene).toEqual({ kind: run.step.exposure ? 'calm' : 'paused' });
    run.send('resume');
    if (run.step.exposure) run.wait(120 * 128);
    if (run.step.scale?.id === 'stai-y2')
      run.answer(Object.fromEntries(run.step.scale.items.map(({ id }) => [id, 2])));
    if (run.step.kind === 'disclosure') run.answer({ given: 1 });
    if (run.step.arithmetic) run.wait(64).send('solve', { problem: run.state.task.shown.number, value: 3 });
    look();
    run.finishStep();
  }
  return { seen, last: viewOf(run) };
}

describe.each(PROTOCOLS.map((protocol) => [protocol.id, protocol]))('%s', (_id, protocol) => {
  test('shows nothing but what is allowed, on any step', () => {
    const { seen, last } = walk(protocol);
    expect(last.scene).toEqual({ kind: 'thanks' });
    for (const { step, view } of seen) {
      ALLOWED.parse(view);
      const hidden = [
        'P01',
        'HAM-A',
        step.title,
        step.instruction,
        ...protocol.situations.map(({ prompt }) => prompt),
      ];
      for (const secret of hidden.filter(Boolean)) expect(JSON.stringify(view)).not.toContain(secret);
      const isTherapists = ['consent', 'demographics', 'note', 'situation-choice'].includes(step.kind);
      if (isTherapists || step.questionnaire === 'hama') expect(view.scene).toEqual({ kind: 'waiting' });
      if (step.arithmetic) expect(view.scene.pressure !== null).toBe(step.arithmetic.mode === 'stress');
    }
  });

  test('has all its wording in French and Arabic', () => {
    const texts = walk(protocol).seen.flatMap(({ view: { scene } }) =>
      scene.isBuiltIn
        ? [
            scene.text,
            scene.scale?.instruction,
            scene.scale?.items.map(({ title, hint, ends }) => [title, hint, ends]),
          ]
        : [],
    );
    const inArabic = (text) => ar[text] ?? text;
    for (const one of texts.flat(3).filter(Boolean)) expect(inArabic(one)).not.toMatch(/[a-z]/i);
    expect(Object.keys(fr)).toEqual(Object.keys(ar));
  });
});

test('a form holds its own answers and no earlier ones', () => {
  const run = new ProtocolRun().goTo('sam', 2);
  expect(viewOf(run).scene.answers).toEqual({});
  expect(viewOf(run.answer({ valence: 4 })).scene.answers).toEqual({ valence: 4 });
});

test('licensed wording replaces the numbered items, and is not translated', () => {
  const run = new ProtocolRun({ protocol: RESTING_TRAIT }).goTo('staiTrait');
  const items = Array.from({ length: 20 }, (_, index) => `Statement ${index + 1}`);
  const wordings = { 'stai-y2': { instruction: 'Choose.', anchors: ['a', 'b', 'c', 'd'], items } };
  expect(viewOf(run).scene).toMatchObject({ isBuiltIn: true, scale: { items: { 0: { title: 'Item 21' } } } });
  const view = ALLOWED.parse(viewOf(run, { wordings }));
  expect(view.scene).toMatchObject({ isBuiltIn: false, scale: { anchors: ['a', 'b', 'c', 'd'] } });
  expect(view.scene.scale.items.map(({ title }) => title)).toEqual(items);
});

test("a lab's scale is shown without its scoring, and a lab's text is marked as its own", () => {
  const scale = {
    id: 'worry',
    title: 'Worry screening',
    respondent: 'participant',
    min: 0,
    max: 3,
    scoring: 'sum',
    cutoffs: [{ from: 2, label: 'High' }],
    items: [{ id: 'a', title: 'I sleep well', reversed: true, subscale: 'Night' }],
  };
  const steps = [
    { kind: 'questionnaire', title: 'Worry', form: 'worry', questionnaire: 'worry' },
    {
      kind: 'timed',
      title: 'Rest',
      name: 'rest',
      durationSec: 1,
      instruction: '',
      participantText: 'Breathe.',
    },
  ];
  const run = new ProtocolRun({ protocol: { ...RESTING_TRAIT, questionnaires: [scale], steps } });
  expect(ALLOWED.parse(viewOf(run)).scene.isBuiltIn).toBe(false);
  run.answer({ a: 0 }).send('next');
  expect(viewOf(run).scene).toEqual({ kind: 'instruction', text: 'Breathe.', isBuiltIn: false });
});

describe('arithmetic', () => {
  const at = (name) => new ProtocolRun({ protocol: ARITHMETIC_STRESS }).goTo(name);

  test('the countdown follows the samples, and then says that time is up', () => {
    const run = at('stress-1');
    expect(viewOf(run).scene.pressure).toMatchObject({ limitSec: 2.25, leftSec: 2.25, outcome: null });
    expect(viewOf(run.wait(1.25 * 128)).scene.pressure.leftSec).toBe(1);
    expect(viewOf(run.wait(128)).scene).toMatchObject({ isOpen: false, pressure: { outcome: 'timeout' } });
  });

  test('a session that is stopped still discloses, if the comparison was seen', () => {
    expect(viewOf(at('stress-1').send('stop')).scene.kind).toBe('disclosure');
    expect(viewOf(at('control-1').send('stop')).scene.kind).toBe('thanks');
    expect(viewOf(at('control-1').send('wind-down')).scene.kind).toBe('waiting');
  });
});
