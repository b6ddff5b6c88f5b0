import { useEffect, useState } from 'react';
import type { DataSet } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { testPlanSchema, type Evaluation } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { standingOf, type Standing } from '../../../src-shared/analysis/evaluation/provenance.ts';
import type { Experiment } from '../../../src-shared/analysis/evaluation/rounds.ts';
import { dataSetToCheck } from '../../../src-shared/analysis/models/check.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { SPLITS } from '../../../src-shared/learning/splits.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import { call } from '../../api/client.ts';
import { t } from '../../i18n.ts';
import { downloadCsv } from '../../state/download.ts';
import { attempt, notify } from '../../state/notices.ts';
import { go } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { runner, splitRunners } from './runners.ts';

/** Returns the stored result's id; null if it was cancelled. */
export async function runEvaluation(experiment: Experiment, by = runner): Promise<number | null> {
  const evaluation = await by.run({ kind: 'evaluate', experiment });
  return evaluation && (await call('results.save', evaluation)).id;
}

export function runOtherSplits(experiment: Experiment): void {
  for (const split of SPLITS.filter((one) => one !== experiment.plan.split)) {
    const plan = {
      ...experiment.plan,
      split,
      withinPerson: false,
      permutations: 0,
      leaveOneOut: undefined,
      withCurve: undefined,
      laterSessions: undefined,
    };
    attempt(runEvaluation({ ...experiment, plan }, splitRunners[split]));
  }
}

/** Results on the same data that differ only in their split have the same key. */
export function siblingKey({
  recipe,
  selection,
  sessionIds,
  madeFrom,
  seed,
  folds,
  repeats,
  selectOnAllRows,
}: Evaluation): string {
  return JSON.stringify([
    recipe,
    selection,
    sessionIds,
    madeFrom?.digest,
    seed,
    folds,
    repeats,
    selectOnAllRows,
  ]);
}

export function experimentOn(dataSet: DataSet, evaluation: Evaluation): Experiment {
  return { recipe: evaluation.recipe, plan: testPlanSchema.strip().parse(evaluation), dataSet };
}

/** On exactly the data that was evaluated, so that the stored figures describe what is made from it. */
export async function experimentBehind(evaluation: Evaluation, study: Study): Promise<Experiment> {
  const standing = await standingOf(evaluation, study);
  if (standing.kind !== 'current')
    throw new UserError(t('The data has changed since this run. Evaluate it again first.'));
  return experimentOn(standing.dataSet, evaluation);
}

/** Null until it is known. */
export function useStanding(evaluation: Evaluation): Standing | null {
  const { study } = useWorkspace();
  const [standing, setStanding] = useState<Standing | null>(null);
  useEffect(() => {
    let isWanted = true;
    attempt(standingOf(evaluation, study).then((found) => isWanted && setStanding(found)));
    return () => void (isWanted = false);
  }, [evaluation, study]);
  return standing;
}

/** They are not kept with a run, which is made again from its seed. */
export async function exportPredictions(id: number, evaluation: Evaluation, study: Study): Promise<void> {
  const experiment = await experimentBehind({ ...evaluation, permutations: 0, withCurve: undefined }, study);
  const done = await runner.run({ kind: 'evaluate-in-full', experiment });
  if (done) downloadCsv(`run-${id}-estimates`, done.lines);
}

export async function checkModel(id: number, study: Study): Promise<void> {
  const model = await call('models.get', { id });
  const evaluation = await runner.run({ kind: 'check', model, dataSet: dataSetToCheck(model, study) });
  if (evaluation) go('models', (await call('models.check', { id, evaluation })).id);
}

export async function saveModel(name: string, evaluation: Evaluation, study: Study): Promise<void> {
  const model = await runner.run({
    kind: 'train',
    experiment: await experimentBehind(evaluation, study),
    evaluation,
  });
  if (!model) return;
  await call('models.save', { name, model, isTrainedHere: true });
  if (evaluation.permutation.method !== 'refit') await call('results.save', model.evaluation);
  notify(t('Saved “{name}”. Apply it in Review, or live while recording.', { name }));
}
