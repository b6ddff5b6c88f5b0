// What users type stays text in the store and in every file, whether it is a code, a note or a channel's name.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { SIX_SITUATIONS } from '../../../src-shared/study/protocol/protocol.ts';
import { UNREVIEWED } from '../../../src-shared/study/session/reviewing.ts';
import { AWKWARD } from '../../support/awkward-text.js';
import { testCore, testDatabase } from '../../support/core.js';
import { answer, note, phase, wave } from '../../support/exported.js';
import { temporaryFolder } from '../../support/folders.js';
import { storeSession } from '../../support/stored-session.js';

const CHANNELS = ['Cz', ...AWKWARD];

async function awkwardCore() {
  const core = testCore();
  const db = testDatabase(core.folder);
  db.pragma('synchronous = OFF');
  for (const [index, text] of AWKWARD.entries()) {
    const id = storeSession(db, {
      participant: text,
      protocol: SIX_SITUATIONS,
      channels: CHANNELS,
      samples: CHANNELS.map(() => wave(128, (at) => Math.sin(at + index))),
      phases: [phase('recall', 1, 0, 128)],
      annotations: [note(1, text)],
      responses: [answer('debriefing', null, 'note', text)],
    });
    const edits = [
      { kind: 'note', before: '', after: text },
      { kind: 'bad-channel', channel: text, before: false, after: true },
    ];
    await core.call('review.edit', { id, edits, reason: text });
  }
  return core;
}

/** The files of an export, after checking that none left its folder or has a name that needs care. */
async function exported(format) {
  const top = temporaryFolder();
  const path = join(top, 'a', 'b', 'out');
  const { warnings } = await (await awkwardCore()).call('export.run', { format, path });
  expect(warnings.join()).not.toMatch(/left out/i);
  const files = readdirSync(top, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name !== '.stillwave-export')
    .map((entry) => join(entry.parentPath, entry.name));
  for (const file of files) {
    expect(relative(top, file).replaceAll('\\', '/')).toMatch(/^a\/b\/out(\/\.?\w[\w.-]*)*$/);
    expect(basename(file)).not.toMatch(/^NUL(\.|$)/i);
  }
  return { path, files };
}

/** Ragged rows and stray quotes make the parser throw. */
function cellsOf(file, delimiter) {
  const cells = parse(readFileSync(file), { bom: true, delimiter, quote: delimiter === ',' && '"' }).flat();
  const formulas = cells.filter((cell) => /^[=+\-@]/.test(cell) && Number.isNaN(Number(cell)));
  expect(formulas, file).toEqual([]);
  return cells.map((cell) => cell.replace(/^'/, ''));
}

test('the store gives each back as it was', async () => {
  expect(await (await awkwardCore()).call('sessions.list')).toMatchObject(
    AWKWARD.map((text) => ({
      participant: text,
      channels: CHANNELS,
      annotations: [{ text }],
      responses: [{ value: text }],
      review: { ...UNREVIEWED, note: text, badChannels: [text] },
    })),
  );
});

test.each(['csv', 'ratings-csv'])('%s holds each in a cell that is no formula', async (format) => {
  const cells = (await exported(format)).files.flatMap((file) => cellsOf(file, ','));
  expect(cells).toEqual(expect.arrayContaining(AWKWARD));
});

test('the workbook holds no formula and no markup of theirs', async () => {
  const parts = unzipSync(readFileSync((await exported('ratings-xlsx')).path));
  const xml = Object.values(parts)
    .map((bytes) => strFromU8(bytes))
    .join();
  expect(xml).toContain('=1+1');
  expect(xml).toContain('&lt;img src=x&gt;&lt;b&gt;&amp;amp;');
  expect(xml).not.toMatch(/<f[ >]|<img/);
});

test.each(['edf', 'bdf'])('each field of an %s header keeps its place', async (format) => {
  const { files } = await exported(format);
  expect(files).toHaveLength(AWKWARD.length);
  for (const bytes of files.map((file) => readFileSync(file))) {
    const field = (start, length) => bytes.toString('latin1', start, start + length);
    const signalCount = CHANNELS.length + 1;
    expect([Number(field(184, 8)), Number(field(252, 4))]).toEqual([256 * (signalCount + 1), signalCount]);
    expect(field(8, 256 * signalCount + 248)).toMatch(/^[ -~]+$/);
    expect(field(8, 80).trim().split(' ')).toHaveLength(4);
    for (const [at, name] of CHANNELS.entries())
      expect(field(256 + 16 * at, 16)).toContain(name.slice(0, 12));
  }
});

test('BIDS gives each a plain label of their own, and tables without a formula', async () => {
  const { path, files } = await exported('bids');
  const subjects = readdirSync(path).filter((name) => name.startsWith('sub-'));
  expect(subjects).toEqual(AWKWARD.map(() => expect.stringMatching(/^sub-[a-z\d]+$/i)));
  for (const file of files) {
    if (file.endsWith('.tsv')) expect(cellsOf(file, '\t')).not.toEqual([]);
    if (file.endsWith('.json')) expect(JSON.parse(readFileSync(file, 'utf8'))).toBeTypeOf('object');
  }
});

test('codes and markers come back from BIDS', async () => {
  const { path } = await exported('bids');
  const core = testCore();
  await core.call('import.run', { paths: [path] });
  const sessions = await core.call('sessions.list');
  expect(sessions.map(({ participant }) => participant).sort()).toEqual(AWKWARD.toSorted());
  for (const { participant, annotations } of sessions)
    expect(annotations).toMatchObject([{ text: participant }]);
});

test("a dropped file's name cannot lead out of its folder", async () => {
  const core = testCore();
  const receive = (parts) => core.call('import.receive', { parts, offset: 0, bytes: Uint8Array.of(1) });
  for (const parts of [['..', 'a.edf'], ['../a.edf'], ['..\\a.edf'], ['.. ', 'a.edf']])
    await expect(receive(parts)).rejects.toThrow('not the name of a file');
  expect(dirname(await receive(['=1+1.edf']))).toContain(core.folder);
});
