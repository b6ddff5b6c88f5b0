import { expect, it, onTestFinished } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { runJob } from '../../../src-shared/pipeline/jobs.ts';
import { requestJob, serveJob } from '../../../src-shared/pipeline/worker-channel.ts';
import { contextOf, experimentOn, toyCohort } from '../../support/toy-study.js';

const sessions = toyCohort(2);
const job = { kind: 'train', experiment: experimentOn(sessions) };

/** A real channel, so that everything must survive cloning. */
function throughChannel(run, context = contextOf(sessions)) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const wrap = (port) => ({
    send: (message) => port.postMessage(message),
    listen: (receive) => port.on('message', receive),
  });
  serveJob(wrap(port2), run);
  return requestJob(wrap(port1), job, context);
}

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
  expect([...new Set(remote.map(({ stage }) => stage))]).toEqual([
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
