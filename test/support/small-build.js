import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './folders.js';

/** A build folder with a two-file window and the participant's page, and beside them a file that no host may serve. */
export function smallBuild() {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'renderer', 'assets'), { recursive: true });
  writeFileSync(join(folder, 'renderer', 'index.html'), 'the page');
  writeFileSync(join(folder, 'renderer', 'assets', 'app.js'), 'the script');
  mkdirSync(join(folder, 'renderer', 'participant'));
  writeFileSync(join(folder, 'renderer', 'participant', 'index.html'), 'their page');
  writeFileSync(join(folder, 'private.js'), 'private');
  return folder;
}
