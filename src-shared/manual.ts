// The structure of the manual's pages, which are Markdown.

export interface ManualSection {
  title: string;
  /** With its heading. */
  text: string;
}

export function sectionsOf(page: string): ManualSection[] {
  return page.split(/^(?=#+ )/m).map((text) => ({ title: /^#+ (.*)/.exec(text)![1], text }));
}

/** As GitHub makes it, so that a link works there and in the window. */
export function anchorOf(title: string): string {
  return title
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, '')
    .replaceAll(' ', '-');
}

/** Where a link on a page leads, as a path from the same folder as `page`, and a heading's anchor or nothing. */
export function targetOf(page: string, link: string): { path: string; anchor: string } {
  const [relative, anchor = ''] = link.split('#');
  const parts = page.split('/');
  if (relative) parts.pop();
  for (const part of relative ? relative.split('/') : [])
    if (part === '..' && parts.length > 0) parts.pop();
    else parts.push(part);
  return { path: parts.join('/'), anchor };
}
