import { expect, it } from 'vitest';
import { bandOf, totalOf } from '../../../src-shared/study/questionnaires/answers.ts';
import { QUESTIONNAIRES } from '../../../src-shared/study/questionnaires/built-in.ts';
import { itemLines } from '../../../src-shared/study/questionnaires/wording.ts';
import { HAMA_IDS } from '../../support/protocol-run.js';

const { hama } = QUESTIONNAIRES;
const zeros = Object.fromEntries(HAMA_IDS.map((id) => [id, 0]));

it('counts items 1 to 6 and 14 as psychic, and 7 to 13 as somatic', () => {
  const share = (subscale) => HAMA_IDS.map((id) => totalOf(hama, { ...zeros, [id]: 1 }, subscale)).join('');
  expect(share('psychic')).toBe('11111100000001');
  expect(share('somatic')).toBe('00000011111110');
});

it('tells an answer of zero from no answer', () => {
  expect(totalOf(hama, zeros)).toBe(0);
  for (const id of HAMA_IDS) expect(totalOf(hama, { ...zeros, [id]: undefined })).toBeNull();
});

it('uses a stated total where there are no items, but makes up no subscale', () => {
  expect(totalOf(hama, { total: 25 })).toBe(25);
  expect(totalOf(hama, { total: 25 }, 'psychic')).toBeNull();
});

it.each([
  ['stai-y1', [1, 2, 5, 8, 10, 11, 15, 16, 19, 20]],
  ['stai-y2', [21, 23, 26, 27, 30, 33, 34, 36, 39]],
])('scores %s with its reversed items, and only when it is whole', (id, reversed) => {
  const scale = QUESTIONNAIRES[id];
  const answered = (value) =>
    Object.fromEntries(scale.items.map((item) => [item.id, value(Number(item.id))]));
  expect(
    totalOf(
      scale,
      answered((number) => (reversed.includes(number) ? 4 : 1)),
    ),
  ).toBe(20);
  expect(
    totalOf(
      scale,
      answered((number) => (reversed.includes(number) ? 1 : 4)),
    ),
  ).toBe(80);
  expect(
    totalOf(
      scale,
      answered((number) => (number === reversed[0] ? undefined : 2)),
    ),
  ).toBeNull();
});

it('takes pasted items without their numbers', () => {
  expect(itemLines('21. One\r\n\r\n22)\tTwo \n23\tThree\n4 legs')).toEqual(['One', 'Two', 'Three', '4 legs']);
});

it('gives the band of the score as it is shown', () => {
  const scale = {
    scoring: 'mean',
    items: [],
    cutoffs: [
      { from: 1, label: 'Fine' },
      { from: 1.67, label: 'Poor' },
    ],
  };
  expect([5 / 3, 1.66].map((score) => bandOf(scale, score))).toEqual(['Poor', 'Fine']);
});
