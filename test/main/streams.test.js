// Streams beside the EEG, through everything that a session goes through.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { beatsOf } from '../../src-shared/heart/beats.ts';
import { range } from '../../src-shared/numbers.ts';
import { secAt } from '../../src-shared/signal/stream.ts';
import { startMuse } from '../emulators/muse.js';
import { startStrap } from '../emulators/strap.js';
import { connectApi } from '../support/api-client.js';
import { cliJson, runCli, serve } from '../support/cli.js';
import { finishedSession, nextEvent, testCore, testDatabase } from '../support/core.js';
import { temporaryFolder } from '../support/folders.js';
import { mixedEdf, simulatedEcg } from '../support/hearts.js';
import { hasPython, PYTHON } from '../support/python.js';
import { xdfBytes, xdfStream } from '../support/xdf-writer.js';

function fileOf(name, bytes) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, bytes);
  return path;
}

async function imported(core, path, request = {}) {
  const { warnings } = await core.call('import.run', { paths: [path], ...request });
  return { ...(await core.call('sessions.list')).at(-1), warnings };
}

const kindsOf = ({ streams = [] }) => streams.map(({ kind, sampleRateHz }) => `${kind} ${sampleRateHz}`);
const beatsIn = async (core, { id, review }) =>
  beatsOf(await core.call('sessions.streams', { id }), review.beats).beatsSec;
const ALL = ['Cz', 'ECG', 'GSR'];
const INTERVALS_MS = range(60).map((at) => 800 + 12.5 * (at % 5));

describe('import', () => {
  test('keeps each channel at its own rate, and leaves the EEG as it is', async () => {
    const core = testCore();
    const session = await imported(core, fileOf('a.edf', mixedEdf(ALL)));
    expect([session.channels, kindsOf(session)]).toEqual([['Cz'], ['ecg 128', 'eda 4']]);
    const [ecg] = await core.call('sessions.streams', { id: session.id, fromSec: 10, toSec: 12 });
    expect([...ecg.runs[0].block[0]]).toEqual(
      [...simulatedEcg(12).slice(1280)].map((uv) => Math.round(uv) + 0),
    );
    expect(session.body.whole.skinLevelUs).toBeCloseTo(5.795, 2);
  });

  test('of a file again, and a merge, add the streams that a session lacks, once', async () => {
    const [core, other] = [testCore(), testCore()];
    for (const one of [core, other])
      await imported(one, fileOf('a.edf', mixedEdf(['Cz'])), { participant: 'P01' });
    const path = fileOf('a.edf', mixedEdf(ALL));
    expect((await imported(core, path)).warnings.join()).toContain(
      'Session 1 gained from a.edf: ECG, Skin conductance',
    );
    const again = await imported(core, path);
    expect([again.id, kindsOf(again), again.warnings.join().includes('gained')]).toEqual([
      1,
      ['ecg 128', 'eda 4'],
      false,
    ]);
    await other.call('safety.merge', { path: core.folder, choices: [] });
    expect((await other.call('sessions.list')).map(({ body }) => body)).toEqual([again.body]);
  });

  test.each([
    ['milliseconds', INTERVALS_MS.join('\r\n')],
    [
      'seconds with decimal commas',
      INTERVALS_MS.map((ms) => (ms / 1000).toFixed(4).replace('.', ',')).join('\n'),
    ],
    [
      'a named column',
      `Phone timestamp;RR-interval [ms]\n${INTERVALS_MS.map((ms) => `2026-02-01T10:00:00.000;${ms}`).join('\n')}\n`,
    ],
    [
      'a table with a spreadsheet’s error beside them',
      `time,RR\n${INTERVALS_MS.map((ms) => `#N/A,${ms}`).join('\n')}\n`,
    ],
  ])('reads a list of intervals in %s', async (_, text) => {
    const { channels, body } = await imported(testCore(), fileOf('rr.txt', text));
    expect(channels).toEqual([]);
    expect(body.whole.meanBpm).toBeCloseTo(60_000 / 825, 4);
    expect(body.whole.rmssdMs).toBeCloseTo(Math.sqrt((48 * 12.5 ** 2 + 11 * 50 ** 2) / 59), 2);
  });

  test('places an XDF stream by its own stamps', async () => {
    const [eeg, ecg] = [
      xdfStream(1),
      xdfStream(2, { name: 'PolarBand', type: 'ECG', rateHz: 128, channels: [['Lead']] }),
    ];
    const bytes = xdfBytes(
      eeg.header,
      ecg.header,
      eeg.samples(range(4000).map((at) => [50 + at / 100, 20 * Math.sin(at)])),
      ecg.samples([...simulatedEcg(30)].map((uv, at) => [52.5 + at / 128.1, uv])),
    );
    const core = testCore();
    const [
      {
        runs: [run],
      },
    ] = await core.call('sessions.streams', { id: (await imported(core, fileOf('a.xdf', bytes))).id });
    expect(secAt(run, 0)).toBeCloseTo(2.5, 3);
    expect(secAt(run, 3000)).toBeCloseTo(2.5 + 3000 / 128.1, 3);
  });
});

describe.each([[ALL], [['ECG']]])('an export of %j', (labels) => {
  test.each(['edf', 'bdf', 'bids'])(
    'as %s comes back with its streams and reviewed beats',
    async (format) => {
      const [core, other] = [testCore(), testCore()];
      const first = await imported(core, fileOf('a.edf', mixedEdf(labels)));
      const beat = Number((await beatsIn(core, first))[9].toFixed(3));
      const edited = await core.call('review.edit', {
        id: first.id,
        edits: [{ kind: 'beat', before: beat, after: beat + 0.06 }],
      });
      const path = join(temporaryFolder(), format === 'bids' ? 'out' : `out.${format}`);
      await core.call('export.run', { format, sessions: [first.id], path });
      const back = await imported(other, path);
      expect([back.channels, back.streams, back.review, back.annotations]).toEqual([
        edited.channels,
        edited.streams,
        edited.review,
        [],
      ]);
      expect(back.body.whole.rmssdMs).toBeCloseTo(edited.body.whole.rmssdMs, 1);
      expect((await core.call('import.run', { paths: [path] })).sessions).toEqual([]);
    },
  );
});

test.skipIf(!hasPython)('pyEDFlib reads the streams of an export, and none with eegOnly', async () => {
  const core = testCore();
  const { id } = await imported(core, fileOf('a.edf', mixedEdf(ALL)));
  const paths = ['all.bdf', 'eeg.bdf'].map((name) => join(temporaryFolder(), name));
  for (const path of paths)
    await core.call('export.run', { format: 'bdf', sessions: [id], path, eegOnly: path === paths[1] });
  const code =
    'import sys, json, pyedflib\nprint(json.dumps([[[f.getLabel(i), f.getSampleFrequency(i), round(f.readSignal(i)[77])] for i in range(1, f.signals_in_file)] for f in map(pyedflib.EdfReader, sys.argv[1:])]))';
  expect(JSON.parse(execFileSync(PYTHON, ['-c', code, ...paths]))).toEqual([
    [
      ['ECG', 128, Math.round(simulatedEcg(1)[77])],
      ['GSR', 4, 5770],
    ],
    [],
  ]);
});

test('a beat is added, moved and removed, and undo brings back the measures', async () => {
  const core = testCore();
  const session = await imported(core, fileOf('a.edf', mixedEdf(ALL)));
  const { id } = session;
  const found = await beatsIn(core, session);
  const edit = (before, after) => core.call('review.edit', { id, edits: [{ kind: 'beat', before, after }] });
  expect(await beatsIn(core, await edit(found[5], null))).toEqual(found.toSpliced(5, 1));
  await expect(edit(found[5], null)).rejects.toThrow('changed elsewhere');
  await expect(edit(null, 41)).rejects.toThrow('within the recording');
  await edit(null, found[5] + 0.07);
  const moved = await edit(found[5] + 0.07, found[5] + 0.09);
  expect(await beatsIn(core, moved)).toEqual(found.with(5, found[5] + 0.09));
  expect(moved.body.whole.rmssdMs).not.toBe(session.body.whole.rmssdMs);
  for (let count = 0; count < 3; count++) await core.call('review.undo', { id });
  expect(await core.call('sessions.list')).toMatchObject([{ body: session.body, review: session.review }]);
});

test('damage to a stream is named, and withdrawal leaves nothing of it', async () => {
  const core = testCore();
  const { id } = await imported(core, fileOf('a.edf', mixedEdf(ALL)), { participant: 'P01' });
  const db = testDatabase(core.folder);
  db.exec(
    'UPDATE stream_chunks SET samples = zeroblob(length(samples)) WHERE stream = 1 AND start_sample = 1280',
  );
  await expect(core.call('sessions.streams', { id })).rejects.toThrow('damaged at 0:10–0:20');
  expect((await core.call('safety.checkSamples')).damage).toEqual([expect.stringContaining('0:10–0:20')]);
  await core.call('safety.withdraw', { code: 'P01' });
  expect(db.prepare('SELECT count(*) FROM stream_chunks').pluck().get()).toBe(0);
});

describe('recording', () => {
  async function withStrap(device) {
    vi.stubEnv('STILLWAVE_HEADSETS', 'muse,strap');
    const strap = startStrap();
    const muse = startMuse({ bindings: strap.bluetoothBindings });
    onTestFinished(() => [strap, muse].forEach((one) => one.close()));
    const core = testCore(temporaryFolder(), { bluetoothBindings: strap.bluetoothBindings });
    await core.call('recording.connect', { device: { muse, strap }[device].deviceId });
    if (device === 'muse') await core.call('recording.addSensor', { device: strap.deviceId });
    return { core, strap };
  }

  test.each(['muse', 'strap'])(
    'with a %s first goes on while the strap is away, which comes back by itself',
    async (device) => {
      const { core, strap } = await withStrap(device);
      await core.call('recording.start', { participant: 'P01', protocol: 'free' });
      await sleep(1500);
      const lost = nextEvent(core, 'recorder', ({ sensors }) => sensors[0].outage);
      strap.unplug();
      expect((await lost).outage).toBeNull();
      await sleep(1000);
      strap.plugIn();
      await nextEvent(core, 'recorder', ({ sensors }) => !sensors[0].outage);
      await sleep(1200);
      await core.call('recording.command', { type: 'stop' });
      const session = await finishedSession(core);
      expect([session.dataKind, session.gaps, session.channels.length]).toEqual([
        'measured',
        [],
        device === 'muse' ? 4 : 0,
      ]);
      const [{ runs }] = await core.call('sessions.streams', { id: session.id, kinds: ['ecg'] });
      expect(runs).toHaveLength(2);
      expect(secAt(runs[1], 0)).toBeGreaterThan(2);
      await expect.poll(() => strap.requests.at(-1)).toBe('0300');
    },
  );

  test('with a simulated sensor is simulated, and a measured visit refuses one', async () => {
    const core = testCore();
    await core.call('recording.connect', { device: 'none' });
    await core.call('recording.start', { participant: 'P01', protocol: 'free' });
    await expect(core.call('recording.addSensor', { device: 'simulator' })).rejects.toThrow('cannot join');
    await core.call('recording.command', { type: 'stop' });
    await core.call('recording.connect', { device: 'none' });
    await core.call('recording.addSensor', { device: 'simulator' });
    await core.call('recording.start', { participant: 'P01', protocol: 'free', durationSec: 0.3 });
    expect(await finishedSession(core)).toMatchObject({
      dataKind: 'simulated',
      channels: [],
      streams: [{ kind: 'ecg' }, { kind: 'breathing' }],
    });
  });

  test('loses at most 0.5 s of a stream to a kill, and goes on with its sensor', async () => {
    const folder = temporaryFolder();
    const host = await serve(folder);
    let shownSec = 0;
    const { call } = await connectApi(host.url, ({ name, payload }) => {
      if (name === 'samples') shownSec = (payload.startSample + payload.block[0].length) / 250;
    });
    await call('recording.connect', { device: 'none' });
    await call('recording.addSensor', { device: 'simulator' });
    const { sessionId: id } = await call('recording.start', { participant: 'P01', protocol: 'free' });
    await sleep(1700);
    await host.stop('SIGKILL');
    const core = testCore(folder);
    const ecgRuns = async () => (await core.call('sessions.streams', { id, kinds: ['ecg'] }))[0].runs;
    const [run] = await ecgRuns();
    expect(secAt(run, run.block[0].length)).toBeGreaterThan(shownSec - 0.5);
    await core.call('recording.resume', { id });
    await expect.poll(async () => (await ecgRuns()).length, { timeout: 20_000 }).toBe(2);
  });
});

test('heart, show, the table and features agree on a recorded heart, and noise gives no figure', async () => {
  const folder = temporaryFolder();
  await runCli(folder, [
    'record',
    '--device',
    `replay:${fileOf('a.edf', mixedEdf(['ECG']))}`,
    '--participant',
    'P01',
    '--seconds',
    '30',
    '--speed',
    '50',
  ]);
  const noise = fileOf(
    'noise.csv',
    `time (s),ECG\n${range(4000)
      .map((at) => `${at / 200},${Math.sin(at ** 2).toFixed(3)}`)
      .join('\n')}\n`,
  );
  const [heart, shown, table, features, none] = await Promise.all([
    cliJson(folder, 'heart', '--session', '1'),
    cliJson(folder, 'show', '1'),
    runCli(folder, ['table', '--level', 'session']),
    cliJson(folder, 'features', '--features', 'heart', '--epoch', '10'),
    cliJson(folder, 'heart', noise),
  ]);
  expect(shown.streams).toMatchObject([{ kind: 'ecg', channels: ['ECG'], sampleRateHz: 128 }]);
  expect(heart.meanBpm).toBeCloseTo(
    (60 * (heart.beatsSec.length - 1)) / (heart.beatsSec.at(-1) - heart.beatsSec[0]),
    6,
  );
  const [names, cells] = table.stdout
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  expect(Number(cells[names.indexOf('meanBpm')])).toBeCloseTo(heart.meanBpm, 1);
  expect(features.columns.map(({ name }) => name)).toEqual(['heart.meanBpm.all', 'heart.rmssdMs.all']);
  expect(features.epochs.map(({ values }) => Math.abs(values[0] - heart.meanBpm) < 4)).toEqual([
    true,
    true,
    true,
  ]);
  expect(none).toMatchObject({ usable: false, beatsSec: [], meanBpm: null, rmssdMs: null, sdnnMs: null });
});
