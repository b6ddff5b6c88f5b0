import { BrowserWindow, type BrowserWindowConstructorOptions } from 'electron';
import { isWithin } from './scheme.ts';

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
  window.focus();
}

export function createWindow(
  preload: string,
  url: string,
  place: BrowserWindowConstructorOptions,
): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Stillwave',
    ...place,
    show: false,
    webPreferences: {
      preload,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      // The tones must sound on time while the window is covered.
      backgroundThrottling: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  // A page that reloads itself, as it does for a change of language, counts as navigating.
  webContents.on('will-navigate', (event) => {
    if (!isWithin(url, event.url)) event.preventDefault();
  });
  webContents.on('will-attach-webview', (event) => event.preventDefault());
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  // The session lives in this process, so a crashed page only has to be loaded again.
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit' && reason !== 'launch-failed') webContents.reload();
  });
  // On Wayland a hidden window may never be ready to show (electron/electron#48859).
  const ready = new Promise<void>((resolve) => {
    window.once('ready-to-show', resolve);
    webContents.once('did-finish-load', resolve).once('did-fail-load', () => resolve());
  });
  void ready.then(() => window.isDestroyed() || window.show());
  void window.loadURL(url);
  return window;
}
