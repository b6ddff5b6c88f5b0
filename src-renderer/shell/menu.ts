import { call, onEvent, onLinkUp } from '../api/client.ts';
import { isImportOpen } from '../components/study/starters.tsx';
import { offerForImport } from '../screens/import/drop.ts';
import { openHelp } from '../state/help.ts';
import { attempt } from '../state/notices.ts';
import { go } from '../state/route.ts';

async function importOpenedFiles(): Promise<void> {
  const paths = await call('files.takeOpened');
  if (paths.length > 0) offerForImport({ paths });
}

/** Carries out the items of Electron's native menu, and the system's requests to open a file. */
export function followMenu(): void {
  onLinkUp(() => attempt(importOpenedFiles()));
  onEvent('menu', (action) => {
    if (action === 'import') isImportOpen.set(true);
    else if (action === 'help') openHelp();
    else if (action === 'open') attempt(importOpenedFiles());
    else go(action === 'new-visit' ? 'record' : 'settings');
  });
}
