import { Menu, session } from 'electron';
import { saveDownload } from './dialogs.ts';
import { APP_URL } from './scheme.ts';

/** What holds for every window. Call it before the first is made. */
export function prepareSession(): void {
  const { defaultSession } = session;
  // The one exception is the microphone, for the therapist's window to record a script.
  defaultSession.setPermissionRequestHandler((_contents, permission, answer, details) =>
    answer(
      permission === 'media' &&
        details.requestingUrl.startsWith(APP_URL) &&
        'mediaTypes' in details &&
        details.mediaTypes?.join() === 'audio',
    ),
  );
  defaultSession.setPermissionCheckHandler(() => false);
  // Electron fetches a dictionary for each of these languages, even if no window checks spelling.
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.on('will-download', (_event, item) => saveDownload(item));
  // Otherwise every window gets Electron's own menu, with its developer tools.
  Menu.setApplicationMenu(null);
}
