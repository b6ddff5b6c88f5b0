import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findChromium } from './find-chromium.ts';

const QUIET_FLAGS = [
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
/** The tones must sound on time in a covered window, and after a reload. */
const SESSION_FLAGS = [
  '--autoplay-policy=no-user-gesture-required',
  '--disable-background-timer-throttling',
  '--disable-renderer-backgrounding',
];

/** True once the user has closed the window; false if it failed. */
async function runAppWindow(chromium: string, url: string, signal: AbortSignal): Promise<boolean> {
  // A profile of its own keeps extensions out, and makes the process last as long as the window.
  const profile = await mkdtemp(join(tmpdir(), 'stillwave-window-'));
  const flags = [
    `--app=${url}`,
    `--user-data-dir=${profile}`,
    '--window-size=1360,860',
    ...QUIET_FLAGS,
    ...SESSION_FLAGS,
  ];
  if (process.getuid?.() === 0) flags.push('--no-sandbox');
  try {
    const [exitCode] = (await once(spawn(chromium, flags, { stdio: 'ignore', signal }), 'exit')) as [
      number | null,
    ];
    return exitCode === 0;
  } catch {
    return false;
  } finally {
    await rm(profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  }
}

function openInDefaultBrowser(url: string): void {
  const command = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  // If this fails too, the printed address remains.
  spawn(command, [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

/** Opens a Chromium app window, or else the default browser. Resolves to true only when the app window is closed. */
export async function openWindow(newUrl: () => string, signal: AbortSignal): Promise<boolean> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return false;
  const chromium = findChromium();
  if (chromium && (await runAppWindow(chromium, newUrl(), signal))) return true;
  if (!signal.aborted) openInDefaultBrowser(newUrl());
  return false;
}
