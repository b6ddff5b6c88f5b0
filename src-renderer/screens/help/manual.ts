// The manual, built into the window so that it needs no network.
import { anchorOf, sectionsOf, type ManualSection } from '../../../src-shared/manual.ts';
import type { HelpPage } from '../../state/help.ts';

const byPath = (files: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(files).map(([path, value]) => [path.split('/docs/')[1], value]));

export const PAGES = byPath(
  import.meta.glob('../../../docs/**/*.md', { query: '?raw', import: 'default', eager: true }),
);
export const PICTURES = byPath(
  import.meta.glob('../../../docs/pictures/*.png', { query: '?url', import: 'default', eager: true }),
);

/** In the order of the manual's first page. */
export const CONTENTS = [
  ...PAGES.get('README.md')!.matchAll(/\]\(((?:guides|reference)\/[\w-]+\.md)\)/g),
].map(([, page]) => ({
  page: page as HelpPage,
  title: sectionsOf(PAGES.get(page)!)[0].title,
}));

const MAX_FOUND_COUNT = 30;

/** The sections that hold every word, with those first that have one in their heading. */
export function search(text: string): { page: HelpPage; title: string; within: string }[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const inHeading = ({ title }: ManualSection): number =>
    words.filter((word) => title.toLowerCase().includes(word)).length;
  return CONTENTS.flatMap(({ page, title }) =>
    sectionsOf(PAGES.get(page)!).map((section) => ({ ...section, page, within: title })),
  )
    .filter((section) => words.every((word) => section.text.toLowerCase().includes(word)))
    .sort((a, b) => inHeading(b) - inHeading(a))
    .slice(0, MAX_FOUND_COUNT)
    .map(({ page, title, within }) => ({ page: `${page}#${anchorOf(title)}`, title, within }));
}
