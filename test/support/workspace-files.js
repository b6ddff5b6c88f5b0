import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { openCore } from '../../src-main/core.ts';
import { MIGRATIONS } from '../../src-main/store/migrations/index.ts';
import { openWorkspace } from '../../src-main/store/workspace.ts';
import { ROOT } from './data.js';
import { temporaryFolder } from './folders.js';
import { storeSession } from './stored-session.js';

function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

/** Every file's digest, by name. */
export function fingerprint(folder) {
  const digestOf = (file) => createHash('sha256').update(readFileSync(file)).digest('hex');
  return Object.fromEntries(filesIn(folder).map((file) => [relative(folder, file), digestOf(file)]));
}

/** The names of the files that hold these bytes. */
export function filesHolding(folder, bytes) {
  return filesIn(folder).flatMap((file) =>
    readFileSync(file).includes(bytes) ? relative(folder, file) : [],
  );
}

/** A closed workspace with these sessions, as `storeSession` takes them. */
export function workspaceWith(...sessions) {
  const { db, folder } = openWorkspace(temporaryFolder());
  db.transaction(() => sessions.forEach((session) => storeSession(db, session)))();
  db.close();
  return folder;
}

/** Opens a workspace only for as long as `work` takes. */
export async function visiting(folder, work) {
  const core = openCore(folder);
  try {
    return await work(core);
  } finally {
    await core.close();
  }
}

export function writeNote(core, id, before, after) {
  return core.call('review.edit', { id, edits: [{ kind: 'note', before, after }] });
}

export const FIXTURES = join(ROOT, 'test', 'fixtures');

/** Seven short simulated sessions, of which SIM-01 has three, with a result and a model of SIM-01, -04 and -08. */
export function copyOfFixture(version = MIGRATIONS.length) {
  const folder = temporaryFolder();
  copyFileSync(join(FIXTURES, `workspace-${version}`, 'stillwave.sqlite'), join(folder, 'stillwave.sqlite'));
  return folder;
}
