// What testing a recipe involves, whether it names classes or estimates a number.
import { UserError } from '../../errors.ts';
import { countOf, say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { meanOf } from '../../signal/statistics.ts';
import type { JobContext } from '../context.ts';
import type { FittedExtraction } from '../extraction/extraction.ts';
import { omissionWarnings } from '../extraction/omissions.ts';
import { crossValidate, type HeldOut } from './cross-validate.ts';
import type { DataSet } from './data-set.ts';
import type { Evaluation, TestPlan } from './evaluation.ts';
import type { FeatureTable } from './feature-table.ts';
import { FindingsTally } from './findings.ts';
import { scoreEpochs, stageTitles } from './fit.ts';
import { learningCurveOf } from './learning-curve.ts';
import { madeFromOf } from './provenance.ts';
import type { Recipe } from './recipe.ts';

export interface Experiment {
  recipe: Recipe;
  dataSet: DataSet;
  plan: TestPlan;
}

/** Below this, resampling people gives an interval that is far too narrow to trust. */
export const LEAST_PARTICIPANTS_FOR_INTERVAL = 6;

export interface Rounds {
  /** By repeat. */
  rounds: HeldOut[][];
  tallies: FindingsTally[];
  foldCount: number;
  firstExtraction: FittedExtraction;
  learningCurve?: Evaluation['learningCurve'];
}

export async function testRounds(
  { dataSet, plan }: Omit<Experiment, 'recipe'>,
  table: FeatureTable,
  report: JobContext['report'],
): Promise<Rounds> {
  if (table.given) {
    const baseline = meanOf(table.origins.map(({ label }) => label));
    const scored = await scoreEpochs(table.source, table.given, table.epochs);
    const heldOut = scored.flatMap((scores, row) => (scores ? { row, fold: 1, scores, baseline } : []));
    if (heldOut.length === 0) throw new UserError(say`The model gives no estimate for any of these epochs.`);
    return { rounds: [heldOut], tallies: [], foldCount: 1, firstExtraction: table.given[0].extraction };
  }
  const tallies: FindingsTally[] = [];
  const rounds: HeldOut[][] = [];
  let firstExtraction: FittedExtraction | undefined;
  let foldCount = 0;
  for (const round of range(plan.repeats)) {
    const { heldOut, choicesByFold } = await crossValidate(
      table,
      plan,
      dataSet.selection.levels,
      round,
      (done, total) =>
        report({ stage: say`Testing folds`, done: round * total + done, total: plan.repeats * total }),
    );
    rounds.push(heldOut);
    foldCount = choicesByFold.length;
    firstExtraction ??= choicesByFold[0][0]!.extraction;
    for (const stages of choicesByFold)
      stages.forEach((choices, stage) => {
        tallies[stage] ??= new FindingsTally(table.source.channels);
        if (choices) tallies[stage].add(choices);
      });
  }
  const learningCurve = plan.withCurve
    ? await learningCurveOf(table, plan, dataSet.selection.levels, rounds[0], report)
    : undefined;
  table.onTested?.(rounds);
  return { rounds, tallies, foldCount, firstExtraction: firstExtraction!, learningCurve };
}

/** The part of a run that does not depend on its figures. */
export async function recordOf(
  { dataSet, plan }: Omit<Experiment, 'recipe'>,
  table: FeatureTable,
  { rounds, tallies, foldCount, learningCurve }: Rounds,
): Promise<
  Pick<
    Evaluation,
    | keyof TestPlan
    | 'relativeTo'
    | 'calibration'
    | 'learningCurve'
    | 'isCheck'
    | 'findings'
    | 'classes'
    | 'epochCount'
    | 'foldCount'
    | 'recipe'
    | 'selection'
    | 'sessionIds'
    | 'madeFrom'
    | 'warnings'
  >
> {
  const { selection } = dataSet;
  const epochCount = Math.round(rounds.flat().length / plan.repeats);
  const untestedCount = table.origins.length - epochCount;
  const unreferencedCount = table.epochs.filter(({ reference }) => reference?.length === 0).length;
  const titles = stageTitles(tallies.length, selection.classes);
  return {
    ...plan,
    relativeTo: table.relativeTo,
    ...(table.recipe.calibration && { calibration: table.recipe.calibration }),
    ...(learningCurve && { learningCurve }),
    ...(table.given && { isCheck: true }),
    findings: tallies.map((tally, stage) => tally.findings(titles[stage])),
    classes: selection.classes,
    epochCount,
    foldCount,
    recipe: table.recipe,
    selection,
    sessionIds: dataSet.sessions.map(({ session }) => session.id),
    madeFrom: await madeFromOf(dataSet),
    warnings: [
      ...dataSet.warnings,
      ...table.warnings,
      ...(plan.laterSessions && table.sessions.some(({ startedAt }) => !startedAt)
        ? [say`Sessions without a date count as the earliest, in the order of their numbers.`]
        : []),
      ...(plan.laterSessions
        ? []
        : table.recipe.fuses && untestedCount > 0
          ? [say`Left out ${countOf(untestedCount, 'epoch')} without any usable signal.`]
          : plan.withinPerson && untestedCount > 0
            ? [say`${untestedCount} epochs could not be tested within their own person.`]
            : omissionWarnings([], untestedCount - unreferencedCount, unreferencedCount)),
    ],
  };
}
