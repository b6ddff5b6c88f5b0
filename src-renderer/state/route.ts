// The screen is in the URL's fragment, so a reload comes back to it.
import { useSyncExternalStore } from 'react';

export const SCREEN_IDS = [
  'participants',
  'record',
  'review',
  'data-set',
  'statistics',
  'models',
  'protocols',
  'settings',
] as const;
export type ScreenId = (typeof SCREEN_IDS)[number];

export function hrefOf(screen: ScreenId, item?: string | number, visit?: string): string {
  return `#/${screen}${item === undefined ? '' : `?${new URLSearchParams({ item: String(item), ...(visit && { visit }) })}`}`;
}

export function go(screen: ScreenId, item?: string | number, visit?: string): void {
  location.hash = hrefOf(screen, item, visit);
}

/** Returns the function that unsubscribes. */
export function onRouteChange(listener: () => void): () => void {
  window.addEventListener('hashchange', listener);
  return () => window.removeEventListener('hashchange', listener);
}

export function useRoute(): { screen: ScreenId | null; item: string | null; visit: string | null } {
  const [path, query] = useSyncExternalStore(onRouteChange, () => location.hash).split('?');
  return {
    screen: SCREEN_IDS.find((id) => path === `#/${id}`) ?? null,
    item: new URLSearchParams(query).get('item'),
    visit: new URLSearchParams(query).get('visit'),
  };
}
