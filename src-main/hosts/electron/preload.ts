// Runs sandboxed, so it is bundled into one CommonJS file. The page gets two functions, never ipcRenderer or an event.
import { contextBridge, ipcRenderer, type IpcRendererEvent } from 'electron';
import type { ApiEvent, Reply, Transport } from '../../../src-shared/api/contract.ts';
import { EVENT_CHANNEL, REQUEST_CHANNEL } from './channels.ts';

const transport: Transport = {
  request: (method, input) => ipcRenderer.invoke(REQUEST_CHANNEL, method, input) as Promise<Reply>,
  subscribe(listener) {
    const forward = (_event: IpcRendererEvent, event: ApiEvent): void => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, forward);
    return () => void ipcRenderer.removeListener(EVENT_CHANNEL, forward);
  },
};

contextBridge.exposeInMainWorld('stillwave', transport);
