import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import type { Annotation, Session } from '../../study/session/session.ts';
import { suggestArtefacts } from '../artefacts/suggest.ts';
import type { JobContext, Task } from '../context.ts';
import { TEST_FOLD } from '../evaluation/cross-validate.ts';
import type { DataSet } from '../evaluation/data-set.ts';
import { evaluate } from '../evaluation/evaluate.ts';
import { testPlanSchema, type Evaluation } from '../evaluation/evaluation.ts';
import { featureTable, LOAD_SESSION, type FeatureTable } from '../evaluation/feature-table.ts';
import { FIND_VOTERS } from '../evaluation/fixed-voters.ts';
import { MODEL_RERUNS } from '../evaluation/permutation.ts';
import { predictionLines } from '../evaluation/predictions.ts';
import { checkMadeFrom } from '../evaluation/provenance.ts';
import { regress } from '../evaluation/regress.ts';
import type { Experiment } from '../evaluation/rounds.ts';
import { cleanView, type CleanRequest, type CleanView } from '../extraction/clean-view.ts';
import { estimateParts, type EstimateRequest, type PartEstimates } from '../measures/estimates.ts';
import { exportFeatures, type ExportRequest, type FeatureExport } from '../measures/feature-export.ts';
import { CHECK_QUALITY, qualityOfSessions } from '../measures/kept-quality.ts';
import { measureSession, type Measures } from '../measures/measures.ts';
import type { SessionQuality } from '../measures/quality.ts';
import { recipeToCheck } from '../models/check.ts';
import { estimateLive } from '../models/live-estimate.ts';
import { trainModel, type Model } from '../models/model.ts';
import { predict, type Prediction, type PredictionRequest } from '../models/predict.ts';

export type Job =
  | { kind: 'evaluate'; experiment: Experiment }
  /** The same, with a CSV of every held-out estimate. */
  | { kind: 'evaluate-in-full'; experiment: Experiment }
  | { kind: 'check'; model: Model; dataSet: DataSet }
  /** Evaluates first, unless the experiment's evaluation is passed in and had whole reruns. */
  | { kind: 'train'; experiment: Experiment; evaluation?: Evaluation }
  | ({ kind: 'predict' } & PredictionRequest)
  | { kind: 'suggest'; session: Session }
  | { kind: 'live'; model: Model }
  | { kind: 'features'; request: ExportRequest }
  | { kind: 'clean'; request: CleanRequest }
  | { kind: 'measures'; session: Session }
  | ({ kind: 'estimates' } & EstimateRequest)
  | { kind: 'quality'; sessions: Session[] }
  /** A part of another job, for a worker of its pool. */
  | { kind: 'task'; name: string; input: unknown; packed?: object };

export type JobResult<J extends Job> = {
  evaluate: Evaluation;
  train: Model;
  'evaluate-in-full': { evaluation: Evaluation; lines: string[] };
  check: Evaluation;
  predict: Prediction;
  suggest: Annotation[];
  live: never;
  features: FeatureExport;
  clean: CleanView;
  measures: Measures;
  estimates: PartEstimates;
  quality: SessionQuality[];
  task: unknown;
}[J['kind']];

const TASKS: Task<unknown, unknown, unknown>[] = [LOAD_SESSION, TEST_FOLD, FIND_VOTERS, CHECK_QUALITY];
let shared: unknown;

export async function runJob(job: Job, context: JobContext): Promise<JobResult<Job>> {
  if (job.kind === 'task') {
    const task = TASKS.find(({ name }) => name === job.name)!;
    if (job.packed) shared = task.unpack(job.packed as never, context);
    return task.run(shared, job.input);
  }
  if (job.kind === 'predict') return predict(job, context);
  if (job.kind === 'suggest') return suggestArtefacts(job.session, context);
  if (job.kind === 'live') return estimateLive(job.model, context);
  if (job.kind === 'features') return exportFeatures(job.request, context);
  if (job.kind === 'clean') return cleanView(job.request, context);
  if (job.kind === 'measures') return measureSession(job.session, context);
  if (job.kind === 'estimates') return estimateParts(job, context);
  if (job.kind === 'quality') return qualityOfSessions(job.sessions, context);
  if (job.kind === 'check') {
    const table = await featureTable(recipeToCheck(job.model), job.dataSet, context);
    return test(
      { dataSet: job.dataSet, plan: testPlanSchema.parse({}) },
      { ...table, given: job.model.stages },
    );
  }
  if (job.kind === 'train') return train(job, context);
  const { recipe, dataSet } = job.experiment;
  const table = await featureTable(recipe, dataSet, context);
  if (job.kind === 'evaluate') return test(job.experiment, table);
  let lines: string[] = [];
  const evaluation = await test(job.experiment, {
    ...table,
    onTested: (rounds) => (lines = predictionLines(table, dataSet.selection.classes, rounds)),
  });
  return { evaluation, lines };
}

function test(experiment: Omit<Experiment, 'recipe'>, table: FeatureTable): Promise<Evaluation> {
  return (experiment.dataSet.selection.levels === 0 ? regress : evaluate)(
    experiment,
    table,
    table.context.report,
  );
}

async function train(
  { experiment, evaluation: known }: Extract<Job, { kind: 'train' }>,
  context: JobContext,
): Promise<Model> {
  const { recipe, dataSet, plan } = experiment;
  if (known) await checkMadeFrom(known, dataSet);
  if (plan.laterSessions && new Set(dataSet.sessions.map(({ session }) => session.participant)).size > 1)
    throw new UserError(say`A personal model is of one person. Choose only their sessions.`);
  const table = await featureTable(recipe, dataSet, context);
  const evaluation =
    known?.permutation.method === 'refit'
      ? known
      : await test(
          { dataSet, plan: { ...plan, permutations: plan.permutations || MODEL_RERUNS } },
          { ...table, stopsEarly: plan.permutations === 0 },
        );
  context.endPool?.();
  context.report({ stage: say`Training on all sessions`, done: 0, total: 1 });
  return trainModel(experiment, table, evaluation);
}
