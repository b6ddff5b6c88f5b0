// Makes test/fixtures/workspace-N for the present format N, from simulated data. Run it once for each released format.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { experimentOf } from '../src-main/cli/experiment.ts';
import { openCore } from '../src-main/core.ts';
import { simulatedSession } from '../src-main/simulation/cohort.ts';
import { DESIGNS } from '../src-main/simulation/designs.ts';
import { WORKSPACE_FILE } from '../src-main/store/files.ts';
import { MIGRATIONS } from '../src-main/store/migrations/index.ts';
import { addWholeSession } from '../src-main/store/whole-session.ts';
import { openWorkspace } from '../src-main/store/workspace.ts';
import { servicesThrough } from '../src-shared/api/job-services.ts';
import { runJob } from '../src-shared/analysis/jobs/jobs.ts';
import { ROOT } from './lib/checkout.js';

const MONTAGE = { channels: ['AF3'], sampleRateHz: 128 };
const RECIPE = {
  id: 'fixture',
  title: 'Band power, 5-NN',
  description: '',
  rawCleaning: [],
  epochSec: 1,
  features: [{ id: 'band-power' }],
  classifier: { id: 'knn' },
};
const OWN = {
  id: 'own',
  title: 'Repos étendu',
  description: '',
  situations: [],
  questionnaires: [],
  steps: [{ kind: 'timed', title: 'Rest', name: 'rest', durationSec: 1, instruction: '' }],
};

const target = join(ROOT, 'test', 'fixtures', `workspace-${MIGRATIONS.length}`);
if (existsSync(target)) throw new Error(`${target} exists. A released fixture is never made again.`);
const folder = mkdtempSync(join(tmpdir(), 'stillwave-fixture-'));

/** Every timed step lasts 2 s, to keep the file small. */
const shortened = (protocol) =>
  JSON.parse(JSON.stringify(protocol), (key, value) => (key === 'durationSec' ? 2 : value));

const { db } = openWorkspace(folder);
const simulate = (design, numbers) => {
  const small = { ...design, protocol: shortened(design.protocol), montage: MONTAGE };
  for (const number of numbers) addWholeSession(db, simulatedSession(small, number, 1));
};
simulate(DESIGNS[0], [1, 4, 8]);
for (const design of DESIGNS.slice(1)) simulate(design, [1]);

const core = openCore(folder);
const { call } = core;
await call('settings.update', { operator: 'Fixture', mainsHz: 60 });
await call('protocols.save', { protocol: OWN });
for (const request of [{ protocol: 'free', durationSec: 1 }, { protocol: 'own' }]) {
  await call('recording.connect', { device: 'simulator', speed: 10 });
  await call('recording.start', { participant: 'SIM-01', ...request });
  while (core.isRecording()) await new Promise((resolve) => setTimeout(resolve, 50));
}

const [first] = await call('sessions.list');
const { form, trial, attempt, item, value } = first.responses.find((one) => one.item === 'valence');
const blink = { startSample: 10, sampleCount: 20, text: 'Blink', kind: 'manual', isBad: true };
for (const edit of [
  { kind: 'annotation', before: null, after: blink },
  { kind: 'answer', form, trial, attempt, item, before: value, after: (value % 9) + 1 },
  { kind: 'label', target: '2', before: null, after: 'severe' },
  { kind: 'note', before: '', after: 'Simulated: détendu, هادئ' },
  { kind: 'state', before: 'recorded', after: 'reviewed' },
])
  await call('review.edit', { id: first.id, edits: [edit], reason: 'Simulated' });

const context = { ...servicesThrough(call), report() {} };
const recipe = join(folder, 'recipe.json');
writeFileSync(recipe, JSON.stringify(RECIPE));
const experiment = await experimentOf(core, {
  recipe,
  labels: 'sam-graded',
  levels: '2',
  sessions: [1, 2, 3],
});
const model = await runJob({ kind: 'train', experiment }, context);
await call('results.save', model.evaluation);
await call('models.save', { name: 'Simulated model', model });

const sessions = await call('sessions.list');
const expected = { sessions: [] };
for (const { protocol, ...session } of sessions) {
  const { id, sampleCount } = session;
  const hash = createHash('sha256');
  for (const channel of await call('sessions.samples', { id, startSample: 0, sampleCount }))
    hash.update(channel);
  expected.sessions.push({
    session: { ...session, protocol: { id: protocol.id } },
    history: await call('review.history', { id }),
    samplesSha256: hash.digest('hex'),
  });
}
const { accuracy, confusion, participants } = model.evaluation;
expected.evaluation = { accuracy, confusion, participants };
const { epochs } = await runJob({ kind: 'predict', model, target: sessions[1], companions: [] }, context);
expected.estimates = epochs.map(({ label, scores }) => ({ label, scores }));
await core.close();
db.exec('VACUUM').close();

mkdirSync(target, { recursive: true });
copyFileSync(join(folder, WORKSPACE_FILE), join(target, WORKSPACE_FILE));
writeFileSync(join(target, 'expected.json'), `${JSON.stringify(expected)}\n`);
rmSync(folder, { recursive: true });
