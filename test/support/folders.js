import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const made = [];
afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** An empty folder that lasts until the test file ends. */
export function temporaryFolder() {
  made.push(mkdtempSync(join(tmpdir(), 'stillwave-test-')));
  return made.at(-1);
}
