import { createContext, memo, use, useEffect, useRef, type ComponentProps, type ReactNode } from 'react';
import Markdown, { type Components } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { anchorOf, targetOf } from '../../../src-shared/manual.ts';
import { t } from '../../i18n.ts';
import type { HelpPage } from '../../state/help.ts';
import { PAGES, PICTURES } from './manual.ts';

interface Props {
  page: HelpPage;
  onOpen(page: HelpPage): void;
}

const Place = createContext<{ path: string; onOpen: Props['onOpen'] } | null>(null);

/** The window opens nothing but its own pages, so an outside address is only written out. */
function Link({ href = '', children }: ComponentProps<'a'>): ReactNode {
  const place = use(Place)!;
  const { path, anchor } = targetOf(place.path, href);
  if (!PAGES.has(path))
    return (
      <>
        {children}
        {/^https?:/.test(href) && children !== href && ` (${href})`}
      </>
    );
  return (
    <a
      href={location.hash || '#'}
      onClick={(event) => {
        event.preventDefault();
        place.onOpen(`${path}#${anchor}` as HelpPage);
      }}
    >
      {children}
    </a>
  );
}

function Picture({ src = '', alt }: ComponentProps<'img'>): ReactNode {
  return <img src={PICTURES.get(targetOf(use(Place)!.path, src).path)} alt={alt} />;
}

/** The dialog's own title is the second level. */
const COMPONENTS: Components = { a: Link, img: Picture, h1: 'h3', h2: 'h4', h3: 'h5' };

const Text = memo(function Text({ path }: { path: string }): ReactNode {
  return (
    <Markdown remarkPlugins={[remarkGfm]} components={COMPONENTS} skipHtml>
      {PAGES.get(path)}
    </Markdown>
  );
});

export function ManualPage({ page, onOpen }: Props): ReactNode {
  const [path, anchor] = page.split('#');
  const ref = useRef<HTMLElement>(null);
  useEffect(() => {
    const article = ref.current!;
    // The keys then scroll the page.
    article.focus();
    [...article.querySelectorAll('h4, h5')]
      .find(({ textContent }) => anchorOf(textContent) === anchor)
      ?.scrollIntoView();
  }, [anchor]);
  return (
    <article
      ref={ref}
      className="scroll grow manual"
      aria-label={t('Page of the manual')}
      lang="en"
      tabIndex={0}
    >
      <Place value={{ path, onOpen }}>
        <Text path={path} />
      </Place>
    </article>
  );
}
