import { expect, test } from 'vitest';
import { readSession } from '../../../src-main/store/sessions.ts';
import { hasEnded, needsSignal } from '../../../src-shared/study/run/run-state.ts';
import { scriptedCommands } from '../../../src-shared/study/run/scripted-answers.ts';
import {
  allSamples,
  finishedSession,
  nextEvent,
  startRecording,
  testCore,
  testDatabase,
} from '../../support/core.js';
import { rampUv, unbrokenRampEdf } from '../../support/ramp-edf.js';
import { ANSWERS } from '../../support/visit-answers.js';

const isWaiting = ({ visit: { plan, state } }) =>
  hasEnded(state) || !needsSignal(plan.steps[state.stepIndex]);

/** Fills in forms until a timed step runs or the visit ends. */
async function answerForms(core, afterEach = () => {}) {
  for (;;) {
    const status = await core.call('recording.status');
    const { plan, state } = status.visit;
    if (hasEnded(state) || !isWaiting(status)) return;
    for (const command of scriptedCommands(plan, state, ANSWERS)) {
      await core.call('recording.command', command);
      afterEach(command, plan.steps[state.stepIndex]);
    }
  }
}

async function runToEnd(core, afterEach) {
  while (core.isRecording()) {
    await answerForms(core, afterEach);
    const waiting = nextEvent(core, 'recorder', isWaiting);
    if (!isWaiting(await core.call('recording.status'))) await waiting;
  }
  return finishedSession(core);
}

test('phases have their exact length, and each answer is on disk when it is given', async () => {
  const core = testCore();
  const disk = testDatabase(core.folder);
  const id = await startRecording(core, { protocol: 'six-situations', speed: 1000 });
  const session = await runToEnd(core, ({ type, item, value }, { form, trial }) => {
    if (type === 'answer')
      expect(readSession(disk, id).responses).toContainEqual(
        expect.objectContaining({ form, trial, item, value }),
      );
  });

  expect(session).toMatchObject({ status: 'complete', dataKind: 'simulated', gaps: [] });
  expect(session.responses).toHaveLength(1 + 14 + 6 * 2 + 14 + 1 + 1);
  expect(
    session.phases.map(({ name, trial, sampleCount, complete }) => [name, trial, sampleCount, complete]),
  ).toEqual([
    ['baseline', null, 3840, true],
    ...[1, 2, 3, 4, 5, 6].flatMap((trial) => [
      ['recitation', trial, 1920, true],
      ['recall', trial, 1920, true],
    ]),
  ]);
  expect((await allSamples(core, session)).map((channel) => channel.every(Number.isFinite))).toEqual(
    Array(14).fill(true),
  );
});

test('a replay shorter than the protocol starts again, and each seam is marked', async () => {
  const core = testCore();
  const device = `replay:${unbrokenRampEdf(100)}`;
  await startRecording(core, { device, protocol: 'six-situations', speed: 1000, baseline: false });
  const session = await runToEnd(core);

  expect(session.phases.map(({ sampleCount }) => sampleCount)).toEqual(Array(12).fill(1920));
  expect(session.gaps[0]).toMatchObject({ startSample: 12_800, sampleCount: 0 });
  const [, second] = await allSamples(core, session);
  expect(second.findIndex((value, sample) => value !== rampUv(1, sample % 12_800))).toBe(-1);
});

test.each([
  ['stopping', 'stopped', (core) => core.call('recording.command', { type: 'stop' })],
  ['quitting', 'interrupted', (core) => core.close()],
])('%s within a phase keeps it as cut short, in a session that is %s', async (_how, status, end) => {
  const core = testCore();
  await startRecording(core, { protocol: 'six-situations', speed: 0.1 });
  await answerForms(core);
  await nextEvent(core, 'samples');
  const { sampleCount } = (await core.call('recording.status')).visit;
  await end(core);

  const session = readSession(testDatabase(core.folder), 1);
  expect(session).toMatchObject({
    status,
    sampleCount,
    phases: [{ name: 'baseline', startSample: 0, sampleCount, complete: false }],
  });
  expect(session.responses).toHaveLength(15);
  expect((await allSamples(testCore(core.folder), session))[0].every(Number.isFinite)).toBe(true);
});

test('a refused command changes nothing', async () => {
  const core = testCore();
  await startRecording(core, { protocol: 'six-situations' });
  const before = await core.call('recording.status');
  await expect(core.call('recording.command', { type: 'next', stepIndex: 0 })).rejects.toThrow(/consent/);
  expect(await core.call('recording.status')).toEqual(before);
});
