import { afterAll, describe, expect, it } from 'vitest';
import { addSimulatedCohort } from '../../../src-main/simulation/cohort.ts';
import { readSamples } from '../../../src-main/store/samples.ts';
import { listSessions, readHeader } from '../../../src-main/store/sessions.ts';
import { openWorkspace } from '../../../src-main/store/workspace.ts';
import { selectDataSet } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { testPlanSchema } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { entryById } from '../../../src-shared/analysis/evaluation/recipe-book.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { modelFileText, parseModelFile } from '../../../src-shared/analysis/models/model.ts';
import { blockResultsOf, disclosureOf } from '../../../src-shared/study/run/arithmetic/performance.ts';
import { COMPARISONS } from '../../../src-shared/study/session/timed-steps.ts';
import { countConditions } from '../../../src-shared/study/variables/label-counts.ts';
import { temporaryFolder } from '../../support/folders.js';
import { contextOf, SELECTION } from '../../support/toy-study.js';
import { staiTotalOf } from '../../support/named.js';

function cohort(protocol, recipe, effect) {
  const { db } = openWorkspace(temporaryFolder());
  afterAll(() => db.close());
  addSimulatedCohort(db, protocol, effect);
  const sessions = listSessions(db);
  const context = {
    ...contextOf([]),
    readSamples: async (id, span) => readSamples(db, readHeader(db, id), span),
  };
  const run = (kind, wanted) => {
    const dataSet = selectDataSet(sessions, {
      ...SELECTION,
      dataKind: 'simulated',
      classes: undefined,
      levels: 2,
      ...wanted,
    });
    const plan = testPlanSchema.parse({ folds: 4 });
    return runJob({ kind, experiment: { recipe: entryById(recipe).recipe, dataSet, plan } }, context);
  };
  return { sessions, context, run };
}

describe('resting-trait', () => {
  const [planted, absent] = [1, 0].map((effect) => cohort('resting-trait', 'trait-forest', effect));

  it('trains trait-forest above chance on unseen people, and keeps the cut-off in the model', async () => {
    const { model } = parseModelFile(
      JSON.parse(modelFileText({ name: 'Trait', model: await planted.run('train', { scheme: 'stai' }) })),
    );
    const totals = planted.sessions.map(staiTotalOf);
    const mean = totals.reduce((a, b) => a + b) / totals.length;
    expect(model.channels).toEqual(['TP9', 'AF7', 'AF8', 'TP10']);
    expect(model.evaluation.selection.staiCutoffs).toEqual([Math.floor(mean) + 1]);
    expect((await planted.run('evaluate', { scheme: 'stai' })).pValue).toBeLessThan(0.01);
    // From 39 whole reruns, no p can be below 0.025.
    expect(model.evaluation.permutation.count).toBe(39);
    expect(model.evaluation.pValue).toBeLessThanOrEqual(0.05);
    const { phases, simulated } = await runJob(
      { kind: 'predict', model, target: planted.sessions.at(-1) },
      planted.context,
    );
    expect([simulated, phases.map(({ label }) => label)]).toEqual([true, ['high']]);
  });

  it('finds nothing without the effect', async () => {
    expect((await absent.run('evaluate', { scheme: 'stai' })).pValue).toBeGreaterThan(0.05);
  });
});

describe('arithmetic-stress', () => {
  const [planted, absent] = [1, 0].map((effect) => cohort('arithmetic-stress', 'stress-power', effect));

  it('has eight classes, none of them practice, and time-outs only under stress', () => {
    expect(countConditions(planted.sessions)).toEqual(
      ['control', 'stress'].flatMap((mode) => [1, 2, 3, 4].map((level) => [`${mode}-${level}`, 8])),
    );
    const late = planted.sessions.flatMap(blockResultsOf).filter(({ timeoutCount }) => timeoutCount > 0);
    expect(new Set(late.map(({ name }) => name.split('-')[0]))).toEqual(new Set(['stress']));
    expect(disclosureOf(planted.sessions[0])).toBe('given');
  });

  it.each(COMPARISONS)('trains stress-power above chance on unseen people: $title', async ({ classes }) => {
    const evaluation = await planted.run('evaluate', { scheme: 'condition', classes });
    expect([evaluation.classes, evaluation.epochCount]).toEqual([classes, 8 * 2 * 12]);
    expect(evaluation.pValue).toBeLessThan(0.02);
    expect(evaluation.balancedAccuracy).toBeGreaterThan(0.7);
  });

  it('finds nothing without the effect', async () => {
    const { pValue } = await absent.run('evaluate', { scheme: 'condition', classes: COMPARISONS[0].classes });
    expect(pValue).toBeGreaterThan(0.05);
  });
});
