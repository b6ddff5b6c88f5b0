import { UserError } from '../../errors.ts';
import { confusionOf, metricsOf } from '../../learning/metrics.ts';
import { say } from '../../messages/message.ts';
import { argMax } from '../../numbers.ts';
import { shuffled } from '../../random.ts';
import { meanOf } from '../../signal/statistics.ts';
import { runTasks, type JobContext } from '../context.ts';
import { foldsFor, randomFor, TEST_FOLD, type HeldOut } from './cross-validate.ts';
import type { Evaluation, TestPlan } from './evaluation.ts';
import type { FeatureTable } from './feature-table.ts';

const SHARES = [0.125, 0.25, 0.5, 0.75];
const LEAST_PEOPLE = 2;

/** Each fold learns from a random few of its people, and each larger set holds the smaller. The last point is the run itself. */
export async function learningCurveOf(
  table: FeatureTable,
  plan: TestPlan,
  classCount: number,
  whole: readonly HeldOut[],
  report: JobContext['report'],
): Promise<Evaluation['learningCurve']> {
  if (plan.split !== 'participant') throw new UserError(say`A learning curve needs the participant split.`);
  const { origins } = table;
  const scoreOf = (heldOut: readonly HeldOut[]): number =>
    classCount === 0
      ? meanOf(heldOut.map(({ row, scores }) => Math.abs(scores[0] - origins[row].label)))
      : metricsOf(
          confusionOf(
            heldOut.map(({ row }) => origins[row].label),
            heldOut.map(({ scores }) => argMax(scores)),
            classCount,
          ),
        ).balancedAccuracy;
  const folds = (await foldsFor(table, plan, classCount, 0)).map((make) => make());
  const people = folds.map(({ training }, at) =>
    shuffled([...new Set(training.map((row) => origins[row].participant))], randomFor(plan.seed, -7, at)),
  );
  const mostCount = Math.min(...people.map(({ length }) => length));
  const counts = [...new Set(SHARES.map((share) => Math.round(share * mostCount)))].filter(
    (count) => count >= LEAST_PEOPLE && count < mostCount,
  );
  const curve: NonNullable<Evaluation['learningCurve']> = [];
  for (const count of counts) {
    report({ stage: say`Learning from fewer people`, done: curve.length, total: counts.length });
    const inputs = folds.map((fold, at) => {
      const chosen = new Set(people[at].slice(0, count));
      const kept = <T>(all: T[]): T[] =>
        all.filter((_, place) => chosen.has(origins[fold.training[place]].participant));
      return {
        ...fold,
        training: kept(fold.training),
        labels: kept(fold.labels),
        groups: kept(fold.groups),
        isRerun: true,
      };
    });
    try {
      const tested = await runTasks(table.context, TEST_FOLD, table.data, inputs, () => undefined);
      curve.push({ people: count, score: scoreOf(tested.flatMap(({ heldOut }) => heldOut)) });
    } catch (error) {
      // So few people may be too few for this recipe.
      if (!(error instanceof UserError)) throw error;
    }
  }
  return [...curve, { people: mostCount, score: scoreOf(whole) }];
}
