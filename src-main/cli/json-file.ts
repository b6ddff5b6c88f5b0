import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';
import { parseJson } from '../../src-shared/json-text.ts';
import { fileError, readWholeFile } from '../formats/files.ts';
import { decodeText } from '../formats/text.ts';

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

export function writeTextFile(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw fileError(path, error);
  }
}
