import { createStore } from './store.ts';
import { workspace } from './workspace.ts';

/** The theme in force. Canvas plots redraw when it changes. */
export const theme = createStore<'light' | 'dark'>('light');

export function followTheme(): void {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    const wanted = workspace.get()?.settings.theme ?? 'system';
    const resolved = wanted !== 'system' ? wanted : systemIsDark.matches ? 'dark' : 'light';
    document.documentElement.dataset.theme = resolved;
    theme.set(resolved);
  };
  systemIsDark.addEventListener('change', apply);
  workspace.subscribe(apply);
  apply();
}
