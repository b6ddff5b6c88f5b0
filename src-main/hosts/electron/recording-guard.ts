import { type BrowserWindow, powerSaveBlocker } from 'electron';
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

/** Quitting closes the window first, so this guards both. */
export function askBeforeClosing(window: BrowserWindow, core: Core): void {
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
