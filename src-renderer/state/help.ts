// Which page of the manual is open, and which one belongs to what is on the screen.
import { useEffect } from 'react';
import { createStore } from '../store.ts';

/** A path within docs/, then perhaps `#` and a heading. */
export type HelpPage = `${string}.md${string}`;

export const shownHelp = createStore<HelpPage | null>(null);

const wanted: { page: HelpPage; rank: number }[] = [];

/** F1 opens this page while the component is drawn. A part of a screen goes before the screen, and a later one first. */
export function useHelpPage(page: HelpPage, of: 'screen' | 'part' = 'part'): void {
  useEffect(() => {
    const entry = { page, rank: of === 'part' ? 1 : 0 };
    wanted.push(entry);
    return () => void wanted.splice(wanted.indexOf(entry), 1);
  }, [page, of]);
}

export function openHelp(): void {
  if (shownHelp.get() === null)
    shownHelp.set(wanted.toSorted((a, b) => a.rank - b.rank).at(-1)?.page ?? 'README.md');
}

/** Unlike other keys, F1 also works while typing and in a dialog. */
export function followHelpKey(): void {
  window.addEventListener('keydown', (event) => {
    if (event.key !== 'F1') return;
    event.preventDefault();
    openHelp();
  });
}
