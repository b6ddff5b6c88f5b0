import { expect, test } from 'vitest';
import { voiceOf } from '../../../src-main/voices.ts';
import { fromFailure, toFailure, UserError } from '../../../src-shared/errors.ts';
import { CONTROLS } from '../../../src-shared/messages/controls.ts';
import { clause, countOf, joined, listed, say } from '../../../src-shared/messages/message.ts';
import { english, word, wordAll } from '../../../src-shared/messages/wording.ts';
import { sessionName, withCodes } from '../../../src-shared/study/session/session.ts';
import { summarise, toneSession } from '../../support/summary.js';

const french = (words) => word(words, voiceOf('fr'));

test('a clause is part of the code, and its params are numbered along', () => {
  expect(JSON.stringify(say`Left ${1} out${clause` of ${'A'}`} at ${2}.`)).toBe(
    '{"code":"Left {0} out of {1} at {2}.","params":[1,"A",2]}',
  );
});

test('what a user wrote is never translated or taken for a slot', () => {
  const named = listed(['Rest', '{0}', '$&'].map((participant, id) => sessionName({ participant, id })));
  const text = french(say`Left out ${countOf(3, 'session')} excluded in Review: ${named}.`);
  expect(text).toContain('Rest #0, {0} #1, $& #2');
  expect(text).toContain('Relecture');
});

test('a code is taken out of a message by its place, whatever it looks like', () => {
  const message = joined(
    ['A, B #3', 'C'].map((participant) => sessionName({ participant, id: 7 })),
    ', ',
  );
  expect(english(withCodes(message, (code) => (code === 'C' ? code : null)))).toBe('#7, C #7');
});

test('the command line names the flag, and the window the control, also after crossing a process', () => {
  const { words } = fromFailure(
    structuredClone(toFailure(new UserError(say`Give it with ${CONTROLS.rate}.`))),
  );
  expect(english(words)).toBe('Give it with --rate.');
  expect(word(words, voiceOf('en'))).toBe('Give it with “Sample rate (Hz)” under “Adjust…”.');
});

test('a summary in Arabic has no English left, and one in French none of its sentences', async () => {
  const session = toneSession({ source: 'Simulator', participant: 'Rest', status: 'stopped' });
  const sessions = [toneSession({ id: 2, participant: 'Rest' })];
  const textsIn = async (language) => {
    const texts = [];
    await summarise(session, { sessions }, (one) => texts[texts.push(word(one, voiceOf(language))) - 1]);
    return texts;
  };
  const [en, fr, ar] = await Promise.all(['en', 'fr', 'ar'].map(textsIn));
  expect(en.length).toBeGreaterThan(80);
  expect(ar.filter((text) => /[a-z]{3}/.test(text))).toEqual([]);
  expect(fr.filter((text, at) => text === en[at] && / \p{L}{3}/u.test(text))).toEqual(['Six situations']);
});

test('plain data keeps its shape', () => {
  const block = new Float32Array(2);
  const worded = wordAll({ block, list: [say`One`], failure: { message: 'One', coded: say`One` } });
  expect(worded.block).toBe(block);
  expect(JSON.stringify([worded.list, worded.failure])).toBe('[["One"],{"message":"One"}]');
});
