// Tests a recipe that estimates a number.
import { regressorFor } from '../../learning/regression/regressors.ts';
import { say } from '../../messages/message.ts';
import { range, sum } from '../../numbers.ts';
import type { Random } from '../../random.ts';
import { meanOf, quantileOf, varianceOf } from '../../signal/statistics.ts';
import type { JobContext } from '../context.ts';
import { crossValidate, randomFor, type HeldOut } from './cross-validate.ts';
import type { Errors, Evaluation, Regression } from './evaluation.ts';
import type { FeatureTable } from './feature-table.ts';
import { shuffledAt, shufflingLevel, significanceBy, trialsAmong } from './permutation.ts';
import { LEAST_PARTICIPANTS_FOR_INTERVAL, recordOf, testRounds, type Experiment } from './rounds.ts';

const RESAMPLE_COUNT = 2000;

interface Estimate {
  actual: number;
  estimate: number;
  baseline: number;
}

const errorOf = ({ actual, estimate }: Estimate): number => Math.abs(estimate - actual);
const baselineErrorOf = ({ actual, baseline }: Estimate): number => Math.abs(baseline - actual);

/** `r2` is scikit-learn's: below 0 if the estimates are worse than the mean of the true values. */
function errorsOf(all: readonly Estimate[]): Errors {
  const squared = meanOf(all.map((one) => errorOf(one) ** 2));
  const variance = varianceOf(all.map(({ actual }) => actual));
  return {
    mae: meanOf(all.map(errorOf)),
    baselineMae: meanOf(all.map(baselineErrorOf)),
    rmse: Math.sqrt(squared),
    r2: variance > 0 ? 1 - squared / variance : 0,
  };
}

/** 95% percentile intervals. People are resampled, not epochs, because one person's epochs are not independent. */
function intervalsOf(
  people: readonly Estimate[][],
  random: Random,
): Pick<Regression, 'interval' | 'gainInterval'> {
  if (people.length < LEAST_PARTICIPANTS_FOR_INTERVAL) return { interval: null, gainInterval: null };
  const totals = people.map((own) => [own.length, sum(own.map(errorOf)), sum(own.map(baselineErrorOf))]);
  const draws = range(RESAMPLE_COUNT).map(() => {
    const drawn = totals.map(() => totals[Math.floor(random() * totals.length)]);
    const [count, error, baseline] = range(3).map((at) => sum(drawn.map((one) => one[at])));
    return [error / count, (baseline - error) / count];
  });
  const ends = (at: number): [number, number] => {
    const values = draws.map((draw) => draw[at]);
    return [quantileOf(values, 0.025), quantileOf(values, 0.975)];
  };
  return { interval: ends(0), gainInterval: ends(1) };
}

/** How often shuffled values are estimated as well as the true ones. */
async function significanceOf(
  { dataSet, plan }: Omit<Experiment, 'recipe'>,
  table: FeatureTable,
  heldOut: readonly HeldOut[],
  report: JobContext['report'],
): Promise<Pick<Evaluation, 'pValue' | 'permutation'>> {
  const { origins } = table;
  const level = shufflingLevel(dataSet.selection, origins);
  const { trials, trialOf } = trialsAmong(origins);
  const maeOf = (rows: readonly HeldOut[], values: number[]): number =>
    meanOf(rows.map(({ row, scores }) => Math.abs(scores[0] - values[trialOf[row]])));
  const observed = maeOf(
    heldOut,
    trials.map(({ label }) => label),
  );
  const random = randomFor(plan.seed, -3);
  return significanceBy(plan, level, table.stopsEarly === true, async (done, count) => {
    const values = shuffledAt(level, trials, random);
    let rows = heldOut;
    if (plan.permutations > 0) {
      report({ stage: say`Testing shuffled labels`, done, total: count });
      const shuffled = {
        ...table,
        origins: origins.map((origin, row) => ({ ...origin, label: values[trialOf[row]] })),
      };
      rows = (await crossValidate(shuffled, plan, 0, plan.repeats + done)).heldOut;
    }
    return maeOf(rows, values) <= observed + 1e-12;
  });
}

export async function regress(
  experiment: Omit<Experiment, 'recipe'>,
  table: FeatureTable,
  report: JobContext['report'],
): Promise<Regression> {
  const { plan } = experiment;
  const { origins, recipe } = table;
  const tested = await testRounds(experiment, table, report);
  const significance = await significanceOf(
    experiment,
    table,
    plan.permutations > 0 ? tested.rounds[0] : tested.rounds.flat(),
    report,
  );
  table.context.endPool?.();
  const all = tested.rounds.flat().map(({ row, scores, baseline }) => ({
    ...origins[row],
    actual: origins[row].label,
    estimate: scores[0],
    baseline: baseline!,
  }));
  const people = Map.groupBy(all, ({ participant }) => participant);
  const codes = [...people.keys()];
  const trials = [...Map.groupBy(all, ({ trialKey, actual }) => `${trialKey} ${actual}`).values()].map(
    (own) => ({
      ...own[0],
      estimate: meanOf(own.map(({ estimate }) => estimate)),
      baseline: meanOf(own.map(({ baseline }) => baseline)),
    }),
  );
  const record = await recordOf(experiment, table, tested);
  if (recipe.selection.length > 0)
    record.warnings.push(
      say`Features were chosen to tell the lower half of the training values from the upper half.`,
    );
  return {
    ...errorsOf(all),
    ...record,
    ...significance,
    ...intervalsOf([...people.values()], randomFor(plan.seed, -4)),
    regressor: regressorFor(recipe.classifier),
    byTrial: errorsOf(trials),
    scatter: trials.map(({ actual, estimate, participant }) => ({
      actual,
      estimate,
      participant: codes.indexOf(participant),
    })),
    participants: [...people].map(([participant, own]) => ({
      participant,
      epochCount: Math.round(own.length / plan.repeats),
      mae: meanOf(own.map(errorOf)),
    })),
  };
}
