import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../../src-shared/errors.ts';
import { parseJson } from '../../src-shared/json-text.ts';
import { publishFile } from '../export/destination.ts';
import { fileError, readWholeFile } from '../formats/files.ts';
import { decodeText } from '../formats/text.ts';
import { checkIsNotOwn } from '../store/files.ts';
import { workspaceFolder } from './command.ts';

/** Reads a JSON file as editors save it. Whatever goes wrong, also in `parse`, is put behind the file's name. */
export function readJsonFile<T>(path: string, limitBytes: number, parse: (json: unknown) => T): T {
  const { text, guessed } = decodeText(readWholeFile(path, limitBytes));
  try {
    // A wrong guess at the code page would garble its texts for good.
    if (guessed) throw new UserError('it is not Unicode text. Save it as UTF-8.');
    return parse(parseJson(text));
  } catch (error) {
    throw fileError(basename(path), error);
  }
}

export function writeOutput(
  command: Command,
  given: string,
  content: string | Uint8Array,
  overwrite: boolean,
): Promise<void> {
  const [path, workspace] = [resolve(given), workspaceFolder(command)];
  checkIsNotOwn(workspace, path);
  return publishFile({ path, overwrite, workspace }, (sink) => sink.write(content));
}
