import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { missingAnswers, parseRatings } from '../../../src-main/formats/dasps/ratings.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { range } from '../../../src-shared/numbers.ts';
import { ratingRows, RATINGS_HEADER } from '../../support/dasps-files.js';

const point = fc.integer({ min: 1, max: 9 });
const person = fc.record({
  sam: fc.array(fc.record({ valence: point, arousal: point }), { minLength: 6, maxLength: 6 }),
  hamaBefore: fc.nat(56),
  hamaAfter: fc.nat(56),
});
const layout = fc.record({
  order: fc.shuffledSubarray(range(7), { minLength: 7 }),
  prefix: fc.constantFrom('S0', 's', ''),
  suffix: fc.constantFrom('', '.0', ':moderate', ': moderate', ':zsevere', ' (sévère)'),
  fillsDown: fc.boolean(),
  above: fc.constantFrom([], [['Ratings']], [[], ['']]),
  between: fc.constantFrom([], [[]], [RATINGS_HEADER]),
});

/** The sheet of S01 with one cell replaced. Rows count from 1, as in a spreadsheet. */
function edited(row, column, text) {
  const rows = ratingRows('S01');
  rows[row - 1][column] = text;
  return [rows];
}

it('reads the same ratings however the sheet is laid out', async () => {
  await fc.assert(
    fc.property(
      fc.array(person, { minLength: 1, maxLength: 4 }),
      layout,
      (people, { order, prefix, suffix, fillsDown, above, between }) => {
        const rows = people.flatMap(({ sam, hamaBefore, hamaAfter }, index) => [
          ...sam.map(({ valence, arousal }, i) => {
            const once = (text) => (i === 0 || fillsDown ? text : '');
            return [
              once(`${prefix}${index + 1}`),
              i + 1,
              valence,
              arousal,
              once(hamaBefore + suffix),
              once(hamaAfter + suffix),
              '',
            ];
          }),
          ...between,
        ]);
        const sheet = [
          ...above,
          ...[RATINGS_HEADER, ...rows].map((row) => [
            '',
            ...order.map((column) => String(row[column] ?? '')),
          ]),
        ];
        expect([...parseRatings([[['Notes']], sheet])]).toEqual(
          people.map(({ sam, ...totals }, index) => [
            `S0${index + 1}`,
            { ...totals, sam: new Map(sam.map((rating, i) => [i + 1, rating])) },
          ]),
        );
      },
    ),
  );
});

it('with any text in any cell, gives answers on their scales or names a row', async () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: fc.constantFrom(...'0159.,:-+ eS'), maxLength: 4 }));
  await fc.assert(
    fc.property(fc.integer({ min: 2, max: 7 }), fc.nat(5), text, (row, column, cell) => {
      let ratings;
      try {
        ratings = parseRatings(edited(row, column, cell));
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
        expect(error.message).toMatch(/^row \d: /);
        return;
      }
      const people = [...ratings.values()];
      // No row is dropped without a word.
      expect(people.flatMap(({ sam }) => [...sam.keys()]).sort()).toEqual([1, 2, 3, 4, 5, 6]);
      for (const { sam, hamaBefore = 0, hamaAfter = 0 } of people) {
        for (const total of [hamaBefore, hamaAfter]) expect(range(57)).toContain(total);
        for (const value of [...sam.values()].flatMap(Object.values))
          expect([undefined, ...range(10).slice(1)]).toContain(value);
      }
    }),
    { numRuns: 1000 },
  );
});

it.each([
  [3, 2, '10', 'row 3: valence is "10", but must be a whole number from 1 to 9'],
  [3, 3, '4.5', 'row 3: arousal is "4.5"'],
  [3, 3, '1,000', 'row 3: arousal is "1,000"'],
  [3, 3, '4-5', 'row 3: arousal is "4-5"'],
  [2, 4, '57:severe', 'row 2: the HAM-A total is "57:severe"'],
  [4, 4, '24', 'row 4: the HAM-A total is 24, but an earlier row of this participant has 25'],
  [4, 1, '2', 'row 4: situation 2 occurs twice'],
  [4, 1, '', 'row 4: the situation number is missing'],
  [2, 0, '', 'row 2: the participant code is missing'],
  [2, 0, 'P-1', 'row 2: "P-1" is not a participant code'],
  [1, 6, 'Valence', 'row 1: two columns are named "valence"'],
])('refuses row %i, column %i as %j', (row, column, text, message) => {
  expect(() => parseRatings(edited(row, column, text))).toThrow(message);
});

it.each(['', '-', 'N/A'])('takes %j as missing, never as zero', (text) => {
  expect(missingAnswers(parseRatings(edited(3, 2, text)).get('S01'))).toEqual(['the rating of situation 2']);
  expect(missingAnswers(parseRatings(edited(2, 5, text)).get('S01'))).toEqual(['HAM-A after']);
});

it.each(['2E+00', '2,00E+00', '+2', '２'])('reads %j as 2', (text) => {
  expect(
    parseRatings(edited(3, 3, text))
      .get('S01')
      .sam.get(2).arousal,
  ).toBe(2);
});

it('passes over a total and a footnote', () => {
  const rows = ratingRows('S01');
  expect(
    parseRatings([
      [...rows, ['Mean', '', '3.5', '7'], ['Total', '21', '21', '42'], ['Typed from paper forms']],
    ]),
  ).toEqual(parseRatings([rows]));
});

it('is null without the columns', () => {
  expect(parseRatings(edited(1, 3, 'dominance'))).toBeNull();
});
