// The window's files and the headers they are served with, the same under both hosts.
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';

const CONTENT_TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.txt': 'text/plain; charset=utf-8',
  '.woff2': 'font/woff2',
};

export const SECURITY_HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' blob:; media-src blob:; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export interface Asset {
  body: Uint8Array<ArrayBuffer>;
  headers: Record<string, string>;
}

/**
 * Reads the built window once, by URL path. A request never becomes a file path, so it cannot leave the folder, and
 * a rebuild cannot pull files from under a running session.
 */
export function loadAssets(folder: string): Map<string, Asset> {
  const assets = new Map<string, Asset>();
  const add = (directory: string, urlPath: string): void => {
    for (const entry of readdirSync(directory, { withFileTypes: true })) {
      const path = join(directory, entry.name);
      const type = CONTENT_TYPES[extname(entry.name)];
      if (entry.isDirectory()) add(path, `${urlPath}${entry.name}/`);
      else if (type) {
        const headers = { ...SECURITY_HEADERS, 'Content-Type': type };
        assets.set(urlPath + (entry.name === 'index.html' ? '' : entry.name), {
          body: readFileSync(path),
          headers,
        });
      }
    }
  };
  add(folder, '/');
  return assets;
}

/** The participant's page is built apart, into a folder of the window's, and is served from an origin of its own. */
export function participantAssets(assets: Map<string, Asset>): Map<string, Asset> {
  const folder = '/participant';
  return new Map(
    [...assets]
      .filter(([path]) => path.startsWith(`${folder}/`))
      .map(([path, asset]) => [path.slice(folder.length), asset]),
  );
}
