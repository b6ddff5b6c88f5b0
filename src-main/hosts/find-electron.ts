// Importing the electron package from Node would start a download with no time limit, so this reads its files.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const DOWNLOAD_LIMIT_MS = 180_000;

function packageFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Electron's binary, if it is already on this machine. */
export function findElectron(): string | undefined {
  const folder = packageFolder();
  if (!folder) return undefined;
  const pathFile = join(folder, 'path.txt');
  const binary = join(
    process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'),
    existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron',
  );
  return existsSync(binary) ? binary : undefined;
}

/** Electron's package, which fetches the binary, comes with a checkout but not with an installed Stillwave. */
export function canDownloadElectron(): boolean {
  return packageFolder() !== undefined;
}

export function downloadElectron(): string | undefined {
  spawnSync(process.execPath, [join(packageFolder()!, 'install.js')], {
    stdio: 'ignore',
    timeout: DOWNLOAD_LIMIT_MS,
  });
  return findElectron();
}
