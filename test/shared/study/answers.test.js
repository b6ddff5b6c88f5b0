import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { parseProtocolFile, protocolFileText } from '../../../src-shared/study/editing/protocol-file.ts';
import { SIX_SITUATIONS } from '../../../src-shared/study/protocol/protocol.ts';
import {
  askedItems,
  bandOf,
  fitsAnswer,
  openItems,
  totalOf,
} from '../../../src-shared/study/questionnaires/answers.ts';
import { QUESTIONNAIRES } from '../../../src-shared/study/questionnaires/built-in.ts';
import {
  answerTypeOf,
  questionnaireSchema,
  scoreRangeOf,
} from '../../../src-shared/study/questionnaires/questionnaire.ts';
import { answersTo } from '../../../src-shared/study/session/session.ts';
import { MIXED, MIXED_PROTOCOL } from '../../support/mixed-form.js';
import { ProtocolRun } from '../../support/protocol-run.js';

test('a score counts the scales and sliders that everyone answers, each reversed within its own range', () => {
  expect(scoreRangeOf(MIXED)).toEqual([-5, 15]);
  expect(totalOf(MIXED, { tense: 10, calm: 2.5, cups: 9 })).toBe(7.5);
  expect(totalOf(MIXED, { tense: 10 })).toBeNull();
});

test('GAD-7 has the bands of Spitzer et al. 2006', () => {
  expect(scoreRangeOf(QUESTIONNAIRES.gad7)).toEqual([0, 21]);
  expect([4, 5, 9, 10, 14, 15].map((total) => bandOf(QUESTIONNAIRES.gad7, total))).toEqual([
    'minimal',
    'mild',
    'mild',
    'moderate',
    'moderate',
    'severe',
  ]);
});

test.each([
  [{ showIf: { item: 'later', atLeast: 1 } }, 'only on an earlier item'],
  [{ showIf: { item: 'coffee', is: 'maybe' } }, 'one of that item’s options'],
  [{ showIf: { item: 'tense', atLeast: 11 } }, 'no such answer'],
  [{ showIf: { item: 'why', is: 'x' } }, 'on a text'],
  [{ answer: { type: 'slider', min: 0, max: 10, step: 3 } }, 'The steps must lead'],
  [{ answer: { type: 'choice', options: ['a', 'A'] } }, 'Two options are the same'],
  [{ answer: { type: 'number', min: 5, max: 1 } }, 'must be above the lowest'],
])('an item with %j is refused', (changes, message) => {
  const { error } = questionnaireSchema.safeParse({
    ...MIXED,
    items: [...MIXED.items, { id: 'new', title: 'New', ...changes }],
  });
  expect(error.issues[0].message).toContain(message);
});

test('a protocol file has the oldest format that holds it', () => {
  const files = [SIX_SITUATIONS, MIXED_PROTOCOL].map((one) => JSON.parse(protocolFileText(one)));
  expect(files.map(({ formatVersion }) => formatVersion)).toEqual([1, 2]);
  expect(parseProtocolFile(files[1])).toEqual(MIXED_PROTOCOL);
});

test('whatever is typed, a form that is passed holds just fitting answers to the items that applied', () => {
  const answer = fc.tuple(
    fc.constantFrom(...MIXED.items.map(({ id }) => id)),
    fc.constantFrom('', 'yes', 'no', 'late', -1, 0.25, 2.5, 5, 10, 11),
  );
  let passedCount = 0;
  fc.assert(
    fc.property(fc.array(answer, { minLength: 25, maxLength: 60 }), (typed) => {
      const run = new ProtocolRun({ protocol: MIXED_PROTOCOL });
      for (const command of [...typed.map(([item, value]) => ['answer', { item, value }]), ['next']])
        try {
          run.send(...command);
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
        }
      const answers = answersTo(run.state.responses, 'day');
      expect(run.state.stepIndex).toBe(openItems(MIXED, answers).length === 0 ? 1 : 0);
      if (run.state.stepIndex === 0) return;
      passedCount++;
      for (const [id, value] of Object.entries(answers))
        expect(
          fitsAnswer(
            answerTypeOf(
              MIXED,
              askedItems(MIXED, answers).find((item) => item.id === id),
            ),
            value,
          ),
        ).toBe(true);
    }),
    { numRuns: 300 },
  );
  expect(passedCount).toBeGreaterThan(10);
});
