import { UserError } from '../../../src-shared/errors.ts';
import { SPLITS } from '../../../src-shared/learning/splits.ts';
import { selectDataSet } from '../../../src-shared/pipeline/data-set.ts';
import type { Experiment } from '../../../src-shared/pipeline/evaluate.ts';
import { type Evaluation, testPlanSchema } from '../../../src-shared/pipeline/evaluation.ts';
import type { Session } from '../../../src-shared/study/session.ts';
import { call } from '../../api/client.ts';
import { t } from '../../i18n.ts';
import { attempt, notify } from '../../state/notices.ts';
import { JobRunner } from '../../workers/job-runner.ts';

export const runner = new JobRunner();
/** A worker for each split, for the runs that stand beside the main one. */
export const splitRunners = { participant: new JobRunner(), trial: new JobRunner(), epoch: new JobRunner() };

/** Returns the stored result's id; null if it was cancelled. */
export async function runEvaluation(experiment: Experiment, by = runner): Promise<number | null> {
  const evaluation = await by.run({ kind: 'evaluate', experiment });
  return evaluation && (await call('results.save', evaluation)).id;
}

export function runOtherSplits(experiment: Experiment): void {
  for (const split of SPLITS.filter((one) => one !== experiment.plan.split)) {
    const plan = { ...experiment.plan, split, withinPerson: false, permutations: 0 };
    attempt(runEvaluation({ ...experiment, plan }, splitRunners[split]));
  }
}

/** Results that differ only in their split have the same key. */
export function siblingKey({
  recipe,
  selection,
  sessionIds,
  seed,
  folds,
  repeats,
  selectOnAllRows,
}: Evaluation): string {
  return JSON.stringify([recipe, selection, sessionIds, seed, folds, repeats, selectOnAllRows]);
}

/** On exactly the sessions that were evaluated, so that the stored figures describe what is made from it. */
export function experimentBehind(evaluation: Evaluation, sessions: Session[]): Experiment {
  const used = sessions.filter(({ id }) => evaluation.sessionIds.includes(id));
  if (used.length < evaluation.sessionIds.length)
    throw new UserError(t('Some sessions of this result are gone. Evaluate again first.'));
  return {
    recipe: evaluation.recipe,
    plan: testPlanSchema.strip().parse(evaluation),
    dataSet: selectDataSet(used, evaluation.selection),
  };
}

export async function saveModel(name: string, evaluation: Evaluation, sessions: Session[]): Promise<void> {
  const model = await runner.run({
    kind: 'train',
    experiment: experimentBehind(evaluation, sessions),
    evaluation,
  });
  if (!model) return;
  await call('models.save', { name, model, isTrainedHere: true });
  notify(t('Saved “{name}”. Apply it in Review, or live while recording.', { name }));
}
