import { expect, test } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { clusterTest } from '../../../src-shared/statistics/clusters.ts';
import { ask, studyOf } from '../../support/questions.js';

const SET_COUNT = 1000;

/** People differ, and age matters, but group and visit do not. */
function nullRows(random, { sizes, levelCount = 1, missingShare = 0, spreads = [1, 1, 1] }) {
  return sizes.flatMap((size, group) =>
    range(size).flatMap((number) => {
      const [age, sex] = [gaussian(random), random() < 0.5 ? 'f' : 'm'];
      const [own, ownX] = [age + gaussian(random), gaussian(random)];
      return range(levelCount).map((level) => ({
        participant: `${group}-${number}`,
        visit: `v${level}`,
        group: 'abc'[group],
        age,
        sex,
        x: ownX + gaussian(random),
        y: level > 0 && random() < missingShare ? null : spreads[group] * (own + gaussian(random)),
      }));
    }),
  );
}

/** 3.29 standard errors about 5%, which a true test leaves once in a thousand times. */
function expectOneInTwenty(name, pValueOf) {
  const share =
    range(SET_COUNT).filter((seed) => pValueOf(seededRandom(seed), seed) < 0.05).length / SET_COUNT;
  if (process.env.STILLWAVE_SHOW_RATES) console.log(name, share);
  expect(Math.abs(share - 0.05)).toBeLessThan(3.29 * Math.sqrt((0.05 * 0.95) / SET_COUNT));
}

test.each([
  ['welch', { sizes: [8, 20], spreads: [3, 1] }, { between: 'group' }],
  ['anova', { sizes: [8, 12, 10] }, { between: 'group' }],
  ['ancova', { sizes: [10, 14] }, { between: 'group', covariates: ['age'] }],
  ['paired-t', { sizes: [15], levelCount: 2, missingShare: 0.1 }, { within: 'visit' }],
  ['rm-anova', { sizes: [15], levelCount: 3 }, { within: 'visit' }],
  ['mixed', { sizes: [14, 12], levelCount: 3, missingShare: 0.15 }, { between: 'group', within: 'visit' }],
  ['chi-squared', { sizes: [28, 32] }, { outcome: 'sex', between: 'group' }],
  ['pearson', { sizes: [15], levelCount: 3 }, { against: 'x' }],
  ['rmcorr', { sizes: [10], levelCount: 4 }, { against: 'x', within: 'visit' }],
])('without an effect, the usual test rejects in about 5%%: %s', (name, design, question) =>
  expectOneInTwenty(name, (random) => {
    const { test: chosen, findings } = ask(studyOf(nullRows(random, design)), { outcome: 'y', ...question });
    expect(chosen).toBe(name);
    return findings[0].pValue;
  }),
);

test.each([
  ['changes', null],
  ['groups', range(16).map((at) => Number(at < 7))],
])('so do clusters of %s', (name, design) =>
  expectOneInTwenty(name, (random, seed) => {
    const shared = range(16).map(() => gaussian(random));
    const points = range(12).map(() => shared.map((value) => value + gaussian(random)));
    const neighbours = range(12).map((at) => [(at + 1) % 12, (at + 11) % 12]);
    return (
      clusterTest({ points, design, neighbours, permutationCount: 400, seed: SET_COUNT + seed }).clusters.at(
        0,
      )?.pValue ?? 1
    );
  }),
);
