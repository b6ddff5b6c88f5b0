import { BrowserWindow, type BrowserWindowConstructorOptions } from 'electron';
import { isWithin } from './scheme.ts';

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
  window.once('ready-to-show', () => window.show());
  void window.loadURL(url);
  return window;
}
