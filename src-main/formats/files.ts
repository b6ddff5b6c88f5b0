import { readFileSync, type Stats, statSync } from 'node:fs';
import { basename } from 'node:path';
import { Cancelled, messageOf, UserError } from '../../src-shared/errors.ts';

export const MEGABYTE = 2 ** 20;
export const GIGABYTE = 2 ** 30;

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  ENOSPC: 'the disk is full',
  SQLITE_FULL: 'the disk is full',
  EFBIG: 'the workspace’s disk allows no file so large',
  SQLITE_IOERR_WRITE:
    'the workspace’s disk refused a write: it is full or failing, or allows no file so large',
  EACCES: 'you do not have permission to read it',
  EPERM: 'you do not have permission to read it',
};

/** Puts a file's name in front of whatever went wrong with it. */
export function fileError(name: string, error: unknown): UserError {
  if (error instanceof Cancelled) return error;
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  const message = `${name}: ${cause.replace(/\.?$/, '.')}`;
  return error instanceof UserError ? Object.assign(error, { message }) : new UserError(message);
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
    throw new UserError(`${path}: this is ${stats.isDirectory() ? 'a folder, ' : ''}not a file.`);
  return stats.size;
}

export function checkSize(name: string, byteCount: number, limitBytes: number): void {
  if (byteCount > limitBytes)
    throw new UserError(
      `${name}: it is larger than the limit of ${limitBytes < GIGABYTE ? `${limitBytes / MEGABYTE} MB` : `${limitBytes / GIGABYTE} GB`}.`,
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
