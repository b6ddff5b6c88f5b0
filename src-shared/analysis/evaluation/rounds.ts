// What testing a recipe involves, whether it names classes or estimates a number.
import { say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import type { JobContext } from '../context.ts';
import type { FittedExtraction } from '../extraction/extraction.ts';
import { omissionWarnings } from '../extraction/omissions.ts';
import { crossValidate, type HeldOut } from './cross-validate.ts';
import type { DataSet } from './data-set.ts';
import type { Evaluation, TestPlan } from './evaluation.ts';
import type { FeatureTable } from './feature-table.ts';
import { FindingsTally } from './findings.ts';
import { stageTitles } from './fit.ts';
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
}

export async function testRounds(
  { dataSet, plan }: Omit<Experiment, 'recipe'>,
  table: FeatureTable,
  report: JobContext['report'],
): Promise<Rounds> {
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
  return { rounds, tallies, foldCount, firstExtraction: firstExtraction! };
}

/** The part of a run that does not depend on its figures. */
export async function recordOf(
  { dataSet, plan }: Omit<Experiment, 'recipe'>,
  table: FeatureTable,
  { rounds, tallies, foldCount }: Rounds,
): Promise<
  Pick<
    Evaluation,
    | keyof TestPlan
    | 'relativeTo'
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
      ...(plan.withinPerson && untestedCount > 0
        ? [say`${untestedCount} epochs could not be tested within their own person.`]
        : omissionWarnings([], untestedCount - unreferencedCount, unreferencedCount)),
    ],
  };
}
