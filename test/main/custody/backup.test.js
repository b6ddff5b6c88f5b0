import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, renameSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { openCore } from '../../../src-main/core.ts';
import { decrypted, encrypted, keysFrom } from '../../../src-main/custody/encryption.ts';
import { restoreClosed } from '../../../src-main/custody/restore-closed.ts';
import { finishedSession, nextEvent, startRecording, testCore } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { storedSamples } from '../../support/stored.js';
import {
  filesHolding,
  fingerprint,
  visiting,
  workspaceWith,
  writeNote,
} from '../../support/workspace-files.js';

vi.mock('../../../src-main/custody/thread.ts', () => import('../../support/tasks-in-process.js'));

const SAMPLES = Float32Array.from({ length: 3000 }, (_, at) => Math.sin(at));
const study = () => workspaceWith({ participant: 'Zoë-17', samples: [SAMPLES] });
const codesIn = async (core) => (await core.call('participants.list')).map(({ code }) => code);

async function backupOf(core, passphrase) {
  return (await core.call('safety.backUp', { path: join(temporaryFolder(), 'one.stillwave'), passphrase }))
    .path;
}

function flipped(bytes, at) {
  const copy = Buffer.from(bytes);
  copy[at] ^= 1;
  return copy;
}

test('a restore brings back the backup, keeps what was there, and remembers both', async () => {
  const core = testCore(study());
  const path = await backupOf(core);
  await writeNote(core, 1, '', 'Later');
  await core.call('participants.add', { code: 'Newer' });
  const { keptIn, sessionCount, warnings } = await core.call('safety.restore', { path });
  expect([sessionCount, warnings]).toEqual([1, []]);
  expect(await codesIn(core)).toEqual(['Zoë-17']);
  expect(await core.call('review.history', { id: 1 })).toEqual([]);
  expect(await core.call('safety.backups')).toMatchObject([
    { path: keptIn, kind: 'before-restore', participants: ['Newer', 'Zoë-17'] },
    { path, kind: 'manual', participants: ['Zoë-17'] },
  ]);
  await core.call('safety.restore', { path: keptIn });
  expect(await core.call('sessions.list')).toMatchObject([{ review: { note: 'Later' } }]);
  expect(storedSamples(core.folder, 1)).toEqual([SAMPLES]);
  if (process.platform === 'win32') return;
  const names = readdirSync(core.folder, { recursive: true }).map((name) => join(core.folder, name));
  expect([path, ...names].filter((file) => statSync(file).mode & 0o077)).toEqual([]);
});

test('a backup made during a recording restores as an interrupted session, and the recording goes on', async () => {
  const core = testCore();
  await startRecording(core, { speed: 20 });
  while ((await core.call('sessions.list'))[0].sampleCount === 0) await nextEvent(core, 'samples');
  const path = await backupOf(core);
  await expect(core.call('safety.restore', { path })).rejects.toThrow(/being recorded/);
  await expect(restoreClosed(core.folder, { path })).rejects.toThrow(/Another Stillwave/);
  await core.call('recording.command', { type: 'stop' });
  expect((await finishedSession(core)).gaps).toEqual([]);
  const [whole] = storedSamples(core.folder, 1);
  await core.call('safety.restore', { path });
  const [{ status, sampleCount }] = await core.call('sessions.list');
  expect([status, sampleCount > 0]).toEqual(['interrupted', true]);
  expect(storedSamples(core.folder, 1)[0]).toEqual(whole.slice(0, sampleCount));
});

test('a restore is refused while another Stillwave has the workspace open', async () => {
  const core = testCore(study());
  const path = await backupOf(core);
  await visiting(core.folder, () =>
    expect(core.call('safety.restore', { path })).rejects.toThrow(/Close it first/),
  );
  await expect(restoreClosed(core.folder, { path })).rejects.toThrow(/Close it first/);
});

test('a damaged workspace is restored, and its file is kept as it was', async () => {
  const folder = study();
  const path = await visiting(folder, backupOf);
  truncateSync(join(folder, 'stillwave.sqlite'), 5000);
  const before = fingerprint(folder)['stillwave.sqlite'];
  expect(() => openCore(folder)).toThrow(/stillwave restore/);
  const { keptIn, warnings } = await restoreClosed(folder, { path });
  expect(fingerprint(keptIn)).toEqual({ 'stillwave.sqlite': before });
  expect(warnings).toEqual([expect.stringMatching(/No record of withdrawals/)]);
  expect(await codesIn(testCore(folder))).toEqual(['Zoë-17']);
});

test.each([
  [
    'one changed sample',
    (bytes) => flipped(bytes, bytes.indexOf(Buffer.from(SAMPLES.buffer, 40, 16))),
    /damaged/,
  ],
  ['whole pages cut off', (bytes) => bytes.subarray(0, 8192), /cut short/],
  ['a byte cut off', (bytes) => bytes.subarray(0, -1), /cut short/],
  ['nothing in it', () => '', /not a Stillwave backup/],
])('a backup with %s is refused, and nothing changes', async (_name, change, message) => {
  const core = testCore(study());
  const path = await backupOf(core);
  writeFileSync(path, change(readFileSync(path)));
  await core.call('participants.add', { code: 'Newer' });
  await expect(core.call('safety.restore', { path })).rejects.toThrow(message);
  expect(await codesIn(core)).toEqual(['Newer', 'Zoë-17']);
  expect(readdirSync(core.folder).filter((name) => /scratch|copies/.test(name))).toEqual([]);
});

test('a backup replaces no file unless asked, and never the workspace', async () => {
  const core = testCore(study());
  const path = await backupOf(core);
  await expect(core.call('safety.backUp', { path })).rejects.toThrow(/already exists/);
  await core.call('safety.backUp', { path, overwrite: true });
  const own = { path: join(core.folder, 'stillwave.sqlite'), overwrite: true };
  await expect(core.call('safety.backUp', own)).rejects.toThrow(/workspace itself/);
  expect(await core.call('safety.backups')).toHaveLength(1);
});

test('an encrypted backup shows nothing, and opens with its passphrase however the accents are typed', async () => {
  const core = testCore(study());
  const path = await backupOf(core, 'été à Sfax');
  for (const bytes of ['Zoë-17', 'SQLite', Buffer.from(SAMPLES.buffer, 40, 16)])
    expect(filesHolding(join(path, '..'), bytes)).toEqual([]);
  const other = testCore();
  expect(await other.call('safety.needsPassphrase', { path })).toBe(true);
  await expect(other.call('safety.restore', { path })).rejects.toThrow(/Give its passphrase/);
  await expect(other.call('safety.restore', { path, passphrase: 'hiver' })).rejects.toThrow(
    /passphrase is wrong/,
  );
  // Also under the name of a workspace's own file.
  const renamed = join(path, '..', 'stillwave.sqlite');
  renameSync(path, renamed);
  await other.call('safety.restore', { path: renamed, passphrase: 'été à Sfax'.normalize('NFD') });
  expect(storedSamples(other.folder, 1)).toEqual([SAMPLES]);
});

describe('the encrypted form', () => {
  const [HEADER, CHUNK] = [89, 2 ** 16 + 16];
  const keys = keysFrom('a long passphrase');
  const plain = randomBytes(150_000);
  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, plain);
  const sealed = Buffer.concat([...encrypted(file, keys)]);
  const opened = (bytes) => (writeFileSync(file, bytes), Buffer.concat([...decrypted(file, keys)]));
  const chunk = (index) => sealed.subarray(HEADER + index * CHUNK, HEADER + (index + 1) * CHUNK);

  test('gives back the bytes', () => expect(opened(sealed).equals(plain)).toBe(true));

  test('refuses a change to any byte of the header, or in any chunk', () => {
    const places = [
      ...Array(HEADER).keys(),
      HEADER,
      HEADER + CHUNK - 1,
      HEADER + CHUNK + 9,
      sealed.length - 1,
    ];
    for (const at of places) expect(() => opened(flipped(sealed, at))).toThrow(/changed or damaged/);
  });

  test.each([
    ['cut in the header', sealed.subarray(0, 40), /cut short/],
    ['cut between chunks', sealed.subarray(0, HEADER + CHUNK), /cut short/],
    ['made longer', Buffer.concat([sealed, Buffer.of(0)]), /changed/],
    [
      'put in another order',
      Buffer.concat([sealed.subarray(0, HEADER), chunk(1), chunk(0), chunk(2)]),
      /changed/,
    ],
    ['of a later version', Buffer.from(sealed).fill(2, 16, 17), /newer Stillwave/],
  ])('is refused when %s', (_name, bytes, message) => expect(() => opened(bytes)).toThrow(message));
});
