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
import { isSkip } from '../../../src-shared/study/session/events.ts';
import { cliJson } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';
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

// The release of format 1 filled this workspace with every kind of row, and gave these outputs on it.
const FULL = join(FIXTURES, 'workspace-1-full');

/** A later version may add keys, and round otherwise in the last place. */
function alike(value) {
  if (typeof value === 'number' && !Number.isInteger(value)) return expect.closeTo(value, 8);
  if (Array.isArray(value)) return value.map(alike);
  return value && typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).map(([key, one]) => [key, alike(one)]))
    : value;
}

test('every command gives the keys and values that it gave on format 1', async () => {
  const [workspace, out] = [copyOfFixture('1-full'), temporaryFolder()];
  const placed = (text) => text.replaceAll('{out}', out.replaceAll('\\', '/')).replace('{fixture}', FULL);
  for (const { args, output } of JSON.parse(readFileSync(join(FULL, 'commands.json'), 'utf8'))) {
    if (args[0] === 'report') output.path = join(out, 'report.pdf');
    // Two results were wrong then: a skip was told as cut short, and a total had ticks between whole numbers.
    if (args[0] === 'report' && args[2] === '10')
      for (const section of output.summary.sections) {
        delete section.cautions;
        delete section.y?.ticks;
      }
    const given = await cliJson(workspace, ...args.map(placed));
    // The list may gain built-in protocols.
    const isNew = ({ id, builtIn }) => builtIn && !output.some((one) => one.id === id);
    const known = args.join() === 'protocols' ? given.filter((one) => !isNew(one)) : given;
    expect.soft(known, args.join(' ')).toMatchObject(alike(output));
  }
});

test('its events get their messages, and a lab’s own form keeps a name that is built in now', async () => {
  const workspace = copyOfFixture('1-full');
  const { annotations } = (await testCore(workspace).coded.call('sessions.list')).find(({ id }) => id === 10);
  expect(annotations.filter((one) => isSkip(one)).map(({ text }) => text)).toEqual(['Rest skipped']);
  expect(await cliJson(workspace, 'variables')).toContainEqual(
    expect.objectContaining({ id: 'gad7', title: 'Worry', range: [0, 6] }),
  );
});
