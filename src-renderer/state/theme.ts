import type { Settings } from '../../src-shared/study/settings.ts';
import { createStore, type Store } from '../store.ts';

/** The theme in force. Canvas plots redraw when it changes. */
export const theme = createStore<'light' | 'dark'>('light');

export function followTheme<T>(
  source: Store<T>,
  wantedIn: (value: T) => Settings['theme'] | undefined,
): void {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    const wanted = wantedIn(source.get()) ?? 'system';
    const resolved = wanted !== 'system' ? wanted : systemIsDark.matches ? 'dark' : 'light';
    document.documentElement.dataset.theme = resolved;
    theme.set(resolved);
  };
  systemIsDark.addEventListener('change', apply);
  source.subscribe(apply);
  apply();
}
