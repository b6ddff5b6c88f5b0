// The window is served from app://, because a file:// page could read other local files.
import { protocol } from 'electron';
import type { Asset } from '../assets.ts';

export const APP_URL = 'app://stillwave/';

export function isAppUrl(url: string): boolean {
  const parsed = URL.parse(url);
  return parsed?.protocol === 'app:' && parsed.host === 'stillwave';
}

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

export function serveScheme(assets: Map<string, Asset>): void {
  protocol.handle('app', ({ url }) => {
    const asset = isAppUrl(url) ? assets.get(new URL(url).pathname) : undefined;
    return asset
      ? new Response(asset.body, { headers: asset.headers })
      : new Response('Not found.', { status: 404 });
  });
}
