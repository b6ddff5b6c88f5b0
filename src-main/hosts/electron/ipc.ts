import { ipcMain, type BrowserWindow, type WebContents } from 'electron';
import type { ApiEvent, Reply, Transport } from '../../../src-shared/api/contract.ts';
import type { ParticipantEvent } from '../../../src-shared/api/participant-contract.ts';
import { toFailure, UserError } from '../../../src-shared/errors.ts';
import { EVENT_CHANNEL, REQUEST_CHANNEL } from './channels.ts';
import { isWithin } from './scheme.ts';

type Api = Transport<ApiEvent | ParticipantEvent>;

const REFUSAL: Reply = {
  ok: false,
  failure: toFailure(new UserError('Only the Stillwave window may call this.')),
};

/** A request goes to the API of the window that sent it, whatever it asks for. */
const served = new WeakMap<WebContents, { url: string; api: Api }>();

export function sendEvent(window: BrowserWindow, event: ApiEvent | ParticipantEvent): void {
  if (!window.isDestroyed()) window.webContents.send(EVENT_CHANNEL, event);
}

export function answerRequests(): void {
  ipcMain.handle(REQUEST_CHANNEL, ({ sender, senderFrame }, method: unknown, input: unknown) => {
    const own = served.get(sender);
    // The frame is null once it has navigated away or been destroyed.
    const isTrusted =
      own && senderFrame !== null && senderFrame.parent === null && isWithin(own.url, senderFrame.url);
    return isTrusted && typeof method === 'string' ? own.api.request(method, input) : REFUSAL;
  });
}

/** Gives `api` to the window while it shows the page at `url`. Returns the function that ends its events. */
export function serveApi(window: BrowserWindow, url: string, api: Api): () => void {
  served.set(window.webContents, { url, api });
  return api.subscribe((event) => sendEvent(window, event));
}
