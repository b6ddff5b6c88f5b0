import { expect, test } from 'vitest';
import { selectDataSet } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { recipeSchema } from '../../../src-shared/analysis/evaluation/recipe.ts';
import { extractionSchema } from '../../../src-shared/analysis/extraction/extraction.ts';
import { channelReplacer } from '../../../src-shared/analysis/extraction/reviewed.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { positionOf } from '../../../src-shared/signal/positions.ts';
import { FREE_RECORDING } from '../../../src-shared/study/protocol/protocol.ts';
import { UNREVIEWED } from '../../../src-shared/study/session/reviewing.ts';
import { countSpans } from '../../../src-shared/study/variables/label-counts.ts';
import { signalSession } from '../../support/signal-cohort.js';
import { contextOf, experimentOn, SELECTION, toyCohort, toySession } from '../../support/toy-study.js';
import { DASPS_HAMA_BANDS, countLevels } from '../../support/named.js';

const RECIPE = recipeSchema.parse({
  id: 'spreading',
  title: 'Spreads every sample over time and channels',
  cleaning: [{ id: 'band-pass' }, { id: 'reference' }],
  epochSec: 1,
  features: [{ id: 'hjorth' }],
  relativeTo: 'baseline',
  classifier: { id: 'logistic' },
});
const reviewed = (changes) => ({ review: { ...UNREVIEWED, ...changes } });
const span = (startSample, sampleCount, text, changes) => ({
  startSample,
  sampleCount,
  text,
  kind: 'manual',
  ...changes,
});
const BAD_SPANS = [span(130, 64, 'Blink', { isBad: true }), span(700, 192, 'Muscle', { isBad: true })];

function person(id) {
  const session = signalSession(id, [0, 0, 3], { channelCount: 8, effect: 0.8 });
  Object.assign(session.phases[0], { name: 'baseline', trial: null });
  return session;
}

/** A model, the first person's estimates and the table of features. */
async function outcomeOf(first, cache) {
  const sessions = [first, person(2)];
  const context = {
    ...contextOf(sessions),
    ...(cache && {
      readCache: async (keys) => keys.map((key) => cache.get(key) ?? null),
      writeCache: async (entries) => entries.forEach(({ key, values }) => cache.set(key, values)),
    }),
  };
  const model = await runJob(
    { kind: 'train', experiment: experimentOn(sessions, { recipe: RECIPE }) },
    context,
  );
  const request = { sessions, extraction: RECIPE, bands: DASPS_HAMA_BANDS, seed: 1 };
  return {
    model,
    estimates: await runJob({ kind: 'predict', model, target: first, bySecond: true }, context),
    table: await runJob({ kind: 'features', request }, context),
  };
}

test.each([
  {
    what: 'spans',
    marks: { annotations: BAD_SPANS },
    spoil: (samples) =>
      BAD_SPANS.forEach((bad) => samples[1].fill(90, bad.startSample, bad.startSample + bad.sampleCount)),
    trained: [/1\.5 s of labelled signal marked bad, in 1 session/, /0\.5 s of baseline marked bad/],
    applied: /Left out 2 s of signal marked bad/,
  },
  {
    what: 'channels',
    marks: reviewed({ badChannels: ['P7'] }),
    spoil: (samples) => samples[2].fill(90, 0, 900).fill(NaN, 1200, 1210),
    trained: [/Replaced 1 bad channel in 1 session .*: P7/],
    applied: /Replaced 1 bad channel/,
  },
])(
  'samples in bad $what change nothing, whatever the cache holds',
  async ({ marks, spoil, trained, applied }) => {
    const spoiled = person(1);
    spoil(spoiled.samples);
    const cache = new Map();
    const unmarked = await outcomeOf(spoiled, cache);
    const marked = await outcomeOf({ ...spoiled, ...marks }, cache);
    expect(marked).toEqual(await outcomeOf({ ...person(1), ...marks }));
    expect(marked.model.stages).not.toEqual(unmarked.model.stages);
    expect(await outcomeOf(spoiled, cache)).toEqual(unmarked);
    expect(marked.model.evaluation.warnings).toEqual(trained.map((text) => expect.stringMatching(text)));
    for (const { warnings } of [marked.estimates, marked.table])
      expect(warnings).toContainEqual(expect.stringMatching(applied));
  },
);

test('a replaced channel follows a smooth field', () => {
  const channels = ['Fz', 'F3', 'F4', 'C3', 'Cz', 'C4', 'P3', 'Pz', 'P4', 'T7', 'T8'];
  const fieldUv = channels.map((name) => 100 + 50 * Object.values(positionOf(name))[0]);
  const stored = fieldUv.map((value, index) => Float32Array.of(index === 3 ? -999 : value));
  const replaced = channelReplacer({ channels, ...reviewed({ badChannels: ['C3'] }) })(stored);
  expect(Math.abs(replaced[3][0] - fieldUv[3])).toBeLessThan(1);
  expect(replaced[0]).toBe(stored[0]);
});

test('without enough good channels, the channel or the session goes, whichever loses less', async () => {
  const bad = reviewed({ badChannels: ['AF3'] });
  const one = selectDataSet([toySession(9, bad), ...toyCohort(3)], SELECTION);
  expect([one.montage.channels, one.sessions.length]).toEqual([['AF3', 'O1'], 3]);
  expect(one.warnings).toEqual([expect.stringMatching(/Left out 1 session \(P9 #9\)/)]);
  const most = selectDataSet([toySession(9), ...toyCohort(3, bad)], SELECTION);
  expect([most.montage.channels, most.sessions.length]).toEqual([['O1'], 4]);
  expect(most.warnings).toEqual([expect.stringMatching(/Left 1 channel out of every session \(AF3\)/)]);
  expect(() => selectDataSet(toyCohort(2, reviewed({ badChannels: ['AF3', 'O1'] })), SELECTION)).toThrow(
    /Every channel/,
  );
  const model = { channels: ['AF3', 'O1'], sampleRateHz: 128, evaluation: { recipe: {} } };
  await expect(runJob({ kind: 'predict', model, target: toySession(1, bad) })).rejects.toThrow(
    /needs AF3, marked bad/,
  );
});

test('excluded sessions are left out unless named, and overrides are counted', async () => {
  const sessions = [
    toySession(1, reviewed({ state: 'excluded' })),
    toySession(2, reviewed({ overrides: { 1: 'severe', hamaAfter: 'light' } })),
  ];
  const { sessions: used, warnings } = selectDataSet(sessions, SELECTION);
  expect(used.map(({ segments }) => segments.map(({ label }) => label))).toEqual([[1, 1, 0, 1]]);
  expect(warnings).toEqual([
    'Left out 1 session excluded in Review: P1 #1.',
    '1 label was overridden in Review.',
  ]);
  expect(countLevels(sessions, 'sam', DASPS_HAMA_BANDS)).toMatchObject({ normal: 1, severe: 3 });
  expect(() => selectDataSet([sessions[0]], SELECTION)).toThrow(/is excluded/);
  const extraction = extractionSchema.parse({ epochSec: 4, features: [{ id: 'hjorth' }] });
  for (const areNamed of [false, true]) {
    const request = { sessions, extraction, areNamed, bands: DASPS_HAMA_BANDS };
    expect((await runJob({ kind: 'features', request }, contextOf(sessions))).rows).toHaveLength(
      areNamed ? 8 : 4,
    );
  }
});

const FREE = { protocol: FREE_RECORDING, phases: [], responses: [] };
const BY_ANNOTATION = { ...SELECTION, scheme: 'annotation' };

test('spans become classes, without what is bad, ambiguous or counted twice', () => {
  const annotations = [
    span(0, 300, 'Rest'),
    span(200, 200, 'rest '),
    span(350, 650, 'Task'),
    span(600, 100, 'Blink', { isBad: true }),
    span(1100, 0, 'Point'),
    span(1200, 300, 'T1', { kind: 'external' }),
  ];
  const sessions = [toySession(1, { ...FREE, annotations })];
  const {
    selection,
    sessions: [{ segments }],
    warnings,
  } = selectDataSet(sessions, BY_ANNOTATION);
  expect(selection.classes).toEqual(['Rest', 'Task']);
  expect(
    segments.map(({ startSample, sampleCount, label, trialKey }) => [
      startSample,
      sampleCount,
      label,
      trialKey,
    ]),
  ).toEqual([
    [0, 350, 0, '1.1'],
    [400, 200, 1, '1.2'],
    [700, 300, 1, '1.2'],
  ]);
  expect(warnings.at(-1)).toMatch(/2 spans of different classes overlap/);
  expect(Object.fromEntries(countSpans(sessions))).toEqual({ Rest: 1, Task: 1 });
  const picked = (...classes) => selectDataSet(sessions, { ...BY_ANNOTATION, classes });
  expect(picked('t1', 'Rest').sessions[0].segments.map(({ label }) => label)).toEqual([1, 0]);
  expect(() => picked('Blink', 'Rest')).toThrow('Choose from: Rest, T1, Task.');
  expect(() => selectDataSet(toyCohort(2), BY_ANNOTATION)).toThrow(/Mark spans in Review/);
});

test('annotated free recordings are learned, and whole spans are shuffled within people', async () => {
  const annotations = ['Rest', 'Task', 'Rest', 'Task'].map((text, index) => span(512 * index, 512, text));
  const sessions = toyCohort(2, { ...FREE, annotations });
  const experiment = { ...experimentOn(toyCohort(2)), dataSet: selectDataSet(sessions, BY_ANNOTATION) };
  const evaluation = await runJob({ kind: 'evaluate', experiment }, contextOf(sessions));
  expect(evaluation).toMatchObject({ accuracy: 1, byTrial: { count: 8 }, permutation: { level: 'trial' } });
  // Each person's four spans can be labelled in six ways, one of which is right.
  expect(Math.abs(evaluation.pValue - 1 / 36)).toBeLessThan(0.012);

  const extraction = extractionSchema.parse({ epochSec: 3, features: [{ id: 'hjorth' }] });
  const request = { sessions: [sessions[0]], extraction, bands: DASPS_HAMA_BANDS };
  const { keyNames, rows } = await runJob({ kind: 'features', request }, contextOf(sessions));
  expect(rows.map(({ keys }) => keys[keyNames.indexOf('annotation')])).toEqual([
    'Rest',
    null,
    null,
    'Rest',
    'Task',
  ]);
});
