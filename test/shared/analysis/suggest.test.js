import { describe, expect, test } from 'vitest';
import {
  acceptance,
  openSuggestions,
  suggestArtefacts,
} from '../../../src-shared/analysis/artefacts/suggest.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { endOf } from '../../../src-shared/signal/signal.ts';
import { applyEdit } from '../../../src-shared/study/review/apply-edit.ts';
import { added, blinks, muscleBursts, quietStretch, rawRecording } from '../../support/artefacts.js';
import { hasData } from '../../support/data.js';
import { contextOf, toySession } from '../../support/toy-study.js';

function sessionOf({ samples, ...montage }, changes) {
  return toySession(1, {
    ...montage,
    samples: samples.map((values) => Float32Array.from(values)),
    sampleCount: samples[0].length,
    ...changes,
  });
}
const suggested = (session) => suggestArtefacts(session, contextOf([session]));
const overlap = (a, b) => a.startSample < endOf(b) && b.startSample < endOf(a);

/** Three minutes of noise on Emotiv's offset. */
function noise(changes) {
  const random = seededRandom(1);
  const channels = ['AF3', 'AF4', 'O1', 'O2'];
  const samples = channels.map(() => Array.from({ length: 180 * 128 }, () => 4200 + 8 * gaussian(random)));
  return sessionOf({ channels, sampleRateHz: 128, samples }, changes);
}

test('clean signal gives none, whatever happens at a gap', async () => {
  const session = noise({
    gaps: [
      { startSample: 5000, sampleCount: 0 },
      { startSample: 9000, sampleCount: 300 },
    ],
  });
  for (const values of session.samples) {
    values.set(
      values.subarray(5000).map((value) => value + 900),
      5000,
    );
    values.fill(NaN, 9000, 9300);
  }
  expect(await suggested(session)).toEqual([]);
});

test('flat and railed spans are found whole, and a dead channel is offered as a bad channel', async () => {
  const session = noise();
  const [af3, af4, o1, o2] = session.samples;
  for (const values of [af3, af4]) values.fill(4200, 7000, 8500);
  o1.fill(8400, 12_000, 12_200);
  o2.fill(0);
  const all = (await suggested(session)).filter(({ text }) => ['Flat', 'Railed'].includes(text));
  expect(all.map((one) => [one.text, one.channels, one.startSample, one.sampleCount])).toEqual([
    ['Flat', ['O2'], 0, 180 * 128],
    ['Flat', ['AF3', 'AF4'], 7000, 1500],
    ['Railed', ['O1'], 12_000, 200],
  ]);

  const accepted = all.slice(0, 2).reduce((now, one) => applyEdit(now, acceptance(now, one)), session);
  expect(accepted.review.badChannels).toEqual(['O2']);
  expect(accepted.annotations).toMatchObject([{ text: 'Flat', kind: 'automatic', isBad: true }]);
  expect(openSuggestions(accepted, all)).toEqual([all[2]]);
  expect(
    openSuggestions(applyEdit(accepted, { kind: 'dismissal', before: null, after: all[2] }), all),
  ).toEqual([]);
});

describe.skipIf(!hasData).each(['S02', 'S10', 'S20', 'Subject02'])('added to the real EEG of %s', (code) => {
  test.each([
    ['Blink', blinks],
    ['Muscle', muscleBursts],
  ])('each %s is found, and nothing else that was not there before', async (text, artefactOf) => {
    const clean = quietStretch(await rawRecording(code));
    const artefact = artefactOf(clean, 7);
    const [before, after] = await Promise.all(
      [clean, added(clean, artefact)].map((signal) => suggested(sessionOf(signal))),
    );
    const found = after.filter((one) => one.text === text);
    expect(artefact.spans.filter((span) => !found.some((one) => overlap(one, span)))).toEqual([]);
    expect(found.filter((one) => ![...artefact.spans, ...before].some((span) => overlap(one, span)))).toEqual(
      [],
    );
  });
});
