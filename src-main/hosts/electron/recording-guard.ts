import { app, type BrowserWindow, powerSaveBlocker } from 'electron';
import type { Core } from '../../core.ts';
import { confirmQuit } from './dialogs.ts';

export function keepAwakeWhileRecording(core: Core): void {
  let blocker: number | null = null;
  core.subscribe(({ name }) => {
    if (name !== 'recorder') return;
    if (core.isRecording()) blocker ??= powerSaveBlocker.start('prevent-display-sleep');
    else if (blocker !== null) {
      powerSaveBlocker.stop(blocker);
      blocker = null;
    }
  });
}

export function askBeforeClosing(window: BrowserWindow, core: Core): void {
  // Quitting would close the participant's window before the question is answered.
  app.on('before-quit', (event) => {
    if (!core.isRecording() || window.isDestroyed()) return;
    event.preventDefault();
    window.close();
  });
  let isAsking = false;
  window.on('close', (event) => {
    if (!core.isRecording()) return;
    event.preventDefault();
    if (isAsking) return;
    isAsking = true;
    void confirmQuit(window).then((shouldQuit) => {
      isAsking = false;
      if (shouldQuit) window.destroy();
    });
  });
}
