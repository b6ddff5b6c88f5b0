import { expect, test, vi } from 'vitest';
import { ParticipantScreen } from '../../../src-main/recording/participant-screen.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/study/settings.ts';
import { ARITHMETIC_STRESS } from '../../../src-shared/study/protocol/protocol.ts';
import { ProtocolRun, hamaItems, HAMA_IDS } from '../../support/protocol-run.js';

/** The screen over a protocol whose clock stands still. */
function screenOf(run) {
  const recorder = {
    get status() {
      return { visit: { plan: run.plan, state: run.state, sampleCount: run.sample, dataKind: 'measured' } };
    },
    command: vi.fn((command) => void run.send(command.type, command)),
  };
  const screen = new ParticipantScreen(recorder, () => DEFAULT_SETTINGS, vi.fn());
  const ask = async (method, input) =>
    (
      await screen.request(method, {
        ...(method !== 'solve' && { stepIndex: run.state.stepIndex }),
        ...input,
      })
    ).ok;
  return { screen, recorder, ask };
}

const arithmetic = () => new ProtocolRun({ protocol: ARITHMETIC_STRESS });
const hama = Object.fromEntries(hamaItems(5).map((value, index) => [HAMA_IDS[index], value]));

// Each is ready to go on, so only the screen's own rule can refuse.
test.each([
  ['consent', 'given', () => new ProtocolRun().answer({ given: 1 })],
  ['HAM-A', HAMA_IDS[0], () => new ProtocolRun().goTo('hamaBefore').answer(hama)],
  ['an instruction', 'given', () => arithmetic().goTo('ready')],
  ['the choice of situations', '1', () => new ProtocolRun().goTo('mostDistressing')],
  ['the disclosure', 'given', () => arithmetic().goTo('disclosure').answer({ given: 1 })],
  [
    'a paused form',
    'valence',
    () => new ProtocolRun().goTo('sam', 1).answer({ valence: 2, arousal: 2 }).send('pause'),
  ],
])('the participant can neither answer nor pass %s', async (_name, item, reach) => {
  const { ask, recorder } = screenOf(reach());
  expect([await ask('answer', { item, value: 1 }), await ask('finish')]).toEqual([false, false]);
  await ask('solve', { problem: 1, value: 1 });
  expect(recorder.command).not.toHaveBeenCalled();
});

test('the participant answers and finishes their own form, and cannot turn a call into another command', async () => {
  const run = new ProtocolRun().goTo('sam', 1);
  const { ask } = screenOf(run);
  for (const type of ['pause', 'skip', 'stop']) {
    expect([await ask(type), await ask('finish', { type })]).toEqual([false, false]);
    expect(await ask('answer', { type, item: 'valence', value: 1 })).toBe(false);
  }
  expect(await ask('answer', { item: 'valence', value: 10 })).toBe(false);
  expect(await ask('answer', { item: 'valence', value: 3, stepIndex: 1 })).toBe(false);
  expect(await ask('answer', { item: 'valence', value: 3 })).toBe(true);
  expect(await ask('finish')).toBe(false);
  await ask('answer', { item: 'arousal', value: 7 });
  expect(await ask('finish')).toBe(true);
  expect(run.step).toMatchObject({ name: 'recitation', trial: 2 });
  expect(run.state.responses.slice(-2).map(({ value }) => value)).toEqual([3, 7]);
});

test('a view is pushed only when it has changed', () => {
  const run = arithmetic().goTo('stress-1');
  const { screen } = screenOf(run);
  const pushed = vi.fn();
  screen.subscribe(pushed);
  for (let sample = 0; sample < 128; sample++) {
    run.wait(1);
    screen.follow({ name: 'samples' });
  }
  expect(pushed).toHaveBeenCalledTimes(11);
});

test('the words of an unexpected error stay in the main process', async () => {
  const { screen, recorder } = screenOf(arithmetic().goTo('practice'));
  const logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  recorder.command.mockImplementation(() => expect.unreachable('P01'));
  const reply = await screen.request('solve', { problem: 1, value: 1 });
  logged.mockRestore();
  expect(reply).toEqual({ ok: false, failure: { message: 'That did not work.', expected: false } });
});
