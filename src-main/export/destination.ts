// An export is written under a temporary name beside its place, and is moved there only when it is whole and on disk.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  writeFileSync,
} from 'node:fs';
import { open, rm } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { clause, say, type Words } from '../../src-shared/messages/message.ts';
import type { OutputFolder, Sink } from '../formats/writer.ts';
import { notePartial } from '../store/files.ts';

/** Lists what Stillwave wrote into a folder, which is all that it will ever delete. */
const MANIFEST = '.stillwave-export';
const SYSTEM_LITTER = /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/;

const CAUSES: Partial<Record<string, Words>> = {
  EACCES: say`you do not have permission to write there`,
  EPERM: say`you do not have permission to write there, or another program has it open`,
  EBUSY: say`another program has it open`,
  EROFS: say`the disk is read-only`,
  ENOSPC: say`the disk is full`,
  EDQUOT: say`the disk is full`,
  EFBIG: say`it is larger than this disk allows a file to be`,
  ENAMETOOLONG: say`the name is too long`,
  ENOENT: say`the folder cannot be found or made`,
  EISDIR: say`it is a folder`,
  ENOTDIR: say`a part of the path is a file, not a folder`,
  EEXIST: say`a part of the path is a file, not a folder`,
};

export interface Destination {
  /** Absolute. */
  path: string;
  overwrite: boolean;
  /** The folder of the workspace that removes what a killed process leaves of it. */
  workspace?: string;
}

type Write<Target> = (target: Target) => void | Promise<void>;

/** Puts the system's refusal into words, and passes any other error on. */
function writeError(path: string, error: unknown): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
  return cause ? new UserError(say`${path} could not be written: ${cause}.`) : error;
}

export function alreadyExists(path: string): UserError {
  return new UserError(
    say`${path} already exists. Choose another name, or ask to replace it (${CONTROLS.replace}).`,
  );
}

function checkFile({ path, overwrite }: Destination): void {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile())
    throw new UserError(
      say`${path} is ${stats.isDirectory() ? clause`a folder` : clause`not an ordinary file`}, and this export is one file. Give it a name of its own.`,
    );
  if (stats && !overwrite) throw alreadyExists(path);
}

function checkFolder({ path, overwrite }: Destination): void {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return;
  if (!stats.isDirectory())
    throw new UserError(say`${path} is not a folder, and this export is one. Choose another name.`);
  if (readdirSync(path).length === 0) return;
  if (!existsSync(join(path, MANIFEST)))
    throw new UserError(
      say`${path} already exists and is not an earlier export, so it is never replaced. Name a new folder.`,
    );
  if (!overwrite) throw alreadyExists(path);
  const written = new Set([MANIFEST, ...readFileSync(join(path, MANIFEST), 'utf8').split('\n')]);
  const added = readdirSync(path, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(path, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .find((name) => !written.has(name) && !SYSTEM_LITTER.test(name));
  if (added)
    throw new UserError(
      say`${path} holds ${added}, which replacing it would delete. Move that, or name a new folder.`,
    );
}

async function writeNewFile(path: string, write: Write<Sink>): Promise<void> {
  const handle = await open(path, 'wx');
  try {
    await write({ write: (bytes) => writeFileSync(handle.fd, bytes) });
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Takes back the folders that were made on the way to `folder`, as far as they are still empty. */
function removeEmpty(folder: string, firstMade: string | undefined): void {
  for (
    let at = folder;
    firstMade && at.startsWith(firstMade) && readdirSync(at).length === 0;
    at = dirname(at)
  )
    rmdirSync(at);
}

/** `check` runs first so as to refuse at once, and again because the place may have been taken meanwhile. */
async function publish(
  destination: Destination,
  check: (destination: Destination) => void,
  make: Write<string>,
): Promise<void> {
  const { path } = destination;
  try {
    check(destination);
    const firstMade = mkdirSync(dirname(path), { recursive: true });
    const { path: temporary, forget } = notePartial(path, destination.workspace);
    try {
      await make(temporary);
      check(destination);
      await moveInto(temporary, path);
      forget();
    } catch (error) {
      await rm(temporary, { recursive: true, force: true });
      forget();
      removeEmpty(dirname(path), firstMade);
      throw error;
    }
  } catch (error) {
    throw writeError(path, error);
  }
}

async function moveInto(temporary: string, path: string): Promise<void> {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) return renameSync(temporary, path);
  // A rename does not replace a folder, so the earlier one steps aside until the new one is in place.
  const earlier = `${temporary}.earlier`;
  renameSync(path, earlier);
  try {
    renameSync(temporary, path);
  } catch (error) {
    renameSync(earlier, path);
    throw error;
  }
  await rm(earlier, { recursive: true });
}

export function publishFile(destination: Destination, write: Write<Sink>): Promise<void> {
  return publish(destination, checkFile, (temporary) => writeNewFile(temporary, write));
}

/** `make` writes the file itself, at the temporary path that it is given. */
export function publishMadeFile(destination: Destination, make: Write<string>): Promise<void> {
  return publish(destination, checkFile, make);
}

export function publishFolder(destination: Destination, write: Write<OutputFolder>): Promise<void> {
  return publish(destination, checkFolder, async (temporary) => {
    mkdirSync(temporary);
    const names = new Map<string, string>();
    await write({
      async file(name, writeFile) {
        if (name.split(/[/\\]/).includes('..') || names.has(name.toLowerCase()))
          throw new Error(
            `A writer asked for the file "${name}", which is outside its folder or already written.`,
          );
        names.set(name.toLowerCase(), name);
        mkdirSync(dirname(join(temporary, name)), { recursive: true });
        await writeNewFile(join(temporary, name), writeFile);
      },
    });
    await writeNewFile(join(temporary, MANIFEST), (sink) =>
      sink.write(`${[...names.values()].join('\n')}\n`),
    );
  });
}
