// The participant's window, which must never keep the therapist from Stop.
import {
  app,
  type BrowserWindow,
  type BrowserWindowConstructorOptions,
  type Rectangle,
  screen,
} from 'electron';
import type { Core } from '../../core.ts';
import { serveApi } from './ipc.ts';
import { PARTICIPANT_URL } from './scheme.ts';
import { bringForward, createWindow } from './window.ts';

const ORDINARY = { width: 1024, height: 720 };

/** There a program can neither place its windows, nor know where they are, nor keep one on top. */
function isWayland(): boolean {
  const chosen = app.commandLine.getSwitchValue('ozone-platform');
  const isSession = process.env.XDG_SESSION_TYPE === 'wayland' || Boolean(process.env.WAYLAND_DISPLAY);
  return process.platform === 'linux' && (chosen === 'wayland' || (chosen !== 'x11' && isSession));
}

/** A maximised window on Windows reaches 8 px into the display beside it. */
const BORDER_PX = 16;

function overlap(a: Rectangle, b: Rectangle): boolean {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.min(width, height) > BORDER_PX;
}

function placeBeside(therapist: BrowserWindow): BrowserWindowConstructorOptions {
  if (isWayland()) return { ...ORDINARY, fullscreenable: false };
  const other = screen.getAllDisplays().find(({ bounds }) => !overlap(bounds, therapist.getBounds()));
  return other ? { ...other.bounds, fullscreen: true } : ORDINARY;
}

/** Wherever the two windows meet, the therapist's is on top. Returns the function that ends the watch. */
function keepClear(therapist: BrowserWindow, participant: BrowserWindow): () => void {
  const look = (): void => {
    if (therapist.isDestroyed() || participant.isDestroyed()) return;
    const mayCover = isWayland() || overlap(therapist.getBounds(), participant.getBounds());
    // A full-screen window is above even one that is always on top.
    if (mayCover && participant.isFullScreen()) participant.setFullScreen(false);
    if (!isWayland()) therapist.setAlwaysOnTop(mayCover);
  };
  const watched = [therapist, participant].flatMap((window) =>
    ['show', 'move', 'resize', 'enter-full-screen'].map(
      (event) => [window as NodeJS.EventEmitter, event] as const,
    ),
  );
  for (const [source, event] of watched) source.on(event, look);
  return () => {
    for (const [source, event] of watched) source.off(event, look);
    if (!therapist.isDestroyed()) therapist.setAlwaysOnTop(false);
  };
}

/** The window fills another display if there is one, and never outlasts the therapist's. */
export function offerParticipantWindow(therapist: BrowserWindow, preload: string, core: Core): void {
  let open: BrowserWindow | null = null;
  core.participant.open = () => {
    if (open) return null;
    const window = (open = createWindow(preload, PARTICIPANT_URL, placeBeside(therapist)));
    const endings = [serveApi(window, PARTICIPANT_URL, core.participant), keepClear(therapist, window)];
    // It may lie over Stop and have the keys, and nothing can tell.
    window.webContents.on('before-input-event', (_event, { type, key }) => {
      if (type !== 'keyDown' || key !== 'Escape' || !isWayland()) return;
      // Outside a protocol there is nothing to pause.
      core.call('recording.command', { type: 'pause' }).catch(() => undefined);
      window.minimize();
      bringForward(therapist);
    });
    window.once('closed', () => {
      open = null;
      for (const end of endings) end();
    });
    return null;
  };
  // The system would move it over the therapist's controls.
  screen.on('display-removed', () => {
    if (screen.getAllDisplays().length === 1) open?.destroy();
  });
  therapist.once('closed', () => open?.destroy());
}
