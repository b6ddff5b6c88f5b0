import { expect, it } from 'vitest';
import { QUESTIONNAIRES, totalOf } from '../../../src-shared/study/questionnaire.ts';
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
