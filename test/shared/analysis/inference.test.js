import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { isStale, keptOf } from '../../../src-shared/analysis/inference/keeping.ts';
import { TEST_IDS } from '../../../src-shared/analysis/inference/question.ts';
import {
  effectSentence,
  leftOutOf,
  leftOutSentence,
  testSentence,
} from '../../../src-shared/analysis/inference/sentences.ts';
import { detailTables, tableOne } from '../../../src-shared/analysis/inference/tables.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { svgFile } from '../../../src-shared/figures/figure.ts';
import { peopleFigures } from '../../../src-shared/figures/people-figures.ts';
import { english, wordAll } from '../../../src-shared/messages/wording.ts';
import { range } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { ask, rowsOfCsv, studyOf } from '../../support/questions.js';

const CSV = `participant,visit,group,age,y
A,pre,Exposure,20,10
A,post,Exposure,20,4
B,pre,Exposure,30,12
B,post,Exposure,30,8
C,pre,Exposure,,11
C,post,Exposure,,
D,pre,Waiting list,40,9
D,post,Waiting list,40,9
E,pre,Waiting list,50,13
E,post,Waiting list,50,11
F,pre,,25,7
F,post,,25,4`;
const study = studyOf(rowsOfCsv(CSV));
const svgOf = (answer) =>
  peopleFigures(answer, answer.findings[0])
    .map((figure) => svgFile(figure, english, parseHTML('<html></html>').document))
    .join();

test('a result leads with the effect, counts people, and says who was left out and why', () => {
  const answer = ask(study, { outcome: 'y', within: 'visit' });
  const [finding] = answer.findings;
  // The changes are −6, −4, 0, −2 and −3: a mean of −3, with a standard error of 1.
  expect(english(effectSentence(answer, finding))).toBe(
    'y is 3 lower in “post” than in “pre” (difference = −3, 95% interval −5.78 to −0.224).',
  );
  expect(english(testSentence(answer, finding))).toBe(
    'Paired t-test: t(4) = −3, p = 0.040, Cohen’s dz = −1.34, n = 5 people.',
  );
  expect(english(leftOutSentence(leftOutOf(answer, finding), true))).toBe(
    'Left out: C (no value at “post”).',
  );
});

test('visits are averaged for each person, and the mixed model keeps somebody who missed one', () => {
  expect(ask(study, { outcome: 'y', between: 'group' }).findings[0]).toMatchObject({
    n: 5,
    effect: { value: expect.closeTo((7 + 10 + 11) / 3 - 10.5) },
  });
  expect(ask(study, { outcome: 'y', between: 'group', within: 'visit' }).findings[0]).toMatchObject({
    test: 'mixed',
    n: 5,
  });
});

test('the order of levels can be chosen', () => {
  expect(
    ask(study, { outcome: 'y', within: 'visit', only: [['visit', ['POST', 'pre']]] }).findings[0].effect
      .value,
  ).toBeCloseTo(3);
});

test('Table 1 counts what is missing', () => {
  const { head, rows } = wordAll(tableOne(ask(study, { test: 'describe', between: 'group' }).frame));
  expect(head).toEqual(['Variable', 'Waiting list (n = 2)', 'Exposure (n = 3)', 'Everybody (n = 5)']);
  expect(rows.slice(0, 4).map((row) => row.join('|').trim())).toEqual([
    'age|||',
    'Mean (SD)|45 (7.07)|25 (7.07)|35 (12.9)',
    'Median (quartiles)|45 (42.5 to 47.5)|25 (22.5 to 27.5)|35 (27.5 to 42.5)',
    'Missing|0|1|1',
  ]);
});

test.each([
  [CSV.replace(/,\d+$/gm, ',5'), { within: 'visit' }, 'Everybody has the same value of “y”'],
  [
    CSV.replace(/(pre.*,)\d+$/gm, '$10.1').replace(/(post.*,)\d+$/gm, '$10.3'),
    { within: 'visit' },
    'Everybody changed by the same amount',
  ],
  [
    CSV.split('\n').slice(0, 5).join('\n'),
    { within: 'visit' },
    'at least 3 people with values, and there are 2',
  ],
  [
    CSV.replace(/(post,Waiting.*,)\d+$/gm, '$1'),
    { between: 'group', within: 'visit' },
    'Nobody has a value in “Waiting list, post”',
  ],
  [CSV.replaceAll('Waiting list', 'Exposure'), { between: 'group' }, 'has only one value'],
  [CSV, { between: 'visit' }, 'Compare within people instead'],
  [CSV, { outcome: 'age', within: 'visit' }, 'is not measured anew'],
  [CSV, { between: 'group', covariates: ['group'] }, 'repeats what the groups'],
  [CSV, { between: 'group', test: 'paired-t' }, 'does not fit this question. These do: welch'],
  [CSV, { between: 'group', only: [['visit', ['late']]] }, 'Nobody has "late"'],
])('what cannot be tested is refused with its cause (%#)', (csv, question, text) => {
  expect(() => ask(studyOf(rowsOfCsv(csv)), { outcome: 'y', ...question })).toThrow(text);
});

test('on any small table, any question is answered in finite numbers or refused, and never with NaN', () => {
  const answered = new Set();
  for (const seed of range(1500)) {
    const random = seededRandom(seed);
    const pick = (all) => all[Math.floor(random() * all.length)];
    const [values, groups, visits] = [
      pick([[1], [0, 1], [1, 2, 3, null], [0.1, 0.2, 0.7, 1e6, -4]]),
      pick(['a', 'ab', 'ab', 'abc']),
      range(pick([1, 2, 2, 3])),
    ];
    const rows = range(pick([1, 3, 4, 6, 12])).flatMap((number) => {
      const person = {
        participant: `P${number}`,
        group: pick(groups),
        age: pick([20, 21, 30]),
        sex: pick('fm'),
      };
      return visits.map((visit) => ({ ...person, visit: `v${visit}`, x: pick(values), y: pick(values) }));
    });
    const own = studyOf(rows);
    const question = {
      outcome: pick(['y', 'y', 'y', 'sex']),
      ...pick([
        { between: 'group' },
        { within: 'visit' },
        { between: 'group', within: 'visit' },
        { against: 'x' },
        { against: 'x', within: 'visit' },
        { since: 'x' },
      ]),
      covariates: pick([[], [], [], ['age'], ['sex', 'baseline']]),
    };
    const attempt = (test) => {
      try {
        return ask(own, { ...question, test });
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        return null;
      }
    };
    for (const answer of (attempt()?.offered ?? []).map(attempt).filter(Boolean)) {
      const [finding] = answer.findings;
      const numbers = JSON.stringify(finding, (_, value) =>
        typeof value === 'number' ? String(value) : value,
      );
      const words = wordAll([
        effectSentence(answer, finding),
        testSentence(answer, finding),
        detailTables(answer, finding),
      ]);
      expect(
        numbers + JSON.stringify(words) + (seed < 150 ? svgOf(answer) : ''),
        `seed ${seed}, ${answer.test}`,
      ).not.toMatch(/NaN|Infinity|undefined/);
      answered.add(answer.test);
    }
  }
  expect(TEST_IDS.filter((id) => !answered.has(id))).toEqual(['cronbach', 'describe']);
});

test('an analysis goes stale when its data changes, and not for another variable or a new code', async () => {
  const kept = await keptOf(study, ask(study, { outcome: 'y', within: 'visit' }));
  const staleWith = (from, to) => isStale(studyOf(rowsOfCsv(CSV.replaceAll(from, to))), kept);
  expect([
    await staleWith('20,4', '20,5'),
    await staleWith(',y', ',z'),
    await staleWith(',50,', ',51,'),
    await staleWith('A,', 'Z,'),
  ]).toEqual([true, true, false, false]);
});

test('a level’s name stays text in a figure', () => {
  const svg = svgOf(
    ask(studyOf(rowsOfCsv(CSV.replaceAll('Exposure', '<b>&amp;'))), { outcome: 'y', between: 'group' }),
  );
  expect(svg).toContain('&lt;b&gt;&amp;amp;');
  expect(svg).toMatch(/width="241pt"/);
});
