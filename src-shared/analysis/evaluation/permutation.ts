import { metricsOf } from '../../learning/metrics.ts';
import { shuffledLabels, type RowOrigin } from '../../learning/splits.ts';
import { say } from '../../messages/message.ts';
import { argMax, range } from '../../numbers.ts';
import type { Random } from '../../random.ts';
import { unitOf } from '../../study/variables/label-counts.ts';
import { targetOf } from '../../study/variables/targets.ts';
import type { JobContext } from '../context.ts';
import { crossValidate, randomFor, type HeldOut } from './cross-validate.ts';
import type { Evaluation, TestPlan } from './evaluation.ts';
import type { FeatureTable } from './feature-table.ts';
import { fixedVoters } from './fixed-voters.ts';
import { hasNamedClasses, type Selection } from './selection.ts';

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

/** A saved model gets this many whole reruns unless a number is given: the fewest with which one may do as well at p = 0.05. */
export const MODEL_RERUNS = 39;
const STOP_AT_COUNT = 2;

/** Counts the true labels among the shuffles. `isAsGood` tries one. */
export async function significanceBy(
  plan: TestPlan,
  level: 'participant' | 'trial',
  stopsEarly: boolean,
  isAsGood: (done: number, count: number) => Promise<boolean>,
): Promise<Pick<Evaluation, 'pValue' | 'permutation'>> {
  const count = plan.permutations || FIXED_ESTIMATE_SHUFFLES;
  const method = plan.permutations > 0 ? 'refit' : 'fixed-estimates';
  let asGood = 0;
  for (let done = 1; done <= count; done++) {
    if (await isAsGood(done - 1, count)) asGood++;
    if (stopsEarly && asGood === STOP_AT_COUNT)
      return { pValue: asGood / done, permutation: { method, count: done, level, stoppedEarly: true } };
  }
  return { pValue: (asGood + 1) / (count + 1), permutation: { method, count, level } };
}

/** How often shuffled labels do at least as well, counting the true ones (Ojala and Garriga 2010). */
export async function permutationTest(
  table: FeatureTable,
  plan: TestPlan,
  selection: Selection,
  heldOut: readonly HeldOut[],
  report: JobContext['report'],
): Promise<Pick<Evaluation, 'pValue' | 'permutation'>> {
  const { origins } = table;
  const { levels } = selection;
  const level = shufflingLevel(selection, origins);
  // A trial's epochs always share a label, so whole trials are shuffled and counted.
  const { trials, trialOf } = trialsAmong(origins);
  const tally = (rows: readonly HeldOut[]): number[][] => {
    const counts = trials.map(() => new Array<number>(levels).fill(0));
    for (const { row, scores } of rows) counts[trialOf[row]][argMax(scores)]++;
    return counts;
  };
  const scoreOf = (labels: number[], counts: number[][]): number => {
    const confusion = range(levels).map(() => new Array<number>(levels).fill(0));
    counts.forEach((own, trial) =>
      own.forEach((count, estimate) => (confusion[labels[trial]][estimate] += count)),
    );
    return metricsOf(confusion).balancedAccuracy;
  };
  const fixed = tally(heldOut);
  const observed = scoreOf(
    trials.map(({ label }) => label),
    fixed,
  );

  const random = randomFor(plan.seed, -3);
  const voters = plan.permutations > 0 ? await fixedVoters(table, plan, levels) : null;
  const votingTrials = voters?.map((rows) => Int32Array.from(rows, (row) => trialOf[row]));
  const tallyVotes = (byRow: Int32Array[], labels: number[]): number[][] => {
    const counts = tally([]);
    const votes = new Array<number>(levels);
    byRow.forEach((own, row) => {
      votes.fill(0);
      for (let at = 0; at < own.length; at++) votes[labels[own[at]]]++;
      counts[trialOf[row]][argMax(votes)]++;
    });
    return counts;
  };
  return significanceBy(plan, level, table.stopsEarly === true, async (done, count) => {
    const labels = shuffledAt(level, trials, random);
    let counts = fixed;
    if (votingTrials) counts = tallyVotes(votingTrials, labels);
    else if (plan.permutations > 0) {
      report({ stage: say`Testing shuffled labels`, done, total: count });
      const shuffled = {
        ...table,
        origins: origins.map((origin, row) => ({ ...origin, label: labels[trialOf[row]] })),
      };
      counts = tally((await crossValidate(shuffled, plan, levels, plan.repeats + done)).heldOut);
    }
    // A tie must count, whatever rounding makes of it.
    return scoreOf(labels, counts) >= observed - 1e-12;
  });
}

/** A value of the whole visit is shuffled between people. Conditions and categories may differ between one person's visits. */
export function shufflingLevel(selection: Selection, origins: readonly RowOrigin[]): 'participant' | 'trial' {
  const target = targetOf(selection);
  const isOfVisit = !hasNamedClasses(target) && unitOf(target, []) !== 'phase';
  return isOfVisit || hasOneLabelEach(origins) ? 'participant' : 'trial';
}

export function shuffledAt(
  level: 'participant' | 'trial',
  trials: readonly RowOrigin[],
  random: Random,
): number[] {
  return level === 'trial' ? shuffledWithinPeople(trials, random) : shuffledLabels(trials, level, random);
}

/** Each trial once, and the place among them of each row's. */
export function trialsAmong(origins: readonly RowOrigin[]): { trials: RowOrigin[]; trialOf: number[] } {
  const trials = [...new Map(origins.map((origin) => [origin.trialKey, origin])).values()];
  const places = new Map(trials.map(({ trialKey }, place) => [trialKey, place]));
  return { trials, trialOf: origins.map(({ trialKey }) => places.get(trialKey)!) };
}
