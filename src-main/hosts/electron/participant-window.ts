import { type BrowserWindow, screen } from 'electron';
import type { ParticipantScreen } from '../../recording/participant-screen.ts';
import { serveApi } from './ipc.ts';
import { PARTICIPANT_URL } from './scheme.ts';
import { createWindow } from './window.ts';

/** The window fills another display if there is one, and never outlasts the therapist's. */
export function offerParticipantWindow(
  therapist: BrowserWindow,
  preload: string,
  api: ParticipantScreen,
): void {
  let window: BrowserWindow | null = null;
  api.open = () => {
    if (window) return null;
    const ownId = screen.getDisplayMatching(therapist.getBounds()).id;
    const other = screen.getAllDisplays().find(({ id }) => id !== ownId);
    const place = other ? { ...other.bounds, fullscreen: true } : { width: 1024, height: 720 };
    window = createWindow(preload, PARTICIPANT_URL, place);
    const stopServing = serveApi(window, PARTICIPANT_URL, api);
    window.once('closed', () => {
      window = null;
      stopServing();
    });
    return null;
  };
  // The system would move it over the therapist's controls.
  screen.on('display-removed', () => {
    if (screen.getAllDisplays().length === 1) window?.destroy();
  });
  therapist.once('closed', () => window?.destroy());
}
