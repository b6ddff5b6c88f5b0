// The window's texts. Each is looked up in resources/translations by its English wording, which is an ICU message.
import { IntlMessageFormat } from 'intl-messageformat';
import { createElement, Fragment, type ReactNode } from 'react';
import {
  catalogueOf,
  isRightToLeft,
  withoutContext,
  type Language,
} from '../src-shared/messages/languages.ts';
import { isMessage, type Words } from '../src-shared/messages/message.ts';
import { word, type Voice } from '../src-shared/messages/wording.ts';

const FILES = import.meta.glob<Record<string, string>>('../resources/translations/*/*.json', {
  import: 'default',
});

let voice: Voice = { language: 'en', catalogue: new Map(), place: 'window' };
const compiled = new Map<string, IntlMessageFormat>();

export function language(): Language {
  return voice.language;
}

export function windowVoice(): Voice {
  return voice;
}

export async function voiceOf(language: Language): Promise<Voice> {
  const files = Object.entries(FILES).filter(([path]) => path.split('/').at(-2) === language);
  return {
    language,
    catalogue: catalogueOf(await Promise.all(files.map(([, load]) => load()))),
    place: 'window',
  };
}

/** What has been drawn already stays in the language it was drawn in. */
export async function loadLanguage(wanted: Language): Promise<void> {
  voice = await voiceOf(wanted);
  compiled.clear();
  document.documentElement.lang = wanted;
  document.documentElement.dir = isRightToLeft(wanted) ? 'rtl' : 'ltr';
}

/** "Light [theme]" tells two meanings of one word apart. */
function wordingOf(text: string): string {
  return voice.catalogue.get(text) ?? withoutContext(text);
}

function messageFor(text: string): IntlMessageFormat {
  if (!compiled.has(text)) compiled.set(text, new IntlMessageFormat(wordingOf(text), voice.language));
  return compiled.get(text)!;
}

type Markup = Exclude<ReactNode, string | number> | ((content: ReactNode) => ReactNode);

/**
 * Words a message, or the window's own text. That must be a literal, or `npm run translations` cannot find it. Among
 * its values, a function gives the element for a tag, such as `<link>Models</link>`.
 */
export function t(text: Words, values?: Record<string, Words | number>): string;
export function t(text: string, values: Record<string, Words | number | Markup>): ReactNode;
export function t(text: Words, values?: Record<string, Words | number | Markup>): ReactNode {
  if (isMessage(text)) return word(text, voice);
  if (!values) return wordingOf(text);
  const worded = Object.entries(values).map(([name, one]) => [name, isMessage(one) ? word(one, voice) : one]);
  const parts = messageFor(text).format<ReactNode>(Object.fromEntries(worded) as Record<string, ReactNode>);
  return Array.isArray(parts) ? createElement(Fragment, null, ...parts) : parts;
}
