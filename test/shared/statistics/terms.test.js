import { expect, test } from 'vitest';
import { EFFECT_TITLES } from '../../../src-shared/analysis/inference/sentences.ts';
import { styled } from '../../../src-shared/messages/message.ts';
import { english } from '../../../src-shared/messages/wording.ts';
import { termFinder } from '../../../src-shared/statistics/terms.ts';

const piecesOf = termFinder(english);
const termsIn = (text) => piecesOf(text).flatMap((piece) => piece.text ?? []);

test('a term is found once, whole, and not among the user’s own words', () => {
  const text =
    '“Precision p” of P and P01 rose (partial η² = 0.3, 95% interval 0 to 1), p = 0.01, corrected p = 0.2, p.';
  expect(termsIn(text)).toEqual(['η²', '95% interval', 'p', 'corrected p']);
  expect(
    piecesOf(text)
      .map((piece) => piece.text ?? piece)
      .join(''),
  ).toBe(text);
});

test('every effect but a plain difference explains itself, also as a heading', () => {
  const headings = Object.values(EFFECT_TITLES).map((title) => english(styled('capital', title)));
  expect(headings.filter((heading) => termsIn(heading).length !== 1)).toEqual(['Difference']);
  expect(headings).toEqual(expect.arrayContaining(['η²', 'r', 'ρ', 'α', 'Partial η²']));
});
