import { globSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { alphaShare } from '../../src-main/recording/feedback.ts';
import { HeartMonitor } from '../../src-main/recording/heart-monitor.ts';
import { renderPdf } from '../../src-main/reports/pdf.ts';
import { english } from '../../src-shared/messages/wording.ts';
import { range } from '../../src-shared/numbers.ts';
import { breathingSections } from '../../src-shared/reports/breathing.ts';
import { changeSections } from '../../src-shared/reports/changes.ts';
import { exposureSections, handoutOf } from '../../src-shared/reports/exposure.ts';
import { exposureCourseOf } from '../../src-shared/study/progress/exposure-course.ts';
import { protocolById } from '../../src-shared/study/protocol/protocol.ts';
import { exposuresOf } from '../../src-shared/study/session/exposures.ts';
import { cliJson, runCli } from '../support/cli.js';
import { finishedSession, startRecording, testCore, testDatabase } from '../support/core.js';
import { temporaryFolder } from '../support/folders.js';
import { signalOf } from '../support/hearts.js';
import { png, wav } from '../support/media.js';
import { filesHolding } from '../support/workspace-files.js';

async function withRung(core, code, bytes, kind = 'picture') {
  await core.call('participants.add', { code });
  const { digest } = await core.call('media.add', { code, name: 'own', bytes });
  const rung = {
    id: 'lift',
    title: `Lift of ${code}`,
    expected: 60,
    script: 'The doors close.',
    media: [{ digest, kind, name: 'own' }],
  };
  await core.call('course.change', { code, rungs: [rung] });
  return rung;
}

const EXPOSURE = { kind: 'exposure', title: 'Exposure', form: 'exposure', durationSec: 60, askEverySec: 10 };
const protocolOf = (steps, id = 'own') => ({ id, title: 'Own', description: '', situations: [], steps });

test('the participant’s window gets their own picture once it is chosen, and never another person’s', async () => {
  const core = testCore();
  const [own, other] = [await withRung(core, 'P01', png(10)), await withRung(core, 'P02', png(200))];
  await startRecording(core, { protocol: protocolOf([EXPOSURE]) });
  const read = ({ media: [{ digest }] }) => core.participant.request('media', { digest });
  expect((await read(own)).ok).toBe(false);
  await core.call('recording.command', { type: 'choose', stepIndex: 0, rung: other });
  expect((await read(other)).ok).toBe(false);
  await core.call('recording.command', { type: 'choose', stepIndex: 0, rung: own });
  expect((await read(own)).value.bytes).toEqual(png(10));
  await expect(core.call('course.change', { code: 'P01', rungs: [other] })).rejects.toThrow(
    '“own” is missing',
  );
});

test('a ladder and its files follow a merge and a join, and go with their person', async () => {
  const [home, away] = [testCore(), testCore()];
  const {
    media: [{ digest }],
  } = await withRung(away, 'P01', wav(), 'sound');
  await home.call('safety.merge', { path: away.folder });
  await home.call('participants.add', { code: 'P09' });
  await home.call('mend.join', { code: 'P01', into: 'P09', reason: 'One person' });
  expect((await home.call('media.read', { code: 'P09', digest })).bytes).toEqual(wav());

  const traces = [wav().subarray(100, 400), Buffer.from('The doors close.')];
  expect(traces.map((one) => filesHolding(home.folder, one).length > 0)).toEqual([true, true]);
  await home.call('safety.withdraw', { code: 'P09', deleteModels: true });
  expect(traces.flatMap((one) => filesHolding(home.folder, one))).toEqual([]);
  await away.call('course.change', { code: 'P01', removed: ['lift'] });
  expect(filesHolding(away.folder, traces[0])).toEqual([]);
});

test('a ladder and its files come back from a backup', async () => {
  const [core, folder] = [testCore(), temporaryFolder()];
  const {
    media: [{ digest }],
  } = await withRung(core, 'P01', png(10));
  const [backup, workspace] = [join(folder, 'copy.stillwave'), join(folder, 'workspace')];
  await cliJson(core.folder, 'backup', '--out', backup);
  await cliJson(workspace, 'restore', backup);
  expect((await testCore(workspace).call('media.read', { code: 'P01', digest })).bytes).toEqual(png(10));
});

test('a file that is not media, too large, missing or damaged is named before the visit', async () => {
  const core = testCore();
  const add = (bytes) => core.call('media.add', { name: 'a.png', bytes });
  await expect(add(Buffer.from('<svg onload="x"/>'))).rejects.toThrow('“a.png” is not a picture');
  await expect(add(Buffer.alloc(50 * 2 ** 20 + 1))).rejects.toThrow(
    '“a.png” is larger than the limit of 50 MB',
  );
  await withRung(core, 'P01', png(10));
  const db = testDatabase(core.folder);
  expect((await core.call('safety.checkSamples')).mediaDamage).toEqual([]);
  db.prepare('UPDATE media SET bytes = ?').run(png(11));
  expect((await cliJson(core.folder, 'doctor')).checks.at(-1)).toEqual({
    subject: 'Stored media',
    status: 'fault',
    text: 'P01: “own” is damaged. Add it again, or take it out.',
  });
  await expect(startRecording(core, { protocol: 'exposure-session' })).rejects.toThrow('“own” is damaged');
  db.exec('DELETE FROM media');
  await expect(startRecording(core, { protocol: 'exposure-session' })).rejects.toThrow('“own” is missing');
  expect(await core.call('sessions.list')).toEqual([]);
});

test('a protocol’s picture travels in its file and in a merge, and a lab keeps an id that is now built in', async () => {
  const [core, merged, folder] = [testCore(), testCore(), temporaryFolder()];
  const { digest } = await core.call('media.add', { name: 'a.png', bytes: png(10) });
  const media = [{ digest, kind: 'picture', name: 'a.png' }];
  const protocol = protocolOf(
    [{ kind: 'timed', title: 'Look', name: 'look', durationSec: 1, instruction: '', media }],
    'paced-breathing',
  );
  await core.call('protocols.save', { protocol });
  expect(protocolById('paced-breathing', await core.call('protocols.list'))).toEqual(protocol);
  const [file, site] = [join(folder, 'own.json'), join(folder, 'site')];
  await cliJson(core.folder, 'protocols', '--export', 'paced-breathing', '--out', file);
  await cliJson(site, 'protocols', '--add', file);
  await merged.call('safety.merge', { path: core.folder });
  for (const one of [testCore(site), merged])
    expect((await one.call('media.read', { digest })).bytes).toEqual(png(10));
  await expect(
    testCore().call('media.unpack', { media, packed: { [digest]: png(11).toString('base64') } }),
  ).rejects.toThrow('“a.png” is damaged');
  await core.call('protocols.remove', { id: 'paced-breathing' });
  await expect(core.call('media.read', { digest })).rejects.toThrow('missing');
});

test('`course` gives what was recorded, also after an export, and an anonymised one has no words of theirs', async () => {
  const folder = temporaryFolder();
  const [workspace, answers] = [join(folder, 'workspace'), join(folder, 'answers.json')];
  const exposure = [
    { item: 'Secret lift', expected: 60, expectation: 'Secret fear', ratings: [70, null, 35] },
    { item: 'Secret lift', expected: 40, ratings: [45, 20], learned: 'Secret lesson' },
  ];
  writeFileSync(
    answers,
    JSON.stringify({ gad7: [1, 1, 1, 1, 1, 1, 1], exposure, homework: 'Secret homework' }),
  );
  await cliJson(workspace, 'course', 'P01', '--add', 'Secret lift', '--expected', '60');
  await cliJson(workspace, 'course', 'P01', '--add', 'Stairs', '--expected', '90');
  const recorded = await runCli(
    workspace,
    `record --device simulator --speed 300 --participant P01 --protocol exposure-session --answers`
      .split(' ')
      .concat(answers),
  );
  expect(recorded.stdout).toContain('status=complete');
  expect(recorded.stdout + recorded.stderr).not.toContain('Secret');
  const course = await cliJson(workspace, 'course', 'p01');
  expect(course.hierarchy).toMatchObject([{ title: 'Secret lift', expected: 60 }, { title: 'Stairs' }]);
  const { exposures } = course.sessions[0];
  expect(exposures).toMatchObject([
    { item: 'Secret lift', ratings: [{ value: 70 }, { value: 35 }], unansweredSec: [120], peak: 70, end: 35 },
    { rungId: course.hierarchy[0].id, peak: 45, end: 20, learned: 'Secret lesson' },
  ]);
  const [row] = await cliJson(workspace, 'table', '--level', 'session');
  expect(row).toMatchObject({ exposure_peak: 57.5, exposure_end: 27.5 });

  const bids = join(folder, 'bids');
  await cliJson(workspace, 'export', '--format', 'bids', '--out', bids, '--anonymise');
  const texts = globSync(join(bids, '**/*.*')).map((path) => readFileSync(path, 'latin1'));
  expect(texts.join()).not.toContain('Secret');
  const fromBids = testCore();
  await fromBids.call('import.run', { paths: [bids] });
  expect(exposuresOf((await fromBids.call('sessions.list'))[0]).map(({ ratings }) => ratings)).toEqual(
    exposures.map(({ ratings }) => ratings),
  );

  for (const isAnonymised of [false, true]) {
    const out = join(folder, `out-${isAnonymised}`);
    await cliJson(
      workspace,
      'export',
      '--format',
      'edf',
      '--out',
      out,
      ...(isAnonymised ? ['--anonymise'] : []),
    );
    const name = readdirSync(out).find((one) => one.endsWith('.edf'));
    expect(readFileSync(join(out, name)).includes('Secret')).toBe(!isAnonymised);
    const other = testCore();
    await other.call('import.run', { paths: [join(out, name)] });
    const sessions = await other.call('sessions.list');
    const { attempts } = exposureCourseOf(sessions[0].participant, undefined, sessions);
    expect(attempts.map(({ ratings }) => ratings)).toEqual(exposures.map(({ ratings }) => ratings));
  }
});

test('a mistyped rating is corrected or taken back with a reason, and Undo gives it its time again', async () => {
  const [core, answers] = [testCore(), join(temporaryFolder(), 'answers.json')];
  writeFileSync(
    answers,
    JSON.stringify({
      gad7: Array(7).fill(0),
      exposure: [{ item: 'Lift', expected: 60, ratings: [7, 99, 35] }],
    }),
  );
  const line =
    'record --device simulator --speed 300 --participant P01 --protocol exposure-session --answers';
  await runCli(core.folder, [...line.split(' '), answers]);
  const [{ id, ...recorded }] = await core.call('sessions.list');
  const merged = testCore();
  await merged.call('safety.merge', { path: core.folder });
  const correct = (changes, reason = 'Mistyped') =>
    core.call('review.edit', {
      id,
      reason,
      edits: changes.map(([item, before, after]) => ({
        kind: 'answer',
        form: 'exposure',
        trial: null,
        attempt: 1,
        item,
        before,
        after,
      })),
    });
  await expect(correct([['distress-1', 7, 70]], '')).rejects.toThrow('reason');
  await expect(correct([['distress-1', 7, 700]])).rejects.toThrow(
    'Distress at 0:00: It must be a whole number from 0 to 100.',
  );
  for (const item of ['distress-4', 'rung', 'asked-9'])
    await expect(correct([[item, null, 1]])).rejects.toThrow();

  const corrected = await correct([
    ['distress-1', 7, 70],
    ['distress-2', 99, ''],
    ['distress-end', null, 30],
  ]);
  const [{ ratings, durationSec }] = exposuresOf(recorded);
  expect(exposuresOf(corrected)[0]).toMatchObject({
    ratings: [{ ...ratings[0], value: 70 }, ratings[2], { onsetSec: durationSec, value: 30 }],
    unansweredSec: [120],
    peak: 70,
    end: 30,
  });
  const [{ text }] = changeSections(corrected, await core.call('review.history', { id }));
  expect(english(text)).toContain(
    'Exposure 1: distress at 2:00 was corrected from 99 to no answer. Reason: Mistyped',
  );

  const [imported, restored, folder] = [testCore(), temporaryFolder(), temporaryFolder()];
  await merged.call('safety.merge', { path: core.folder });
  await core.call('export.run', { format: 'edf', sessions: [id], path: join(folder, 'a.edf') });
  await imported.call('import.run', { paths: [join(folder, 'a.edf')] });
  await cliJson(core.folder, 'backup', '--out', join(folder, 'copy.stillwave'));
  await cliJson(restored, 'restore', join(folder, 'copy.stillwave'));
  for (const other of [merged, imported, testCore(restored)])
    expect(exposuresOf((await other.call('sessions.list'))[0])).toEqual(exposuresOf(corrected));

  expect(exposuresOf(await core.call('review.undo', { id }))).toEqual(exposuresOf(recorded));
});

test('the simulated course has eight visits, the last report shows them all, and the handout is one page', async () => {
  const core = testCore();
  await core.call('simulated.addCohort', { protocol: 'exposure-session' });
  const [sessions, { people }] = [await core.call('sessions.list'), await core.call('study.roster')];
  const course = exposureCourseOf('SIM-C01', people[0], sessions);
  expect([course.dataKind, course.visits.length, course.ladder.length]).toEqual(['simulated', 8, 5]);
  expect([0, 7].map((at) => exposureSections(sessions[at], sessions)[0].rows.length)).toEqual([1, 11]);
  expect(JSON.stringify(handoutOf(course))).not.toContain('Simulated participant.');
  for (const language of ['en', 'ar'])
    expect(await renderPdf(handoutOf(course), new Date(), language)).toMatchObject({
      pageCount: 1,
      warnings: [],
    });
  await core.call('simulated.remove');
  expect((await core.call('study.roster')).people).toEqual([]);
});

test('the search goes through five paces, and keeps the swing that it showed at each breath', async () => {
  const core = testCore();
  const steps = [
    {
      kind: 'breathing',
      title: 'Search',
      form: 'breathing',
      durationSec: 45,
      breathsPerMin: 'search',
      feedback: 'heart',
    },
  ];
  await startRecording(core, { speed: 100, protocol: protocolOf(steps) });
  const session = await finishedSession(core);
  expect(session.phases.map(({ name }) => name)).toEqual(
    [65, 60, 55, 50, 45].map((one) => `breathing-${one}`),
  );
  const [{ rows }] = breathingSections(session);
  const swings = rows.map(({ cells }) => Number(cells[1]));
  expect(Math.min(...swings)).toBeGreaterThan(3);
  expect(swings[rows.findIndex(({ isStrong }) => isStrong)]).toBe(Math.max(...swings));
});

test('the swing is the range of the rate within a breath, and there is none without beats', () => {
  const ecg = new Float32Array(18 * 250);
  const swingOf = () => {
    const heart = new HeartMonitor();
    heart.add({ header: signalOf('ecg', ecg, 250).header, startSample: 0, block: [ecg] });
    return heart.swingBpm(10);
  };
  expect(swingOf()).toBeNull();
  for (let sec = 0.3; sec < 17.8; sec += 60 / (70 + 6 * Math.sin((2 * Math.PI * sec) / 10)))
    for (const at of range(41).map((one) => Math.round(250 * sec) - 20 + one))
      ecg[at] += 1000 * Math.exp(-(((at / 250 - sec) / 0.012) ** 2));
  expect(swingOf()).toBeCloseTo(12, 0);
});

test('alpha is its share at the back of the head, and a blink or a clenched jaw freezes it', () => {
  const wave = (...parts) =>
    Float32Array.from(range(256), (at) =>
      parts.reduce((total, [hz, uv]) => total + uv * Math.sin((2 * Math.PI * hz * at) / 128), 0),
    );
  const shareOf = (front, back) => alphaShare([front, back], { channels: ['Fp1', 'O1'], sampleRateHz: 128 });
  const [plain, resting] = [wave([6, 5]), wave([10, 20], [18, 10])];
  expect(shareOf(plain, resting)).toBeCloseTo(80, 1);
  expect(shareOf(wave([6, 5], [2, 100]), resting)).toBeNull();
  expect(shareOf(plain, wave([10, 20], [33, 40]))).toBeNull();
  expect(shareOf(plain, wave())).toBeNull();
});
