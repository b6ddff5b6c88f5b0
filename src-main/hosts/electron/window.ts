import { BrowserWindow, type BrowserWindowConstructorOptions } from 'electron';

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
      // Its dictionaries would be fetched from the network.
      spellcheck: false,
    },
  });
  const { webContents } = window;
  // Screens are chosen by the URL's fragment, which is no navigation.
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.on('will-attach-webview', (event) => event.preventDefault());
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  webContents.session.setPermissionCheckHandler(() => false);
  // The session lives in this process, so a crashed page only has to be loaded again.
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit' && reason !== 'launch-failed') webContents.reload();
  });
  window.once('ready-to-show', () => window.show());
  void window.loadURL(url);
  return window;
}
