// The copies that Stillwave makes by itself. They are known by their names, as a record of them can be lost.
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { BACKUP_EXTENSION, type Backup } from '../../src-shared/api/safety.ts';
import { DATABASE_FILES, COPIES_FOLDER, WORKSPACE_FILE } from './files.ts';
import { listParticipants } from './participants.ts';
import { flush, flushFolder } from './snapshot.ts';
import { withOpen, readUntouched } from './soundness.ts';

const STAMP = String.raw`\d{4}-\d\d-\d\dT[\d-]{12}Z`;
const OWN_COPY = new RegExp(`^(?:(before-upgrade)-${STAMP}\\.${BACKUP_EXTENSION}|before-restore-${STAMP})$`);
/** A checked backup that is about to become the workspace. */
const INCOMING = new RegExp(`^restored-(${STAMP})\\.sqlite$`);

type Copy = Pick<Backup, 'path' | 'kind' | 'madeAt'>;

/** The user may have put files of their own into its folder. */
function filesOf({ path, kind }: Copy): string[] {
  return (kind === 'before-upgrade' ? [path] : DATABASE_FILES.map((name) => join(path, name))).filter(
    existsSync,
  );
}

export function listCopies(folder: string): Copy[] {
  const home = join(folder, COPIES_FOLDER);
  return (existsSync(home) ? readdirSync(home) : []).flatMap((name) => {
    const match = OWN_COPY.exec(name);
    if (!match) return [];
    const path = join(home, name);
    const copy: Copy = {
      path,
      kind: match[1] ? 'before-upgrade' : 'before-restore',
      madeAt: statSync(path).mtime.toISOString(),
    };
    return filesOf(copy).length > 0 ? copy : [];
  });
}

/** Whether a path names such a copy, or its file, wherever the workspace was then. */
export function isCopyPath(path: string): boolean {
  const [name, parent, grandparent] = path.split(/[/\\]/).filter(Boolean).reverse();
  return name === WORKSPACE_FILE
    ? OWN_COPY.test(parent) && grandparent === COPIES_FOLDER
    : OWN_COPY.test(name) && parent === COPIES_FOLDER;
}

/** Null if it is too damaged to tell. */
export function codesInCopy(folder: string, { path, kind }: Copy): string[] | null {
  const read = (db: Sqlite.Database): string[] => listParticipants(db).map(({ code }) => code);
  try {
    return kind === 'before-upgrade'
      ? withOpen(new Sqlite(path, { readonly: true }), read)
      : readUntouched(path, folder, read);
  } catch {
    return null;
  }
}

export function deleteCopy(copy: Copy): void {
  for (const file of filesOf(copy)) rmSync(file);
  if (copy.kind === 'before-restore' && readdirSync(copy.path).length === 0) rmdirSync(copy.path);
}

export function keptFolder(folder: string, stamp: string): string {
  return join(folder, COPIES_FOLDER, `before-restore-${stamp}`);
}

export function hasIncoming(folder: string): boolean {
  return readdirSync(folder).some((name) => INCOMING.test(name));
}

/** The one step that decides a restore. From here on, whoever comes next finishes it. */
export function commitIncoming(folder: string, file: string, stamp: string): void {
  flush(file);
  renameSync(file, join(folder, `restored-${stamp}.sqlite`));
  flushFolder(folder);
}

/** Sets the present files aside, and puts the incoming one in their place. Nobody else may be in the workspace. */
export function finishRestore(folder: string): void {
  for (const incoming of readdirSync(folder)
    .filter((name) => INCOMING.test(name))
    .sort()) {
    const keptIn = keptFolder(folder, INCOMING.exec(incoming)![1]);
    const present = DATABASE_FILES.map((name) => join(folder, name)).filter(existsSync);
    if (present.length > 0) mkdirSync(keptIn, { recursive: true, mode: 0o700 });
    for (const file of present) renameSync(file, join(keptIn, basename(file)));
    renameSync(join(folder, incoming), join(folder, WORKSPACE_FILE));
    flushFolder(folder);
  }
}
