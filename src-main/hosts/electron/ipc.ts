import { type BrowserWindow, ipcMain } from 'electron';
import type { ApiEvent, Reply, Transport } from '../../../src-shared/api/contract.ts';
import { EVENT_CHANNEL, REQUEST_CHANNEL } from './channels.ts';
import { isAppUrl } from './scheme.ts';

const REFUSAL: Reply = {
  ok: false,
  failure: { message: 'Only the Stillwave window may call this.', expected: true },
};

export function sendEvent(window: BrowserWindow, event: ApiEvent): void {
  if (!window.isDestroyed()) window.webContents.send(EVENT_CHANNEL, event);
}

export function serveApi(window: BrowserWindow, api: Transport): void {
  ipcMain.handle(REQUEST_CHANNEL, ({ sender, senderFrame }, method: unknown, input: unknown) => {
    // The frame is null once it has navigated away or been destroyed.
    const isTrusted =
      sender === window.webContents &&
      senderFrame !== null &&
      senderFrame.parent === null &&
      isAppUrl(senderFrame.url);
    return isTrusted && typeof method === 'string' ? api.request(method, input) : REFUSAL;
  });
  api.subscribe((event) => sendEvent(window, event));
}
