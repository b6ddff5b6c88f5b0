// The tests that there are, and which of them fit a question.
import { UserError } from '../../errors.ts';
import { say, type Words } from '../../messages/message.ts';
import { leastExpected } from '../../statistics/counts.ts';
import type { Frame, Measure } from './frame.ts';
import { BASELINE, type Question, type TestId } from './question.ts';

interface TestInfo {
  title: Words;
  /** Why it fits. */
  reason: Words;
}

export const TESTS: Record<TestId, TestInfo> = {
  welch: {
    title: say`Welch’s t-test`,
    reason: say`It compares the means of two groups of people, and does not need them to be equally spread.`,
  },
  'mann-whitney': {
    title: say`Mann–Whitney test`,
    reason: say`It compares two groups of people by rank, so skewed values and outliers do not sway it.`,
  },
  anova: {
    title: say`One-way ANOVA`,
    reason: say`It compares the means of several groups of people, and then each pair.`,
  },
  'kruskal-wallis': {
    title: say`Kruskal–Wallis test`,
    reason: say`It compares several groups of people by rank, and then each pair.`,
  },
  ancova: {
    title: say`ANCOVA`,
    reason: say`It compares groups of people as if they were alike in the covariates.`,
  },
  'paired-t': {
    title: say`Paired t-test`,
    reason: say`The same people were measured twice, so it tests the mean of their own changes.`,
  },
  wilcoxon: {
    title: say`Wilcoxon signed-rank test`,
    reason: say`It ranks each person’s own change, so skewed values and outliers do not sway it.`,
  },
  'rm-anova': {
    title: say`Repeated-measures ANOVA`,
    reason: say`The same people were measured several times, so it compares each with themselves.`,
  },
  friedman: {
    title: say`Friedman test`,
    reason: say`It ranks each person’s own measures, and then compares each pair.`,
  },
  mixed: {
    title: say`Mixed model`,
    reason: say`It gives each person a level of their own, and keeps those who missed a measurement.`,
  },
  'chi-squared': {
    title: say`Chi-squared test`,
    reason: say`The outcome is a category, so it compares how many people are in each.`,
  },
  fisher: {
    title: say`Fisher’s exact test`,
    reason: say`The outcome is a category, and this test holds also where few people are in a cell.`,
  },
  pearson: {
    title: say`Pearson correlation`,
    reason: say`It tells how nearly two numbers lie on a line, with one point for each person.`,
  },
  spearman: {
    title: say`Spearman correlation`,
    reason: say`It tells whether one number rises with the other, by rank, with one point for each person.`,
  },
  rmcorr: {
    title: say`Repeated-measures correlation`,
    reason: say`It tells whether two numbers go together within a person, whatever sets people apart.`,
  },
  icc: {
    title: say`Test–retest ICC`,
    reason: say`It tells how well the same people’s values agree from one time to the next.`,
  },
  cronbach: {
    title: say`Cronbach’s alpha`,
    reason: say`It tells how well a questionnaire’s items measure one thing.`,
  },
  describe: { title: say`Table 1`, reason: say`It describes who took part, and counts what is missing.` },
};

export function countsIn({ cells, between }: Frame, { values, levels }: Measure): number[][] {
  return between!.levels.map((_, group) =>
    levels!.map(
      (__, level) => cells.filter((cell, at) => cell.group === group && values[at] === level).length,
    ),
  );
}

/** The usual one first. */
export function testsFor(frame: Frame, { test, covariates }: Question): TestId[] {
  if (test === 'describe' || test === 'cronbach') return [test];
  const {
    between,
    within,
    against,
    cells,
    outcomes: [outcome],
  } = frame;
  const isAdjusted = covariates.length > 0;
  for (const factor of [between, within])
    if (factor && factor.levels.length < 2)
      throw new UserError(
        say`“${factor.title}” has only one value among these people, so there is nothing to compare.`,
      );
  if (outcome.levels) {
    if (!between || within || against || isAdjusted)
      throw new UserError(
        say`“${outcome.title}” is a category, so it can only be compared between people, without covariates.`,
      );
    return leastExpected(countsIn(frame, outcome)) >= 5
      ? ['chi-squared', 'fisher']
      : ['fisher', 'chi-squared'];
  }
  if (against) {
    if (against.levels) throw new UserError(say`“${against.title}” is a category. Compare by it instead.`);
    if (between || (within && isAdjusted))
      throw new UserError(say`A correlation takes no groups, and within people no covariates.`);
    return within ? ['rmcorr'] : ['pearson', 'spearman'];
  }
  if (!within) {
    if (!between) throw new UserError(say`Choose what to compare by, or what to relate it to.`);
    return isAdjusted
      ? ['ancova']
      : between.levels.length === 2
        ? ['welch', 'mann-whitney', 'anova']
        : ['anova', 'kruskal-wallis'];
  }
  if (between || isAdjusted)
    return [covariates.includes(BASELINE) && between && within.levels.length === 2 ? 'ancova' : 'mixed'];
  if (within.levels.length === 2) return ['paired-t', 'wilcoxon', 'mixed', 'icc'];
  const seen = cells.filter((_, at) => outcome.values[at] !== null);
  const isComplete =
    seen.length === within.levels.length * new Set(seen.map(({ participant }) => participant)).size;
  return isComplete ? ['rm-anova', 'friedman', 'mixed', 'icc'] : ['mixed', 'rm-anova', 'friedman', 'icc'];
}
