// The part of Electron's API that Stillwave uses. Importing the real package from Node would start a download.
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

export function electronStandIn() {
  const windows = [];
  const app = Object.assign(new EventEmitter(), {
    requestSingleInstanceLock: vi.fn(() => true),
    whenReady: vi.fn(async () => undefined),
    getLocale: vi.fn(() => 'en-GB'),
    quit: vi.fn(),
    exit: vi.fn(),
  });

  class BrowserWindow extends EventEmitter {
    #isDestroyed = false;
    webContents = Object.assign(new EventEmitter(), {
      send: vi.fn(),
      reload: vi.fn(),
      setWindowOpenHandler: vi.fn(),
    });
    loadURL = vi.fn();
    show = vi.fn();
    focus = vi.fn();
    restore = vi.fn();
    setMenu = vi.fn();
    getBounds = vi.fn(() => ({ x: 0, y: 0, width: 1360, height: 860 }));
    isMinimized = vi.fn(() => false);

    constructor(options) {
      super();
      this.options = options;
      windows.push(this);
    }

    isDestroyed() {
      return this.#isDestroyed;
    }

    close() {
      if (!isPrevented(this, 'close')) this.destroy();
    }

    destroy() {
      this.#isDestroyed = true;
      this.emit('closed');
      if (windows.every((window) => window.isDestroyed())) app.emit('window-all-closed');
    }
  }

  return {
    windows,
    app,
    BrowserWindow,
    contextBridge: { exposeInMainWorld: vi.fn() },
    dialog: { showOpenDialog: vi.fn(), showMessageBox: vi.fn(), showErrorBox: vi.fn() },
    ipcMain: { handle: vi.fn() },
    ipcRenderer: Object.assign(new EventEmitter(), { invoke: vi.fn() }),
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() },
    powerMonitor: new EventEmitter(),
    screen: Object.assign(new EventEmitter(), { getAllDisplays: vi.fn(), getDisplayMatching: vi.fn() }),
    session: {
      defaultSession: Object.assign(new EventEmitter(), {
        setPermissionRequestHandler: vi.fn(),
        setPermissionCheckHandler: vi.fn(),
        setSpellCheckerLanguages: vi.fn(),
      }),
    },
    safeStorage: {
      isAsyncEncryptionAvailable: vi.fn(async () => true),
      getSelectedStorageBackend: vi.fn(() => 'gnome_libsecret'),
      encryptStringAsync: async (text) => Buffer.from(text).map((byte) => ~byte),
      decryptStringAsync: async (bytes) => ({ result: bytes.map((byte) => ~byte).toString() }),
    },
    powerSaveBlocker: { start: vi.fn(() => 0), stop: vi.fn() },
    webUtils: { getPathForFile: (file) => `/dropped/${file.name}` },
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() },
  };
}

/** Emits an event, and says whether a listener prevented it. */
export function isPrevented(emitter, name, details = {}, ...args) {
  const event = Object.assign(new Event(name, { cancelable: true }), details);
  emitter.emit(name, event, ...args);
  return event.defaultPrevented;
}
