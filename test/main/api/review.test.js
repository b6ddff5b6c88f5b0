import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeEdit } from '../../../src-shared/study/review/describe-edit.ts';
import { trialsOf } from '../../../src-shared/study/session/trials.ts';
import { sessionLevel } from '../../../src-shared/study/variables/labels.ts';
import { startRecording, testCore, testDatabase } from '../../support/core.js';
import { storeSession } from '../../support/stored-session.js';
import { toySession } from '../../support/toy-study.js';
import { DASPS_HAMA_BANDS, trialLevel } from '../../support/named.js';

const BLINK = {
  startSample: 128,
  sampleCount: 64,
  text: 'Blink',
  kind: 'manual',
  channels: ['AF3'],
  isBad: true,
};
const add = (after) => ({ kind: 'annotation', before: null, after });
const arousal = (before, after, trial = 1) => ({
  kind: 'answer',
  form: 'sam',
  trial,
  attempt: 1,
  item: 'arousal',
  before,
  after,
});

function reviewed() {
  const core = testCore();
  const db = testDatabase(core.folder);
  db.pragma('synchronous = OFF');
  const { responses, ...toy } = toySession(1);
  const store = () =>
    storeSession(db, { ...toy, responses: responses.map((one) => ({ ...one, carried: false, sample: 7 })) });
  const id = store();
  const edit = (edits, reason = 'Misheard') => core.call('review.edit', { id, edits, reason });
  return { core, id, edit, store, current: async () => (await core.call('sessions.list'))[0] };
}
const levelOf = (session) => trialLevel(session, trialsOf(session)[0], 'sam', DASPS_HAMA_BANDS);

test('a correction changes the label, and is kept with its time, operator, old value and reason', async () => {
  const { core, id, edit, current } = reviewed();
  await core.call('settings.update', { operator: 'AB' });
  expect(levelOf(await current())).toBe('normal');
  const startMs = Date.now();
  const session = await edit([arousal(1, 9)]);
  expect(levelOf(session)).toBe('severe');
  const [entry] = await testCore(core.folder).call('review.history', { id });
  expect(entry).toMatchObject({ operator: 'AB', action: 'edit', reason: 'Misheard' });
  expect(Date.parse(entry.at)).toBeGreaterThanOrEqual(startMs);
  expect(describeEdit(session, entry.edits[0])).toEqual({
    subject: 'Situation 1: Arousal',
    before: '1',
    after: '9',
  });
});

test('an override beats the answers until it is taken away', async () => {
  const { edit } = reviewed();
  const label = (target, before, after) => ({ kind: 'label', target, before, after });
  const session = await edit([label('1', null, 'light'), label('hamaAfter', null, 'severe')]);
  expect([levelOf(session), sessionLevel(session, 'hamaAfter', DASPS_HAMA_BANDS)]).toEqual([
    'light',
    'severe',
  ]);
  expect(levelOf(await edit([label('1', 'light', null)]))).toBe('normal');
});

test.each([
  ['Give a reason', arousal(1, 9), ' '],
  ['Give a reason', { kind: 'state', before: 'recorded', after: 'excluded' }, ''],
  ['changed elsewhere', arousal(5, 9)],
  ['changed elsewhere', { kind: 'annotation', before: { ...BLINK, text: 'Other' }, after: null }],
  ['from 1 to 9', arousal(1, 10)],
  ['no such rating', arousal(null, 5, 6)],
  ['no such rating', { ...arousal(null, 1), form: 'consent', trial: null, item: 'given' }],
  ['no such label', { kind: 'label', target: '__proto__', before: null, after: 'light' }],
  ['within the recording', add({ ...BLINK, sampleCount: 1e6 })],
  ['no channel Cz', { kind: 'bad-channel', channel: 'Cz', before: false, after: true }],
])('a refusal (%s) changes nothing, not even the edits before it', async (message, faulty, reason) => {
  const { core, id, edit, current } = reviewed();
  const before = await current();
  await expect(edit([add(BLINK), faulty], reason)).rejects.toThrow(message);
  expect([await current(), await core.call('review.history', { id })]).toEqual([before, []]);
});

test('a session cannot be changed while it is recorded', async () => {
  const core = testCore();
  const id = await startRecording(core);
  await expect(
    core.call('review.edit', { id, edits: [{ kind: 'note', before: '', after: 'x' }] }),
  ).rejects.toThrow('has not ended');
});

test('any order of edits, undos and redos gives the states of a plain stack, and only adds to the history', async () => {
  const { core, store } = reviewed();
  const editors = [
    (_, n) => add({ ...BLINK, startSample: n % 2 }),
    ({ annotations: [first] }, n) =>
      first
        ? { kind: 'annotation', before: first, after: n % 2 ? null : { ...first, sampleCount: n } }
        : add(BLINK),
    (session, n) => arousal(trialsOf(session)[0].rating?.arousal ?? null, n || null),
    ({ review }) => ({
      kind: 'bad-channel',
      channel: 'O1',
      before: review.badChannels.length > 0,
      after: review.badChannels.length === 0,
    }),
    ({ review }, n) => ({ kind: 'note', before: review.note, after: `'${n}"` }),
  ];
  const essence = ({ annotations, responses, review }) => [
    annotations.map((one) => JSON.stringify(one)).sort(),
    responses.map(({ trial, item, value }) => `${trial} ${item} ${value}`).sort(),
    review,
  ];
  const action = fc.oneof(fc.constantFrom('undo', 'redo'), fc.tuple(fc.nat(editors.length - 1), fc.nat(9)));
  await fc.assert(
    fc.asyncProperty(fc.array(action, { minLength: 8, maxLength: 20 }), async (actions) => {
      const id = store();
      let states = [(await core.call('sessions.list')).at(-1)];
      let [at, doneCount] = [0, 0];
      for (const one of actions) {
        if (Array.isArray(one)) {
          const edits = [editors[one[0]](states[at], one[1])];
          states = [...states.slice(0, ++at), await core.call('review.edit', { id, edits, reason: 'r' })];
        } else {
          const next = at + (one === 'undo' ? -1 : 1);
          const result = core.call(`review.${one}`, { id });
          if (!states[next]) {
            await expect(result).rejects.toThrow(`nothing to ${one}`);
            continue;
          }
          expect(essence(await result)).toEqual(essence(states[(at = next)]));
        }
        doneCount++;
      }
      expect(await core.call('review.history', { id })).toHaveLength(doneCount);
    }),
    { numRuns: 25 },
  );
});
