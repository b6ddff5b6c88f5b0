import { Menu, session } from 'electron';
import { saveDownload } from './dialogs.ts';

/** What holds for every window. Call it before the first is made. */
export function prepareSession(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // Electron fetches a dictionary for each of these languages, even if no window checks spelling.
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.on('will-download', (_event, item) => saveDownload(item));
  // Otherwise every window gets Electron's own menu, with its developer tools.
  Menu.setApplicationMenu(null);
}
