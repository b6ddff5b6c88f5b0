import { afterAll, expect, it } from 'vitest';
import { addSimulatedCohort } from '../../../src-main/simulation/cohort.ts';
import { readSamples } from '../../../src-main/store/samples.ts';
import { listSessions, readHeader } from '../../../src-main/store/sessions.ts';
import { openWorkspace } from '../../../src-main/store/workspace.ts';
import { selectDataSet } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { isValidated, verdictOf } from '../../../src-shared/analysis/evaluation/verdict.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { temporaryFolder } from '../../support/folders.js';
import { contextOf, experimentOn, SELECTION } from '../../support/toy-study.js';
import { DASPS_HAMA_BANDS, LEVEL_SCHEMES, countLevels } from '../../support/named.js';

const { db } = openWorkspace(temporaryFolder());
afterAll(() => db.close());
const added = addSimulatedCohort(db);
const sessions = listSessions(db);

it('adds eight whole visits, marked as simulated', () => {
  expect(
    sessions.map(({ dataKind, status, phases, sampleCount }) => [
      dataKind,
      status,
      phases.length,
      sampleCount,
    ]),
  ).toEqual(new Array(8).fill(['simulated', 'complete', 13, 210 * 128]));
});

it('is not added twice', () => {
  expect(addSimulatedCohort(db)).toEqual({ sessions: [], existing: added.sessions, warnings: [] });
});

it.each(LEVEL_SCHEMES)('has both classes under %s', (scheme) => {
  const { normal, light, moderate, severe } = countLevels(sessions, scheme, DASPS_HAMA_BANDS);
  expect(Math.min(normal + light, moderate + severe)).toBeGreaterThanOrEqual(2);
});

it('has an effect that is found in people held out, yet validates no model', async () => {
  const experiment = experimentOn(sessions, {
    dataSet: selectDataSet(sessions, { ...SELECTION, scheme: 'sam-graded' }),
  });
  const context = {
    ...contextOf([]),
    readSamples: async (id, span) => readSamples(db, readHeader(db, id), span),
  };
  const evaluation = await runJob({ kind: 'evaluate', experiment }, context);
  expect(verdictOf(evaluation).kind).toBe('above-chance');
  expect(evaluation.balancedAccuracy).toBeGreaterThan(0.65);
  expect(isValidated(evaluation)).toBe(false);
});
