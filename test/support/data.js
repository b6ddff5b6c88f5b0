// Real recordings are not part of the project. Tests that need them skip when the folder is missing.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { unzipSync } from 'fflate';

export const ROOT = join(import.meta.dirname, '..', '..');
export const DATA_FOLDER = resolve(ROOT, process.env.STILLWAVE_DATA ?? '../shared/data');
export const hasData = existsSync(join(DATA_FOLDER, 'dasps.zip'));

export function dataPath(...parts) {
  return join(DATA_FOLDER, ...parts);
}

/** The bytes of the file in dasps.zip whose path ends in `ending`, such as `/S02.edf`. */
export function daspsFile(ending) {
  const files = unzipSync(readFileSync(dataPath('dasps.zip')), {
    filter: ({ name }) => name.endsWith(ending),
  });
  return Buffer.from(Object.values(files)[0]);
}
