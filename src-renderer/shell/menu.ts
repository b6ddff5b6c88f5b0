import { onEvent } from '../api/client.ts';
import { isImportOpen } from '../components/starters.tsx';
import { go } from '../state/route.ts';

/** Carries out the items of Electron's native menu. */
export function followMenu(): void {
  onEvent('menu', (action) => {
    if (action === 'import') isImportOpen.set(true);
    else go(action === 'new-visit' ? 'record' : 'settings');
  });
}
