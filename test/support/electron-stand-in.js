// The part of Electron's API that Stillwave uses. Importing the real package from Node would start a download.
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

export function electronStandIn() {
  const windows = [];
  const app = Object.assign(new EventEmitter(), {
    requestSingleInstanceLock: vi.fn(() => true),
    whenReady: vi.fn(async () => undefined),
    getLocale: vi.fn(() => 'en-GB'),
    commandLine: { hasSwitch: vi.fn(() => false), getSwitchValue: vi.fn(() => '') },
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
    // As on Wayland, a hidden window loads but is never ready to show.
    loadURL = vi.fn(async () => void setImmediate(() => this.webContents.emit('did-finish-load')));
    show = vi.fn(() => void this.emit('show'));
    minimize = vi.fn();
    setAlwaysOnTop = vi.fn();
    focus = vi.fn();
    restore = vi.fn();
    setMenu = vi.fn();
    isMinimized = vi.fn(() => false);

    constructor(options) {
      super();
      this.options = options;
      const { x = 100, y = 100, width, height, fullscreen = false } = options;
      Object.assign(this, { bounds: { x, y, width, height }, fullscreen });
      windows.push(this);
    }

    getBounds() {
      return this.bounds;
    }

    isFullScreen() {
      return this.fullscreen;
    }

    setFullScreen(isOn) {
      this.fullscreen = isOn;
      if (isOn) this.emit('enter-full-screen');
    }

    /** As the user or the system does it. */
    moveTo(x) {
      this.bounds = { ...this.bounds, x };
      this.emit('move');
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
    screen: Object.assign(new EventEmitter(), { getAllDisplays: vi.fn() }),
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
      /** Linux has v11 for the key ring, and falls back to v10, the fixed password, without a word. */
      mark: 'v11',
      async encryptStringAsync(text) {
        return Buffer.concat([Buffer.from(this.mark), Buffer.from(text).map((byte) => ~byte)]);
      },
      decryptStringAsync: async (bytes) => ({
        result: bytes
          .subarray(3)
          .map((byte) => ~byte)
          .toString(),
      }),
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
