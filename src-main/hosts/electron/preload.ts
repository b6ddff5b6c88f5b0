// Runs sandboxed, so it is bundled into one CommonJS file. The page gets three functions, never ipcRenderer or an event.
import { contextBridge, ipcRenderer, type IpcRendererEvent, webUtils } from 'electron';
import type { ApiEvent, Bridge, Reply } from '../../../src-shared/api/contract.ts';
import { EVENT_CHANNEL, REQUEST_CHANNEL } from './channels.ts';

const bridge: Bridge = {
  pathOf: (file) => webUtils.getPathForFile(file as File),
  request: (method, input) => ipcRenderer.invoke(REQUEST_CHANNEL, method, input) as Promise<Reply>,
  subscribe(listener) {
    const forward = (_event: IpcRendererEvent, event: ApiEvent): void => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, forward);
    return () => void ipcRenderer.removeListener(EVENT_CHANNEL, forward);
  },
};

contextBridge.exposeInMainWorld('stillwave', bridge);
