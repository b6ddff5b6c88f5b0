import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './folders.js';

/** A build folder with a two-file window, and beside it a file that no host may serve. */
export function smallBuild() {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'renderer', 'assets'), { recursive: true });
  writeFileSync(join(folder, 'renderer', 'index.html'), 'the page');
  writeFileSync(join(folder, 'renderer', 'assets', 'app.js'), 'the script');
  writeFileSync(join(folder, 'private.js'), 'private');
  return folder;
}
