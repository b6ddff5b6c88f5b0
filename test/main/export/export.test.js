import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { openCore } from '../../../src-main/core.ts';
import { publishFolder } from '../../../src-main/export/destination.ts';
import { filtered } from '../../../src-main/export/filtered.ts';
import { EXPORT_FORMATS } from '../../../src-shared/api/exporting.ts';
import { SIX_SITUATIONS } from '../../../src-shared/study/protocol/protocol.ts';
import { QUESTIONNAIRES } from '../../../src-shared/study/questionnaires/built-in.ts';
import { nextEvent, startRecording, testCore, testDatabase } from '../../support/core.js';
import { answer, exportedSession, note, phase, wave } from '../../support/exported.js';
import { temporaryFolder } from '../../support/folders.js';
import { storeSession } from '../../support/stored-session.js';

function workspaceWith(...sessions) {
  const core = testCore();
  const db = testDatabase(core.folder);
  for (const changes of sessions) storeSession(db, changes);
  const out = temporaryFolder();
  const run = (format, name, request) =>
    core.call('export.run', { format, path: join(out, name), ...request });
  const table = async (format, request) =>
    parse(readFileSync((await run(format, 'table.csv', { overwrite: true, ...request })).path), {
      columns: true,
      bom: true,
    });
  return { core, db, out, run, table };
}

test('samples keep their values and times, without the rows of a gap', async () => {
  const { run } = workspaceWith({
    dataKind: 'replayed',
    channels: ['Cz', '=A'],
    samples: [Float32Array.of(4200.5127, -0.1, NaN, 3, 4), Float32Array.of(1, NaN, NaN, 2, 16777215)],
    gaps: [{ startSample: 2, sampleCount: 1, reason: 'Lost' }],
    phases: [phase('recall', 1, 1, 3)],
    annotations: [note(0, '=1+1'), note(2, 'said "no", twice'), note(5, 'End')],
  });
  const { path } = await run('csv', 'one.csv', { sessions: [1] });
  expect(readFileSync(path, 'utf8').split('\n')).toEqual([
    "time_s,Cz (uV),'=A (uV),phase,trial,annotation,data_kind",
    expect.stringMatching(/^0,4200.5127,1,,,"Stillwave identity: \{.*\} \| =1\+1",replayed$/),
    '0.0078125,-0.1,,recall,1,,replayed',
    '0.0234375,3,2,recall,1,"Gap: Lost | said ""no"", twice",replayed',
    '0.03125,4,16777215,,,End,replayed',
    '',
  ]);
});

test('filtering keeps 10 Hz in place, removes the offset and hum, and never crosses a gap', async () => {
  const sine = (hz, i) => 20 * Math.sin((2 * Math.PI * hz * i) / 256);
  const { table } = workspaceWith({
    sampleRateHz: 256,
    samples: [wave(4096, (i) => (i < 3072 ? 4200 + sine(10, i) + sine(50, i) : -9000))],
    gaps: [{ startSample: 3072, sampleCount: 0, reason: 'Cut' }],
  });
  const rows = await table('csv', { sessions: [1], filter: true });
  expect(Object.keys(rows[0])).toEqual(['time_s', 'Cz (uV)', 'phase', 'trial', 'annotation']);
  const values = rows.map((row) => Number(row['Cz (uV)']));
  expect(
    Math.max(...values.slice(1024, 2048).map((value, i) => Math.abs(value - sine(10, 1024 + i)))),
  ).toBeLessThan(0.2);
  expect(Math.max(...values.slice(3072).map(Math.abs))).toBeLessThan(1e-6);
});

test('filtered pieces join without a seam', () => {
  const { read } = filtered(
    exportedSession([wave(8000, (i) => 4200 + 300 * Math.sin(i / 40) + (i % 7))]),
    50,
  );
  const [whole] = read({ startSample: 0, sampleCount: 8000 });
  const [piece] = read({ startSample: 3000, sampleCount: 500 });
  expect(Math.max(...piece.map((value, i) => Math.abs(value - whole[3000 + i])))).toBeLessThan(1e-4);
});

test('ratings have the attempt that counts, every label and every item', async () => {
  const { table } = workspaceWith(
    {
      protocol: SIX_SITUATIONS,
      phases: [phase('recall', 1, 0, 1), phase('recall', 1, 1, 1, { attempt: 2 }), phase('recall', 2, 2, 1)],
      responses: [
        ...QUESTIONNAIRES.hama.items.map(({ id }) => answer('hamaBefore', null, id, 1)),
        answer('hamaAfter', null, 'total', 30),
        answer('sam', 1, 'valence', 9),
        answer('sam', 1, 'arousal', 1),
        answer('sam', 1, 'valence', 3, { attempt: 2 }),
        answer('sam', 1, 'arousal', 8, { attempt: 2 }),
        answer('mostDistressing', null, '1', 1),
      ],
    },
    { participant: '@P02', dataKind: 'simulated', responses: [answer('condition', 1, 'label', 'Détendu')] },
  );
  expect(await table('ratings-csv')).toMatchObject([
    {
      trial: '1',
      attempt: '2',
      valence: '3',
      arousal: '8',
      most_distressing: '1',
      hama_before: '14',
      hama_after: '30',
      label_sam: 'normal',
      label_sam_graded: 'moderate',
      label_hama: 'severe',
      label_hama_before: 'light',
      hama_before_anxious_mood: '1',
      hama_after_anxious_mood: '',
    },
    { trial: '2', valence: '', label_sam: '', most_distressing: '0', label_hama: 'severe' },
    { participant: "'@P02", data_kind: 'simulated', trial: '', label_condition: 'Détendu' },
  ]);
});

test('dates move by one lasting offset for each person, and never to before 1985', async () => {
  const dates = ['2024-03-01T10:00:00.500Z', '2024-03-08T11:00:00', '1985-06-01T10:00:00Z'];
  const others = ['A', 'B', 'C'].map((participant) => ({ participant, startedAt: dates[0] }));
  const { table, run } = workspaceWith(...dates.map((startedAt) => ({ startedAt })), ...others);
  const starts = (await table('ratings-csv', { anonymise: true })).map((row) => row.started_at);
  const daysBack = (index) =>
    (Date.parse(dates[index].slice(0, 10)) - Date.parse(starts[index].slice(0, 10))) / 86_400_000;
  expect(daysBack(0)).toBeGreaterThan(365);
  expect(daysBack(1)).toBe(daysBack(0));
  expect(starts[2]).toBe('');
  expect(new Set([starts[0], ...starts.slice(3)]).size).toBeGreaterThan(1);
  const { path } = await run('edf', 'one.edf', { sessions: [1], anonymise: true });
  const [year, month, day] = starts[0].slice(0, 10).split('-');
  expect(readFileSync(path, 'latin1')).toMatch(
    new RegExp(`Startdate ${day}-[A-Z]{3}-${year} .*${day}.${month}.${year.slice(2)}10.00.00`),
  );
  expect((await run('edf', 'old.edf', { sessions: [3], anonymise: true })).warnings).toEqual([
    expect.stringMatching(/before 1985/),
  ]);
});

test.each(['edf', 'csv', 'ratings-csv'])(
  '%s holds typed text only until it is anonymised',
  async (format) => {
    const { run } = workspaceWith({
      protocol: {
        ...SIX_SITUATIONS,
        situations: Array(6).fill({ title: 'Amira leaves', prompt: 'Amira left.' }),
      },
      source: 'Amira.edf',
      phases: [phase('recall', 1, 0, 3)],
      annotations: [note(0, 'Amira coughs'), note(1, 'Amira', 'external')],
      responses: [answer('debriefing', null, 'note', 'Amira felt well')],
    });
    const textOf = async (anonymise) =>
      readFileSync((await run(format, String(anonymise), { sessions: [1], anonymise })).path, 'utf8');
    expect(await textOf(false)).toContain('Amira');
    expect(await textOf(true)).not.toContain('Amira');
  },
);

test('any code gives a safe name of its own', async () => {
  const codes = ['../x', '..\\X', 'CON', '...', 'مريم'];
  const { run, out } = workspaceWith(...codes.map((participant) => ({ participant })), {
    participant: 'S',
    dataKind: 'simulated',
  });
  await run('bdf', 'all');
  expect(readdirSync(out)).toEqual(['all']);
  expect(readdirSync(join(out, 'all')).sort()).toEqual([
    '.stillwave-export',
    'CON_session-3.bdf',
    'S_session-6_simulated.bdf',
    'X_session-2.bdf',
    'participant_session-4.bdf',
    'x_session-1.bdf',
    'مريم_session-5.bdf',
  ]);
});

test('a file is replaced only on request, and the workspace never', async () => {
  const { run, out, core, db } = workspaceWith({});
  writeFileSync(join(out, 'a.csv'), 'mine');
  await expect(run('csv', 'a.csv', { sessions: [1] })).rejects.toThrow(/a\.csv already exists/);
  await expect(run('csv', 'a.csv', { overwrite: true })).rejects.toThrow(/not a folder/);
  await expect(run('csv', 'a.csv/b.csv', { sessions: [1] })).rejects.toThrow(/a part of the path is a file/);
  await expect(run('csv', '.', { sessions: [1], overwrite: true })).rejects.toThrow(/is a folder/);
  expect(readFileSync(join(out, 'a.csv'), 'utf8')).toBe('mine');
  await run('csv', 'a.csv', { sessions: [1], overwrite: true });
  expect(readFileSync(join(out, 'a.csv'), 'utf8')).toMatch(/^time_s/);
  await expect(
    core.call('export.run', { format: 'ratings-csv', path: db.name, overwrite: true }),
  ).rejects.toThrow(/the workspace itself/);
});

test('a folder is replaced only if an export wrote all that it holds', async () => {
  const { run, out } = workspaceWith({});
  mkdirSync(join(out, 'all'));
  await run('edf', 'all');
  await expect(run('csv', 'all')).rejects.toThrow(/already exists/);
  await run('csv', 'all', { overwrite: true });
  writeFileSync(join(out, 'all', 'analysis.R'), '');
  await expect(run('edf', 'all', { overwrite: true })).rejects.toThrow(/holds analysis\.R/);
  await expect(run('edf', '.', { overwrite: true })).rejects.toThrow(/not an earlier export/);
  expect(readdirSync(out, { recursive: true }).sort()).toEqual([
    'all',
    ...['.stillwave-export', 'P01_session-1.csv', 'analysis.R'].map((name) => join('all', name)),
  ]);
});

test.each(EXPORT_FORMATS)('a cancelled %s export leaves nothing', async (format) => {
  const { run, out, core } = workspaceWith({}, {});
  void nextEvent(core, 'export.progress').then(() => core.call('export.cancel'));
  await expect(run(format, 'new/folder/name')).rejects.toThrow(/cancelled/);
  expect(readdirSync(out)).toEqual([]);
});

test('quitting cancels an export, and waits until it has left nothing', async () => {
  const [folder, out] = [workspaceWith({}, {}).core.folder, temporaryFolder()];
  const core = openCore(folder);
  const running = core.request('export.run', { format: 'edf', path: join(out, 'all') });
  await nextEvent(core, 'export.progress');
  await core.close();
  expect(readdirSync(out)).toEqual([]);
  expect((await running).failure.message).toMatch(/cancelled/);
});

test('a full disk is named, and the earlier export stays', async () => {
  const out = temporaryFolder();
  const destination = { path: join(out, 'all'), overwrite: true };
  await publishFolder(destination, (folder) => folder.file('a/b.txt', (sink) => sink.write('first')));
  const fail = (sink) => {
    sink.write('half');
    throw Object.assign(new Error('write'), { code: 'ENOSPC' });
  };
  await expect(publishFolder(destination, (folder) => folder.file('a/b.txt', fail))).rejects.toThrow(
    /the disk is full/,
  );
  expect(readdirSync(out)).toEqual(['all']);
  expect(readFileSync(join(out, 'all', 'a', 'b.txt'), 'utf8')).toBe('first');
});

test('what cannot be exported is refused or left out, with the reason', async () => {
  const { run, core, db } = workspaceWith();
  await expect(run('edf', 'a')).rejects.toThrow(/no session to export/);
  await expect(run('edf', 'a', { sessions: [7] })).rejects.toThrow(/no session 7/);
  await expect(run('edf', 'a', { filter: true })).rejects.toThrow(/Only a CSV/);
  storeSession(db);
  storeSession(db, { samples: [new Float32Array(0)] });
  const running = await startRecording(core);
  await expect(run('edf', 'a', { sessions: [running] })).rejects.toThrow(/still being recorded/);
  expect(await run('edf', 'a')).toMatchObject({
    warnings: [
      expect.stringMatching(/2, which holds no samples/),
      expect.stringMatching(/3, which is still/),
    ],
  });
});

test('the layouts get the settings, and a session that fits none leaves nothing', async () => {
  const { run, out, core } = workspaceWith({});
  await core.call('settings.update', { mainsHz: 60 });
  await expect(run('dasps', 'dasps')).rejects.toThrow(/No session fits/);
  const { path } = await run('bids', 'bids');
  const sidecar = readdirSync(path, { recursive: true }).find((name) => name.endsWith('_eeg.json'));
  expect(JSON.parse(readFileSync(join(path, sidecar))).PowerLineFrequency).toBe(60);
  expect(readdirSync(out)).toEqual(['bids']);
});
