import { confusionOf, metricsOf } from '../learning/metrics.ts';
import { type RowOrigin, shuffledLabels } from '../learning/splits.ts';
import { argMax, range } from '../numbers.ts';
import type { Random } from '../random.ts';
import { RULES, type Scheme } from '../study/labels.ts';
import type { JobContext } from './context.ts';
import { crossValidate, type HeldOut, randomFor } from './cross-validate.ts';
import type { Evaluation, TestPlan } from './evaluation.ts';
import type { FeatureTable } from './feature-table.ts';

const FIXED_ESTIMATE_SHUFFLES = 1999;

export function hasOneLabelEach(origins: readonly RowOrigin[]): boolean {
  return [...Map.groupBy(origins, ({ participant }) => participant).values()].every((own) =>
    own.every(({ label }) => label === own[0].label),
  );
}

/** One person's ratings are alike, so they cannot stand in for another's. */
function shuffledWithinPeople(origins: readonly RowOrigin[], random: Random): number[] {
  const labels = new Array<number>(origins.length);
  for (const own of Map.groupBy(origins.keys(), (row) => origins[row].participant).values())
    shuffledLabels(
      own.map((row) => origins[row]),
      'trial',
      random,
    ).forEach((label, at) => (labels[own[at]] = label));
  return labels;
}

/** How often shuffled labels do at least as well, counting the true ones (Ojala and Garriga 2010). */
export async function permutationTest(
  table: FeatureTable,
  plan: TestPlan,
  { scheme, levels }: { scheme: Scheme; levels: number },
  heldOut: readonly HeldOut[],
  report: JobContext['report'],
): Promise<Pick<Evaluation, 'pValue' | 'permutation'>> {
  const { origins } = table;
  const isOfVisit = scheme !== 'condition' && RULES[scheme].unit === 'session';
  const level = isOfVisit || hasOneLabelEach(origins) ? 'participant' : 'trial';
  const scoreOf = (
    labels: number[],
    rows: readonly HeldOut[],
    estimates = rows.map(({ scores }) => argMax(scores)),
  ): number =>
    metricsOf(
      confusionOf(
        rows.map(({ row }) => labels[row]),
        estimates,
        levels,
      ),
    ).balancedAccuracy;
  const estimates = heldOut.map(({ scores }) => argMax(scores));
  const observed = scoreOf(
    origins.map(({ label }) => label),
    heldOut,
    estimates,
  );

  const count = plan.permutations || FIXED_ESTIMATE_SHUFFLES;
  const random = randomFor(plan.seed, -3);
  let asGood = 0;
  for (const done of range(count)) {
    const labels =
      level === 'trial' ? shuffledWithinPeople(origins, random) : shuffledLabels(origins, level, random);
    let score: number;
    if (plan.permutations === 0) score = scoreOf(labels, heldOut, estimates);
    else {
      const shuffled = {
        ...table,
        origins: origins.map((origin, row) => ({ ...origin, label: labels[row] })),
      };
      report({ stage: 'Testing shuffled labels', done, total: count });
      score = scoreOf(
        labels,
        await crossValidate(shuffled, plan, levels, plan.repeats + done, { before: () => undefined }),
      );
    }
    // A tie must count, whatever rounding makes of it.
    if (score >= observed - 1e-12) asGood++;
  }
  return {
    pValue: (asGood + 1) / (count + 1),
    permutation: { method: plan.permutations > 0 ? 'refit' : 'fixed-estimates', count, level },
  };
}
