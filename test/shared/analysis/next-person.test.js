// Calibration, fusion, personal models and the other ways of testing that look only backwards.
import { describe, expect, test } from 'vitest';
import { selectDataSet } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { recipeById } from '../../../src-shared/analysis/evaluation/recipe-book.ts';
import { isValidated, verdictOf } from '../../../src-shared/analysis/evaluation/verdict.ts';
import { foldsFor } from '../../../src-shared/analysis/evaluation/cross-validate.ts';
import { featureTable } from '../../../src-shared/analysis/evaluation/feature-table.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { dataSetToCheck } from '../../../src-shared/analysis/models/check.ts';
import { SyntheticHeart } from '../../../src-main/devices/simulator/synthetic-heart.ts';
import { featureSchema } from '../../../src-shared/features/registry.ts';
import { fitWeight } from '../../../src-shared/learning/temperature.ts';
import { english } from '../../../src-shared/messages/wording.ts';
import { range } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { runsWithin } from '../../../src-shared/signal/stream.ts';
import { labelledRecording } from '../../../src-shared/study/protocol/protocol.ts';
import { bandsIn } from '../../../src-shared/study/released-keys.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import { signalOf } from '../../support/hearts.js';
import { contextOf, experimentOn, SELECTION, toyCohort, toySession } from '../../support/toy-study.js';

const SECONDS = 40;

/** People differ more than conditions do, in alpha and in heart rate. */
function recording(person, label, changes = {}) {
  const isTask = label === 'task';
  const id = 2 * person + Number(isTask) + 1;
  const random = seededRandom(id);
  const heart = Object.assign(new SyntheticHeart(person), { mood: { stir: isTask ? 0.5 : 0 } });
  const sampleCount = SECONDS * 128;
  const alphaUv = 3 * 1.6 ** person * (isTask ? 0.6 : 1);
  const signal = signalOf('ecg', heart.until(SECONDS)[0][0], 128);
  return toySession(id, {
    participant: `P${person}`,
    protocol: labelledRecording(SECONDS),
    sampleCount,
    samples: range(2).map((at) =>
      Float32Array.from(
        { length: sampleCount },
        (_, i) => gaussian(random) + alphaUv * Math.sin(at + (2 * Math.PI * 10 * i) / 128),
      ),
    ),
    phases: [{ name: 'recording', trial: 1, attempt: 1, startSample: 0, sampleCount, complete: true }],
    responses: [{ form: 'condition', trial: 1, attempt: 1, item: 'label', value: label }],
    streams: [signal.header],
    body: { whole: { meanBpm: 70 } },
    signal,
    ...changes,
  });
}

const cohort = (people) =>
  people.flatMap((person) => ['rest', 'task'].map((label) => recording(person, label)));
const contextWith = (sessions) => ({
  ...contextOf(sessions),
  readStreams: async (id, period) => {
    const { header, runs } = sessions.find((one) => one.id === id).signal;
    return [{ header, runs: runsWithin(runs, period) }];
  },
});
const experimentFor = (sessions, recipe = recipeById('calibrated'), plan = {}) => ({
  ...experimentOn(toyCohort(2), { plan }),
  recipe,
  dataSet: selectDataSet(sessions, { ...SELECTION, scheme: 'condition', usesStreams: true }),
});
async function inFull(sessions, experiment = experimentFor(sessions)) {
  const { evaluation, lines } = await runJob({ kind: 'evaluate-in-full', experiment }, contextWith(sessions));
  const [names, ...rows] = lines.map((line) => line.trim().split(','));
  return {
    evaluation,
    rows: rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]]))),
  };
}

describe('calibration', () => {
  const sessions = cohort(range(6));

  test('never scores its seconds, and no later signal of a person moves their earlier estimates', async () => {
    const { evaluation, rows } = await inFull(sessions);
    expect(evaluation).toMatchObject({
      calibration: { seconds: 20 },
      relativeTo: 'calibration',
      givesProbabilities: true,
    });
    expect(evaluation.balancedAccuracy).toBeGreaterThan(0.9);
    expect(evaluation.warnings.map(english).join()).toContain(
      'the class "rest" come from the same recording',
    );
    expect(
      Math.min(...rows.filter(({ actual }) => actual === 'rest').map(({ onsetSec }) => Number(onsetSec))),
    ).toBe(20);

    const spoiled = (values) => values.map((value, at) => (at >= 30 * 128 ? 3 * values[at - 777] : value));
    const changed = sessions.map((one) =>
      one.participant === 'P2'
        ? {
            ...one,
            samples: one.samples.map(spoiled),
            signal: signalOf('ecg', spoiled(one.signal.runs[0].block[0]), 128),
          }
        : one,
    );
    const own = (all, isEarly) =>
      all.filter(({ participant, onsetSec }) => participant === 'P2' && onsetSec < 30 === isEarly);
    const after = (await inFull(changed)).rows;
    expect(own(rows, true)).toHaveLength(8);
    expect(own(after, true)).toEqual(own(rows, true));
    expect(own(after, false)).not.toEqual(own(rows, false));
  });

  test('falls back on whichever signal a person has, and leaves out somebody without a rest', async () => {
    const mixed = [
      ...cohort(range(4)),
      ...['rest', 'task'].flatMap((label) => [
        recording(4, label, { channels: [], samples: [] }),
        recording(5, label, { streams: undefined, body: undefined }),
      ]),
      recording(6, 'task'),
    ];
    const { evaluation } = await inFull(mixed);
    expect(
      evaluation.participants.map(({ participant, accuracy }) => `${participant} ${accuracy > 0.8}`),
    ).toEqual(range(6).map((at) => `P${at} true`));
    expect(evaluation.warnings.map(english).join()).toContain('Left out 1 session without 20 s');
  });

  test('gives a model whose p is from whole reruns, which is then checked on other people', async () => {
    const recipe = recipeById('calibrated', 'heart');
    const model = await runJob(
      { kind: 'train', experiment: experimentFor(cohort(range(9)), recipe) },
      contextWith(cohort(range(9))),
    );
    expect([model.channels, model.evaluation.permutation.method]).toEqual([[], 'refit']);
    expect(isValidated({ ...model.evaluation, imported: { check: null } })).toBe(false);
    const here = cohort(range(15).slice(7));
    const check = await runJob(
      {
        kind: 'check',
        model,
        dataSet: dataSetToCheck(
          { ...model, evaluation: { ...model.evaluation, madeFrom: undefined } },
          new Study(here, bandsIn(SELECTION)),
        ),
      },
      contextWith(here),
    );
    expect([check.participants.length, isValidated(check)]).toEqual([6, true]);
    const prediction = await runJob(
      { kind: 'predict', model, target: here[1], companions: [here[0]] },
      contextWith(here),
    );
    expect(prediction.phases).toMatchObject([{ label: 'task' }]);
  });

  test('by a person’s mean leaves out the checks that the mean spoils', async () => {
    const { evaluation } = await inFull(
      sessions,
      experimentFor(sessions, recipeById('baseline-relative', 'power-only'), { withCurve: true }),
    );
    expect(evaluation).toMatchObject({ relativeTo: 'mean', byTrial: null, identity: null });
    expect(evaluation.learningCurve.map(({ people }) => people)).toEqual([3, 4, 5]);
  });
});

async function foldsOf(sessions, recipeChanges, plan) {
  const experiment = experimentOn(sessions, { plan });
  const table = await featureTable(
    { ...experiment.recipe, ...recipeChanges },
    experiment.dataSet,
    contextOf(sessions),
  );
  return { table, experiment, folds: (await foldsFor(table, experiment.plan, 2, 0)).map((make) => make()) };
}

test('a personal model learns only from that person’s earlier sessions, whatever their numbers', async () => {
  const sessions = ['03', '01', '02', '05', '04'].map((day, at) =>
    toySession(at + 1, { participant: at < 3 ? 'A' : 'B', startedAt: `2026-01-${day}T10:00:00Z` }),
  );
  const { table, folds, experiment } = await foldsOf(
    sessions,
    {},
    { split: 'trial', withinPerson: true, laterSessions: true },
  );
  const idsOf = (rows) => [...new Set(rows.map((row) => table.sessions[row].id))].join('');
  expect(folds.map(({ training, test }) => `${idsOf(training)}>${idsOf(test)}`)).toEqual([
    '2>3',
    '23>1',
    '5>4',
  ]);
  const evaluation = await runJob({ kind: 'evaluate', experiment }, contextOf(sessions));
  expect([verdictOf(evaluation).kind, isValidated(evaluation)]).toEqual(['personal', false]);
});

test.each([{}, { leaveOneOut: true }])(
  'overlapping epochs share no sample across a split: %j',
  async (plan) => {
    const { table, folds } = await foldsOf(
      toyCohort(2),
      { epochSec: 0.5, overlap: 0.75 },
      { split: 'epoch', ...plan },
    );
    const meet = (a, b) =>
      table.sessions[a] === table.sessions[b] &&
      Math.abs(table.epochs[a].epoch.startSample - table.epochs[b].epoch.startSample) < 64;
    expect(folds.flatMap(({ test }) => test)).toHaveLength(2 * 4 * 29);
    expect(folds.some(({ training, test }) => test.some((a) => training.some((b) => meet(a, b))))).toBe(
      false,
    );
    expect(folds.every(({ training }) => training.length > 100)).toBe(true);
  },
);

test('a lost sample and a lost packet do not cost trait-forest its epoch', async () => {
  const sessions = toyCohort(2, { gaps: [{ startSample: 700, sampleCount: 6, reason: '' }] });
  for (const { samples } of sessions) for (const values of samples) values.fill(NaN, 700, 706)[100] = NaN;
  const { table } = await foldsOf(sessions, recipeById('trait-forest'), {});
  expect([table.epochs.length, table.recipe.epochSec]).toEqual([8, 4]);
});

test('a recipe can name its channels, and the alpha peak is where the wave is', async () => {
  const { table } = await foldsOf(
    toyCohort(2),
    { channels: ['o1'], epochSec: 4, features: [featureSchema.parse({ id: 'alpha-peak' })] },
    {},
  );
  const [, [peakHz, gravityHz]] = await table.source.rows(table.epochs, { repair: null, microstates: null });
  expect([table.needs.channels, peakHz]).toEqual([['O1'], 10]);
  expect(gravityHz).toBeCloseTo(10, 1);
  await expect(foldsOf(toyCohort(2), { channels: ['TP9'] }, {})).rejects.toThrow('lack: TP9');
});

test('scores that are three times too sure get a third of the weight', () => {
  const random = seededRandom(1);
  const logits = range(4000).map(() => 0.6 * gaussian(random));
  const labels = logits.map((logit) => Number(random() < 1 / (1 + Math.exp(-logit))));
  expect(
    fitWeight(
      logits.map((logit) => [1, -1].map((sign) => 1 / (1 + Math.exp(3 * sign * logit)))),
      labels,
    ),
  ).toBeCloseTo(1 / 3, 1);
});
