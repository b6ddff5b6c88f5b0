import { expect, it, onTestFinished } from 'vitest';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { classifierSchema } from '../../../src-shared/learning/registry.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { withPool } from '../../../src-shared/analysis/jobs/pool.ts';
import { requestJob, serveJob } from '../../../src-shared/analysis/jobs/worker-channel.ts';
import { contextOf, experimentOn, toyCohort } from '../../support/toy-study.js';

const sessions = toyCohort(2);
const job = { kind: 'train', experiment: experimentOn(sessions) };

/** A real channel, so that everything must survive cloning. */
function workerRunning(run) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const wrap = (port) => ({
    send: (message) => port.postMessage(message),
    listen: (receive) => port.removeAllListeners('message').on('message', receive),
    onCrash() {},
    end: () => port.close(),
  });
  serveJob(wrap(port2), run);
  return wrap(port1);
}

const throughChannel = (run, context = contextOf(sessions)) => requestJob(workerRunning(run), job, context);

it('gives the same result from a pool of workers as from one thread', async () => {
  const cohort = toyCohort(5);
  const recipe = {
    ...job.experiment.recipe,
    relativeTo: 'mean',
    classifier: classifierSchema.parse({ id: 'forest', trees: 5 }),
  };
  const evaluation = {
    kind: 'evaluate',
    experiment: experimentOn(cohort, { recipe, plan: { repeats: 2, permutations: 2 } }),
  };
  const busy = new Set();
  const start = () => {
    const worker = workerRunning((task, context) => (busy.add(worker), runJob(task, context)));
    return worker;
  };
  expect(await runJob(evaluation, withPool(contextOf(cohort), 3, start))).toEqual(
    await runJob(evaluation, contextOf(cohort)),
  );
  expect(busy.size).toBe(3);
});

it('gives the result and progress of a direct run', async () => {
  const [direct, remote] = [[], []];
  const expected = await runJob(
    job,
    contextOf(sessions, (progress) => direct.push(progress)),
  );
  expect(
    await throughChannel(
      runJob,
      contextOf(sessions, (progress) => remote.push(progress)),
    ),
  ).toEqual(expected);
  expect(remote).toEqual(direct);
  expect([...new Set(wordAll(remote).map(({ stage }) => stage))]).toEqual([
    'Computing features',
    'Testing folds',
    'Summing up',
    'Training on all sessions',
  ]);
});

it.each([UserError, Error])('keeps the message and kind of a failure (%o)', async (Kind) => {
  const error = await throughChannel(() => Promise.reject(new Kind('No luck.'))).catch((caught) => caught);
  expect([error.constructor, error.message]).toEqual([Kind, 'No luck.']);
});

it('fails when the samples cannot be read', async () => {
  const context = {
    ...contextOf(sessions),
    readSamples: () => Promise.reject(new Error('The session is gone.')),
  };
  await expect(throughChannel(runJob, context)).rejects.toThrow('The session is gone.');
});
