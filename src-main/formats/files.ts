import { readFileSync, statSync, type Stats } from 'node:fs';
import { basename } from 'node:path';
import { Cancelled, messageOf, UserError } from '../../src-shared/errors.ts';
import { clause, isMessage, say, styled, type Words } from '../../src-shared/messages/message.ts';
import { english } from '../../src-shared/messages/wording.ts';

export const MEGABYTE = 2 ** 20;
export const GIGABYTE = 2 ** 30;

const CAUSES: Partial<Record<string, Words>> = {
  ENOENT: say`there is no such file or folder`,
  ENOTDIR: say`there is no such file or folder`,
  ENOSPC: say`the disk is full`,
  SQLITE_FULL: say`the disk is full`,
  EFBIG: say`the workspace’s disk allows no file so large`,
  SQLITE_IOERR_WRITE: say`the workspace’s disk refused a write: it is full or failing, or allows no file so large`,
  EACCES: say`you do not have permission to read it`,
  EPERM: say`you do not have permission to read it`,
};

/** Puts a file's name in front of whatever went wrong with it. */
export function fileError(name: string, error: unknown): UserError {
  if (error instanceof Cancelled) return error;
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  const words = say`${name}: ${styled('sentence', cause)}`;
  return Object.assign(error instanceof UserError ? error : new UserError(words), {
    words,
    message: english(words),
    cause: styled('sentence', cause),
  });
}

export function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Refuses folders, and pipes and devices, whose reading might never end. */
export function sizeOfFile(path: string): number {
  const stats = statOf(path);
  if (!stats.isFile())
    throw new UserError(
      say`${path}: this is ${stats.isDirectory() ? clause`a folder, ` : clause``}not a file.`,
    );
  return stats.size;
}

export function checkSize(name: string, byteCount: number, limitBytes: number): void {
  if (byteCount > limitBytes)
    throw new UserError(
      say`${name}: it is larger than the limit of ${limitBytes < GIGABYTE ? clause`${limitBytes / MEGABYTE} MB` : clause`${limitBytes / GIGABYTE} GB`}.`,
    );
}

export function readWholeFile(path: string, limitBytes: number): Buffer {
  checkSize(basename(path), sizeOfFile(path), limitBytes);
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Without the name that `fileError` put in front. */
export function causeOf(error: UserError): Words {
  return isMessage(error.cause) ? error.cause : error.words;
}
