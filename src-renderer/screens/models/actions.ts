import { UserError } from '../../../src-shared/errors.ts';
import { selectDataSet } from '../../../src-shared/pipeline/data-set.ts';
import type { Evaluation, Experiment } from '../../../src-shared/pipeline/evaluate.ts';
import type { Session } from '../../../src-shared/study/session.ts';
import { call } from '../../api/client.ts';
import { notify } from '../../state/notices.ts';
import { JobRunner } from '../../workers/job-runner.ts';

export const runner = new JobRunner();

/** Returns the stored result's id; null if it was cancelled. */
export async function runEvaluation(experiment: Experiment): Promise<number | null> {
  const evaluation = await runner.run({ kind: 'evaluate', experiment });
  return evaluation && (await call('results.save', evaluation)).id;
}

/** Trains on exactly the sessions that were evaluated, so that the stored figures describe this model. */
export async function saveModel(name: string, evaluation: Evaluation, sessions: Session[]): Promise<void> {
  const { recipe, selection, split, seed, sessionIds } = evaluation;
  const used = sessions.filter(({ id }) => sessionIds.includes(id));
  if (used.length < sessionIds.length)
    throw new UserError('Some sessions of this result are gone. Evaluate again first.');
  const experiment = { recipe, split, seed, dataSet: selectDataSet(used, selection) };
  const model = await runner.run({ kind: 'train', experiment, evaluation });
  if (!model) return;
  await call('models.save', { name, model });
  notify(`Saved “${name}”. Open a session in Review to apply it.`);
}
