// One test on one outcome.
import { UserError } from '../../errors.ts';
import { joined, say, type Words } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { holm } from '../../statistics/corrections.ts';
import { correlation, repeatedCorrelation } from '../../statistics/correlation.ts';
import { chiSquared, fisherExact } from '../../statistics/counts.ts';
import { linearModel } from '../../statistics/linear-model.ts';
import { oneWayAnova, pairedT, repeatedAnova, tukeyPairs, welchT } from '../../statistics/means.ts';
import { friedman, kruskalWallis, mannWhitney, wilcoxon } from '../../statistics/ranks.ts';
import { intraclassCorrelation } from '../../statistics/reliability.ts';
import { needAtLeast, pairsOf, pairwise, type Contrast, type TestResult } from '../../statistics/result.ts';
import type { Factor } from './design.ts';
import type { Frame, Measure } from './frame.ts';
import type { TestId } from './question.ts';
import { covariateColumns, type Sample } from './sample.ts';
import { countsIn } from './tests.ts';

export interface Tested extends TestResult {
  /** What a difference is of. `change` is the difference of two groups in their change between two levels. */
  compares?: { kind: 'groups' | 'levels' | 'change'; pair: [number, number]; levels?: [number, number] };
  /** Each part of a model, where it has several. */
  terms?: (TestResult & { term: Words })[];
  /** Post-hoc comparisons. */
  contrasts?: (Omit<Contrast, 'pair'> & { contrast: Words })[];
}

const lessOf = ({ levels }: Factor, [earlier, later]: readonly number[]): Words =>
  say`${levels[later].title} − ${levels[earlier].title}`;

function named(factor: Factor, contrasts: Contrast[]): Tested['contrasts'] {
  return contrasts.map(({ pair, ...result }) => ({ contrast: lessOf(factor, pair), ...result }));
}

function checkCells({ between, within }: Frame, { observations, hasBaseline }: Sample, least: number): void {
  for (const group of range(between?.levels.length ?? 1))
    for (const level of range(within?.levels.length ?? 1).slice(Number(hasBaseline))) {
      const count = observations.filter((one) => one.group === group && one.level === level).length;
      const name = joined([between?.levels[group].title, within?.levels[level].title], ', ');
      if (count < least)
        throw new UserError(
          count === 0
            ? say`Nobody has a value in “${name}”. Leave it out of the comparison.`
            : say`Only one person has a value in “${name}”. Leave it out of the comparison.`,
        );
    }
}

/** ANCOVA and the mixed model. */
function modelled(frame: Frame, sample: Sample, isMixed: boolean, withContrasts: boolean): Tested {
  const { between, within } = frame;
  const { observations, hasBaseline } = sample;
  const [groups, levels] = [
    range(between?.levels.length ?? 1),
    range(within?.levels.length ?? 1).slice(Number(hasBaseline)),
  ];
  const cellOf = (group: number, level: number): number => group * levels.length + level - levels[0];
  const model = linearModel(
    observations.map(({ value }) => value),
    observations.map(({ group, level }) => cellOf(group, level)),
    covariateColumns(frame, sample),
    isMixed ? observations.map(({ participant }) => participant) : undefined,
  );
  type Weigh = (at: number) => number;
  const less =
    (earlier: number, later: number): Weigh =>
    (at) =>
      Number(at === later) - Number(at === earlier);
  const meanOver =
    (all: number[]): Weigh =>
    () =>
      1 / all.length;
  const weights = (ofGroup: Weigh, ofLevel: Weigh): number[] => {
    const row = model.coefficients.map(() => 0);
    for (const group of groups)
      for (const level of levels) row[cellOf(group, level)] = ofGroup(group) * ofLevel(level);
    return row;
  };
  const againstFirst = (all: number[]): Weigh[] => all.slice(1).map((at) => less(all[0], at));
  const ofGroups = againstFirst(groups).map((one) => weights(one, meanOver(levels)));
  const ofLevels = againstFirst(levels).map((one) => weights(meanOver(groups), one));
  const ofBoth = againstFirst(levels).flatMap((level) =>
    againstFirst(groups).map((group) => weights(group, level)),
  );
  const testOf = (rows: number[][]): TestResult =>
    rows.length === 1 ? model.estimate(rows[0]) : model.test(rows);
  const terms = (
    [
      [between?.title, ofGroups],
      [within?.title, ofLevels],
      [between && within && say`${between.title} × ${within.title}`, ofBoth],
    ] as const
  ).flatMap(([term, rows]) => (term && rows.length > 0 ? { term, ...model.test(rows) } : []));
  const more = terms.length > 1 && { terms };
  if (!between) {
    const contrasts =
      withContrasts && levels.length > 2
        ? named(
            within!,
            pairwise(levels.length, (a, b) => model.estimate(weights(meanOver(groups), less(a, b)))),
          )
        : undefined;
    return { ...testOf(ofLevels), compares: { kind: 'levels', pair: [0, 1] }, contrasts };
  }
  if (!within || hasBaseline) {
    const contrasts =
      withContrasts && groups.length > 2
        ? named(
            between,
            pairwise(groups.length, (a, b) => model.estimate(weights(less(a, b), meanOver(levels)))),
          )
        : undefined;
    return { ...testOf(ofGroups), ...more, compares: { kind: 'groups', pair: [0, 1] }, contrasts };
  }
  const changes = levels.slice(1).flatMap((level) =>
    pairsOf(groups.length).map((pair) => ({
      contrast: say`${lessOf(between, pair)}, in the change from ${within.levels[0].title} to ${within.levels[level].title}`,
      ...model.estimate(weights(less(...pair), less(0, level))),
    })),
  );
  const adjusted = holm(changes.map(({ pValue }) => pValue!));
  return {
    ...testOf(ofBoth),
    ...more,
    // Two groups have one difference to lead with: that at the end.
    ...(groups.length === 2 && { effect: changes.at(-1)!.effect }),
    compares: { kind: 'change', pair: [0, 1], levels: [0, levels.at(-1)!] },
    contrasts:
      withContrasts && changes.length > 1
        ? changes.map((one, at) => ({ ...one, pAdjusted: adjusted[at] }))
        : undefined,
  };
}

export function runTest(
  frame: Frame,
  outcome: Measure,
  sample: Sample,
  test: TestId,
  withContrasts: boolean,
): Tested {
  const { between, within } = frame;
  const { observations, n } = sample;
  const values = observations.map(({ value }) => value);
  needAtLeast(n, 3);
  if (values.every((value) => value === values[0]))
    throw new UserError(
      say`Everybody has the same value of “${outcome.title}”, so there is nothing to test.`,
    );
  const xs = observations.map(({ x }) => x);
  if (test === 'pearson' || test === 'spearman')
    return correlation(test === 'pearson' ? 'r' : 'rho', xs, values, covariateColumns(frame, sample));
  if (test === 'rmcorr')
    return repeatedCorrelation(
      xs,
      values,
      observations.map(({ participant }) => participant),
    );
  checkCells(frame, sample, outcome.levels ? 1 : 2);
  if (outcome.levels)
    return {
      ...(test === 'fisher' ? fisherExact : chiSquared)(countsIn(frame, outcome)),
      compares: { kind: 'groups', pair: [0, 1] },
    };
  if (test === 'ancova' || test === 'mixed') return modelled(frame, sample, test === 'mixed', withContrasts);

  const factor = (between ?? within)!;
  const samples = factor.levels.map((_, at) =>
    observations.flatMap(({ group, level, value }) => ((between ? group : level) === at ? value : [])),
  );
  const ofTwo = { welch: welchT, 'mann-whitney': mannWhitney, 'paired-t': pairedT, wilcoxon }[test as string];
  if (ofTwo)
    return {
      ...ofTwo(samples[0], samples[1]),
      compares: { kind: between ? 'groups' : 'levels', pair: [0, 1] },
    };
  const each = (pairTest: typeof welchT) => (): Contrast[] =>
    pairwise(samples.length, (a, b) => pairTest(samples[a], samples[b]));
  const withPairs = (result: TestResult, pairs: () => Contrast[]): Tested => ({
    ...result,
    contrasts: withContrasts ? named(factor, pairs()) : undefined,
  });
  if (test === 'anova') return withPairs(oneWayAnova(samples), () => tukeyPairs(samples));
  if (test === 'kruskal-wallis') return withPairs(kruskalWallis(samples), each(mannWhitney));
  if (test === 'rm-anova') return withPairs(repeatedAnova(samples), each(pairedT));
  return test === 'friedman' ? withPairs(friedman(samples), each(wilcoxon)) : intraclassCorrelation(samples);
}
