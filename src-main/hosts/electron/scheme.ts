// The window is served from app://, because a file:// page could read other local files.
import { protocol } from 'electron';
import { type Asset, participantAssets } from '../assets.ts';

export const APP_URL = 'app://stillwave/';
export const PARTICIPANT_URL = 'app://participant/';

/** Node gives an app:// address no origin to compare. */
export function isWithin(pageUrl: string, url: string): boolean {
  const parsed = URL.parse(url);
  return parsed?.protocol === 'app:' && parsed.host === new URL(pageUrl).host;
}

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

export function serveScheme(assets: Map<string, Asset>): void {
  const pages = Object.entries({ [APP_URL]: assets, [PARTICIPANT_URL]: participantAssets(assets) });
  protocol.handle('app', ({ url }) => {
    const asset = pages.find(([pageUrl]) => isWithin(pageUrl, url))?.[1].get(new URL(url).pathname);
    return asset
      ? new Response(asset.body, { headers: asset.headers })
      : new Response('Not found.', { status: 404 });
  });
}
