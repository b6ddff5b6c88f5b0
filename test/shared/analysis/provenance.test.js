import { describe, expect, it } from 'vitest';
import { Study } from '../../../src-shared/study/variables/study.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { standingOf } from '../../../src-shared/analysis/evaluation/provenance.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { UNREVIEWED } from '../../../src-shared/study/session/reviewing.ts';
import { contextOf, experimentOn, toySession } from '../../support/toy-study.js';

const identified = (id, changes) =>
  toySession(id, { identity: { signal: `s${id}`, visit: `v${id}`, person: [`p${id}`] }, ...changes });
const reviewed = (changes) => ({ review: { ...UNREVIEWED, ...changes } });
const span = (changes) => ({
  annotations: [{ startSample: 9, sampleCount: 50, text: 'x', kind: 'manual', ...changes }],
});

describe('a run', async () => {
  const cohort = [1, 2, 3, 4].map((id) => identified(id));
  const context = contextOf(cohort);
  const evaluation = await runJob({ kind: 'evaluate', experiment: experimentOn(cohort) }, context);
  const changed = (changes) => cohort.with(1, identified(2, changes));

  it.each([
    ['an exclusion', reviewed({ state: 'excluded' }), 'excluded, removed or unusable: 1 of 4'],
    ['a bad channel', reviewed({ badChannels: ['AF3'] }), '1 of 4'],
    ['a bad span', span({ isBad: true }), 'bad spans: 1 of 4'],
    ['an overridden label', reviewed({ overrides: { 1: 'severe' } }), 'other labels'],
    ['other signal', { identity: { signal: 'other', visit: 'v2', person: ['p2'] } }, '1 of 4'],
    ['a move to another of its people', { participant: 'P1' }, 'other people'],
  ])('is stale after %s, and gives no model its figures', async (_what, changes, reason) => {
    const sessions = changed(changes);
    expect(await standingOf(evaluation, new Study(sessions, evaluation.selection.hamaBands))).toMatchObject({
      kind: 'stale',
      reason: expect.stringContaining(reason),
    });
    await expect(
      runJob({ kind: 'train', experiment: experimentOn(sessions), evaluation }, context),
    ).rejects.toThrow('has changed since');
  });

  it.each([
    ['a note', changed(reviewed({ note: 'Fine', state: 'reviewed' }))],
    ['a marker', changed(span())],
    ['a new code', changed({ participant: 'Renamed' })],
    ['a further session', [...cohort, identified(5)]],
  ])('stays current after %s', async (_what, sessions) => {
    const { kind, dataSet } = await standingOf(
      evaluation,
      new Study(sessions, evaluation.selection.hamaBands),
    );
    const model = await runJob(
      { kind: 'train', experiment: { ...experimentOn(cohort), dataSet }, evaluation },
      context,
    );
    expect([kind, model.evaluation.madeFrom.digest]).toEqual(['current', evaluation.madeFrom.digest]);
  });

  it('from before digests is not vouched for', async () => {
    expect(
      (
        await standingOf(
          { ...evaluation, madeFrom: undefined },
          new Study(cohort, evaluation.selection.hamaBands),
        )
      ).kind,
    ).toBe('unknown');
  });

  it('knows its people by identity, whatever their code', async () => {
    const model = await runJob({ kind: 'train', experiment: experimentOn(cohort), evaluation }, context);
    const isKnown = async (target) =>
      wordAll((await runJob({ kind: 'predict', model, target }, contextOf([target]))).warnings)
        .join()
        .includes('trained on this participant');
    expect(await isKnown(identified(9, { participant: 'P1' }))).toBe(false);
    expect(await isKnown(identified(1, { participant: 'Renamed' }))).toBe(true);
  });
});
