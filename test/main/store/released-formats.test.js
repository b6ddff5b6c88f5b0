// Every later version must pass this with the fixtures as they are. Add a migration; never make a fixture again.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MIGRATIONS } from '../../../src-main/store/migrations/index.ts';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { evaluationSchema } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { modelSchema } from '../../../src-shared/analysis/models/model.ts';
import { protocolSchema } from '../../../src-shared/study/protocol/protocol-schema.ts';
import { allSamples, testCore, testDatabase } from '../../support/core.js';
import { copyOfFixture, FIXTURES } from '../../support/workspace-files.js';

const VERSIONS = MIGRATIONS.map((_, at) => at + 1);

test('each format has its fixture', () => {
  expect(readdirSync(FIXTURES)).toEqual(
    expect.arrayContaining(VERSIONS.map((version) => `workspace-${version}`)),
  );
});

test.each(VERSIONS)('a workspace of format %i gets the tables of a new one', (version) => {
  const schemaOf = (db) => db.prepare('SELECT name, sql FROM sqlite_schema ORDER BY name').all();
  expect(schemaOf(testDatabase(copyOfFixture(version)))).toEqual(schemaOf(testDatabase()));
});

test.each(VERSIONS)('a workspace of format %i opens whole', async (version) => {
  const expected = JSON.parse(readFileSync(join(FIXTURES, `workspace-${version}`, 'expected.json'), 'utf8'));
  const core = testCore(copyOfFixture(version));
  const sessions = await core.call('sessions.list');
  expect(sessions).toMatchObject(expected.sessions.map(({ session }) => session));
  expect(new Set(sessions.map(({ protocol }) => protocolSchema.parse(protocol).id))).toEqual(
    new Set(['six-situations', 'resting-trait', 'arithmetic-stress', 'free', 'own']),
  );
  for (const { session, history, samplesSha256 } of expected.sessions) {
    expect(await core.call('review.history', { id: session.id })).toMatchObject(history);
    const hash = (await allSamples(core, session)).reduce(
      (all, one) => all.update(one),
      createHash('sha256'),
    );
    expect(hash.digest('hex')).toBe(samplesSha256);
  }
  expect(await core.call('settings.get')).toMatchObject({ mainsHz: 60 });
  expect(await core.call('protocols.list')).toMatchObject([{ title: 'Repos étendu' }]);
  const [{ evaluation }] = await core.call('results.list');
  expect(evaluationSchema.parse(evaluation)).toMatchObject(expected.evaluation);

  const model = modelSchema.parse(await core.call('models.get', { id: 1 }));
  const job = { kind: 'predict', model, target: sessions[1], companions: [] };
  const { epochs } = await runJob(job, { ...servicesThrough(core.call), report() {} });
  expect(epochs).toMatchObject(
    expected.estimates.map(({ label, scores }) => ({
      label,
      scores: scores.map((score) => expect.closeTo(score, 6)),
    })),
  );
  expect((await core.call('review.undo', { id: 1 })).review.state).toBe('recorded');
});
