import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, test, vi } from 'vitest';
import { ROOT } from '../../../support/data.js';
import { electronStandIn } from '../../../support/electron-stand-in.js';

/** Runs the built script as the sandbox does: as CommonJS, with nothing to require but electron. */
function runPreload() {
  const electron = electronStandIn();
  const require = (name) =>
    name === 'electron' ? electron : expect.unreachable(`The sandbox has no ${name}`);
  runInNewContext(readFileSync(join(ROOT, 'dist', 'preload', 'preload.cjs'), 'utf8'), { require });
  const exposed = Object.fromEntries(electron.contextBridge.exposeInMainWorld.mock.calls);
  return { exposed, ipcRenderer: electron.ipcRenderer };
}

test('the page gets three functions and nothing else', () => {
  const { exposed } = runPreload();
  expect(Object.keys(exposed)).toEqual(['stillwave']);
  expect(Object.keys(exposed.stillwave)).toEqual(['pathOf', 'request', 'subscribe']);
  expect(exposed.stillwave.pathOf({ name: 'a.edf' })).toBe('/dropped/a.edf');
});

test('requests go over one channel', async () => {
  const { exposed, ipcRenderer } = runPreload();
  ipcRenderer.invoke.mockResolvedValue({ ok: true });
  expect(await exposed.stillwave.request('models.get', { id: 1 })).toEqual({ ok: true });
  expect(ipcRenderer.invoke).toHaveBeenCalledWith('stillwave:request', 'models.get', { id: 1 });
});

test('neither a listener nor unsubscribing gives the page an IPC object', () => {
  const { exposed, ipcRenderer } = runPreload();
  const listener = vi.fn();
  const send = () => ipcRenderer.emit('stillwave:event', { sender: ipcRenderer }, { name: 'changed' });
  const unsubscribe = exposed.stillwave.subscribe(listener);
  send();
  expect(unsubscribe()).toBeUndefined();
  send();
  expect(listener.mock.calls).toEqual([[{ name: 'changed' }]]);
});
