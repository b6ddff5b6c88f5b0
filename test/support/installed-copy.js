import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT } from './data.js';
import { temporaryFolder } from './folders.js';

/**
 * Stillwave as npm installs it, with `files` (content by path) added as executables. Its electron package is a
 * stand-in whose installer fails, so nothing run from it can start a download.
 */
export function installedCopy(files = {}) {
  const folder = temporaryFolder();
  const place = (path) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    return join(folder, path);
  };
  for (const path of ['package.json', ...manifest.files])
    cpSync(join(ROOT, path), place(path), { recursive: true });
  for (const name of Object.keys(manifest.dependencies))
    symlinkSync(join(ROOT, 'node_modules', name), place(`node_modules/${name}`), 'junction');
  const standIn = {
    'node_modules/electron/package.json': '{}',
    'node_modules/electron/install.js': 'process.exit(1);',
  };
  for (const [path, content] of Object.entries({ ...standIn, ...files }))
    writeFileSync(place(path), content, { mode: 0o755 });
  return folder;
}
