import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { insertSession } from '../../../src-main/store/sessions.ts';
import { listStaged } from '../../../src-main/store/staging.ts';
import { range } from '../../../src-shared/numbers.ts';
import { trialsOf } from '../../../src-shared/study/session/trials.ts';
import { allSamples, testCore, testDatabase } from '../../support/core.js';
import { csvBytes, folderWith, ratingRows, zipBytes } from '../../support/dasps-files.js';
import { edfBytes, recordTime } from '../../support/edf-writer.js';
import { temporaryFolder } from '../../support/folders.js';
import { hamaTotalOf } from '../../support/named.js';

/** Two samples a second, which count up from `first`. */
function edf(first, { seconds = 2, signals = [{ label: 'Cz' }] } = {}) {
  const records = (index) => range(seconds).map((at) => [0, 1].map((half) => first + index + 2 * at + half));
  return edfBytes({ signals: signals.map((signal, index) => ({ records: records(index), ...signal })) });
}
const pathOf = (name, bytes) => join(folderWith({ [name]: bytes }), name);

async function imported(paths, request, core = testCore()) {
  const result = await core.call('import.run', { paths: [paths].flat(), ...request });
  return { ...result, core, sessions: await core.call('sessions.list') };
}

it('knows files and zips by content, and keeps their names out of the workspace', async () => {
  const zip = zipBytes({ 'Jane Roe/one': edf(1), 'Jane Roe/two.rec': edf(2), 'old.gdf': Buffer.from('x') });
  const { sessions, warnings, core } = await imported(pathOf('Jane Roe', zip));
  expect(sessions.map(({ participant, source }) => [participant, source])).toEqual([
    ['FILE01', 'EDF file'],
    ['FILE02', 'EDF file'],
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(/^Left out what Stillwave cannot read: old.gdf. .*read_raw_gdf/),
    expect.stringContaining('one is FILE01, two.rec is FILE02'),
  ]);
  expect(testDatabase(core.folder).serialize().includes('Roe')).toBe(false);
});

it('adds to the participant that the user names', async () => {
  const { core } = await imported(pathOf('a.edf', edf(1)), { participant: 'P01' });
  await imported(pathOf('b.edf', edf(2)), { participant: 'p01' }, core);
  const table = folderWith({ 'c.edf': edf(3), 'labels.csv': 'file,participant,label\nc,P01,rest' });
  const { sessions } = await imported(table, { sameCodes: true }, core);
  expect(sessions.map(({ participant }) => participant)).toEqual(['P01', 'P01', 'P01']);
});

describe('channels', () => {
  const signals = [
    { label: 'left', unit: 'mV' },
    { label: 'ECG' },
    { label: 'right' },
    { label: 'T', unit: 'degC' },
  ];

  it('are those in volts where none is named as an electrode', async () => {
    const { sessions, warnings } = await imported(pathOf('a.edf', edf(1, { signals })), { participant: 'P' });
    expect([sessions[0].channels, warnings]).toEqual([
      ['left', 'right'],
      [
        expect.stringContaining('Check that'),
        'a.edf: Taken as further streams, not as EEG: ECG.',
        'a.edf: Not taken as EEG: T.',
      ],
    ]);
  });

  it('can be chosen and named, and come out in microvolts', async () => {
    const reading = { channels: ['3', 'LEFT'], names: ['t4', 'EEG Fp1-REF'] };
    const { sessions, core } = await imported(pathOf('a.edf', edf(1, { signals })), { reading });
    expect(sessions[0].channels).toEqual(['T8', 'Fp1']);
    expect((await allSamples(core, sessions[0])).map(([first]) => first)).toEqual([3, 1000]);
  });

  it.each([
    [{ channels: ['Oz'] }, 'a.edf: it has no channel "Oz". It has left, ECG, right, T.'],
    [{ channels: ['T'] }, 'T is in degC, not in volts'],
    [{ channels: ['left', '1'] }, 'a channel is chosen twice'],
    [{ names: ['F3'] }, 'it has 2 EEG channels, but got 1 name'],
    [{ names: ['T3', 'T7'] }, 'two channels got the same name'],
  ])('refuse %o', (reading, message) =>
    expect(imported(pathOf('a.edf', edf(1, { signals })), { reading })).rejects.toThrow(message),
  );
});

describe('a protocol laid over a file', () => {
  const overlay = { protocol: 'six-situations', startSec: 5, strideSec: 40 };

  it('gives phases from the start, and says where the file ends', async () => {
    const { sessions, warnings } = await imported(pathOf('a.edf', edf(1, { seconds: 120 })), {
      overlay,
      participant: 'P',
    });
    expect(
      sessions[0].phases.map((p) => [p.name, p.trial, p.startSample / 2, p.sampleCount / 2, p.complete]),
    ).toEqual([
      ['baseline', null, 5, 30, true],
      ['recitation', 1, 35, 15, true],
      ['recall', 1, 50, 15, true],
      ['recitation', 2, 75, 15, true],
      ['recall', 2, 90, 15, true],
      ['recitation', 3, 115, 5, false],
    ]);
    expect(warnings).toEqual([
      expect.stringContaining('like a counter'),
      'a.edf: It ends at 120 s, so only 5 of the 13 phases are whole.',
    ]);
  });

  it('takes ratings from a table, by the code in the name of the file', async () => {
    const labels = pathOf('sheet.csv', csvBytes(ratingRows('AB-1', 'AB-11')));
    const path = pathOf('visit ab_11.edf', edf(1, { seconds: 280 }));
    const [session] = (await imported(path, { overlay, labels })).sessions;
    expect([session.participant, hamaTotalOf(session, 'hamaAfter')]).toEqual(['AB-11', 29]);
    expect(trialsOf(session).map(({ rating }) => rating.valence)).toEqual([1, 2, 3, 4, 5, 6]);
    await expect(imported(path, { labels })).rejects.toThrow('it has ratings but no situations');
    await expect(imported(path, { overlay, labels, participant: 'X' })).rejects.toThrow('no rows for X');
  });

  it.each([
    [{ strideSec: 20 }, 'a situation lasts 30 s, so they cannot start 20 s apart'],
    [{ startSec: 500 }, 'it ends at 2 s, before the first phase at 500 s'],
    [{ protocol: 'free' }, 'has no timed phases'],
  ])('refuses %o', (changes, message) =>
    expect(imported(pathOf('a.edf', edf(1)), { overlay: { ...overlay, ...changes } })).rejects.toThrow(
      message,
    ),
  );
});

describe('while an import runs', () => {
  const folder = () => folderWith({ 'a.edf': edf(1), 'b.edf': edf(2) });

  it('nobody sees its sessions', async () => {
    const core = testCore();
    const db = testDatabase(core.folder);
    const seen = [];
    core.subscribe(({ name, payload }) => {
      if (name === 'import.progress' && payload.done === 2)
        seen.push(
          listStaged(db),
          core.call('sessions.list'),
          testCore(core.folder).call('participants.list'),
        );
    });
    expect((await imported(folder(), {}, core)).sessions).toHaveLength(2);
    expect(await Promise.all(seen)).toEqual([[1, 2], [], []]);
  });

  it('a crash leaves nothing for the next start', async () => {
    const { core, sessions } = await imported(folder());
    const db = testDatabase(core.folder);
    insertSession(db, 'half', { ...sessions[0], participant: null });
    expect(await testCore(core.folder).call('sessions.list')).toEqual(sessions);
    expect(listStaged(db)).toEqual([]);
  });
});

it('previews each file, and imports only those that were picked', async () => {
  const core = testCore();
  const paths = [folderWith({ 'a.edf': edf(1), 'b.edf': 'text' })];
  const { files } = await core.call('import.preview', { paths });
  expect(files).toMatchObject([
    { name: 'a.edf', fault: null, contents: { format: 'EDF', sampleRateHz: 2, durationSec: 2 } },
    { name: 'b.edf', fault: expect.stringContaining('not a recording'), contents: null },
  ]);
  const { sessions } = await imported(paths, { files: [{ path: files[0].path, participant: 'P7' }] }, core);
  expect(sessions.map(({ participant }) => participant)).toEqual(['P7']);
});

describe('dropped files', () => {
  it('are put together, imported and removed', async () => {
    const core = testCore();
    const bytes = edf(1);
    const send = (offset, end) =>
      core.call('import.receive', { parts: ['set', 'a.edf'], offset, bytes: bytes.subarray(offset, end) });
    await send(0, 300);
    const path = await send(300);
    expect((await imported(path, {}, core)).sessions).toHaveLength(1);
    await core.call('import.discardDropped');
    expect(existsSync(path)).toBe(false);
  });

  it.each(['..', '../x', 'a\\b', '.. ', ''])('cannot be named "%s"', async (name) => {
    const outer = temporaryFolder();
    const request = { parts: [name, name, 'a.edf'], offset: 0, bytes: Uint8Array.of(1) };
    await expect(testCore(join(outer, 'w')).call('import.receive', request)).rejects.toThrow(
      'not the name of a file',
    );
    expect(readdirSync(outer)).toEqual(['w']);
  });
});

it.each(['bdf', 'bids'])('gives back the sessions that were exported as %s', async (format) => {
  const from = testCore();
  await from.call('simulated.addCohort');
  const originals = (await from.call('sessions.list')).slice(0, 2);
  const out = join(temporaryFolder(), 'out');
  await from.call('export.run', { format, sessions: originals.map(({ id }) => id), path: out });
  const { sessions } = await imported(out);
  const essence = ({ dataKind, protocol, phases, gaps, responses, channels, sampleCount }) => ({
    dataKind,
    protocol,
    phases,
    gaps,
    channels,
    sampleCount,
    responses: new Set(responses),
  });
  expect(sessions.map(essence)).toEqual(originals.map(essence));
});

it('a gap of a night is not filled in an export, and comes back in its place', async () => {
  const lists = [recordTime(0), `${recordTime(43_200)}+43200.5\x14Awake\x14\0`];
  const bytes = edfBytes({
    header: { reserved: 'EDF+D' },
    lists,
    signals: [
      {
        label: 'Cz',
        records: [
          [1, 2],
          [3, 4],
        ],
      },
    ],
  });
  const first = await imported(pathOf('a.edf', bytes));
  const path = join(temporaryFolder(), 'out.edf');
  const { warnings } = await first.core.call('export.run', { format: 'edf', sessions: [1], path });
  expect([warnings, statSync(path).size < 5000]).toEqual([[expect.stringContaining('discontinuous')], true]);
  const { sessions, core } = await imported(path);
  expect(sessions[0]).toMatchObject({
    gaps: [{ startSample: 2, sampleCount: 86_398 }],
    annotations: [{ startSample: 86_401, text: 'Awake' }],
  });
  expect([...(await allSamples(core, sessions[0]))[0].subarray(-3)].map(Math.round)).toEqual([NaN, 3, 4]);
});
