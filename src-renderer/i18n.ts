// The window's texts. Each is looked up in resources/translations by its English wording, which is an ICU message.
import { IntlMessageFormat } from 'intl-messageformat';
import { createElement, Fragment, type ReactNode } from 'react';
import { type Catalogue, type Language, withoutContext } from '../src-shared/messages/languages.ts';
import { reteller } from '../src-shared/messages/retell.ts';

const FILES = import.meta.glob<Record<string, string>>('../resources/translations/*/*.json', {
  import: 'default',
});

let current: Language = 'en';
let catalogue: Catalogue = new Map();
let retell = (text: string): string => text;
const compiled = new Map<string, IntlMessageFormat>();

export function language(): Language {
  return current;
}

/** What has been drawn already stays in the language it was drawn in. */
export async function loadLanguage(wanted: Language): Promise<void> {
  const files = Object.entries(FILES).filter(([path]) => path.split('/').at(-2) === wanted);
  const entries = (await Promise.all(files.map(([, load]) => load()))).flatMap((one) => Object.entries(one));
  catalogue = new Map(entries.filter(([english, translated]) => translated !== '' && translated !== english));
  retell = catalogue.size > 0 ? reteller(catalogue) : (text) => text;
  compiled.clear();
  current = wanted;
  document.documentElement.lang = wanted;
  document.documentElement.dir = wanted === 'ar' ? 'rtl' : 'ltr';
}

/** "Light [theme]" tells two meanings of one word apart. */
function wordingOf(text: string): string {
  return catalogue.get(text) ?? withoutContext(text);
}

function messageFor(text: string): IntlMessageFormat {
  if (!compiled.has(text)) compiled.set(text, new IntlMessageFormat(wordingOf(text), current));
  return compiled.get(text)!;
}

/** `text` must be a literal, or `npm run translations` cannot find it. */
export function t(text: string, values?: Record<string, string | number>): string {
  return values ? (messageFor(text).format(values) as string) : wordingOf(text);
}

/** As `t`, with elements among the values. A function gives the element for a tag, such as `<link>Models</link>`. */
export function tx(
  text: string,
  values: Record<string, ReactNode | ((content: ReactNode) => ReactNode)>,
): ReactNode {
  const parts = messageFor(text).format<ReactNode>(values as Record<string, ReactNode>);
  return Array.isArray(parts) ? createElement(Fragment, null, ...parts) : parts;
}

/** For a title that may be built in or a lab's own. Only one that the catalogue has word for word is translated. */
export function named(text: string): string {
  return catalogue.get(text) ?? text;
}

/** For what the core has worded, such as errors and warnings. Never for a user's text. */
export function told(text: string): string {
  return retell(text);
}
