// Turns messages into sentences.
import { isRightToLeft, localeOf, type Catalogue, type Language } from './languages.ts';
import { isMessage, WAY, type Message, type Style, type Words } from './message.ts';

export interface Voice {
  language: Language;
  catalogue: Catalogue;
  place: 'terminal' | 'window';
}

const SLOT = /\{(\d+)(?::(\w+))?\}/g;

function inStyle(text: string, style: Style | undefined, language: Language): string {
  // A letter by itself is a symbol, such as r or η, and its capital would be another.
  if (style === 'capital') return text.replace(/^\p{Ll}(?=[\p{L}’'])/u, (letter) => letter.toUpperCase());
  if (style === 'lower') return text.toLowerCase();
  if (style === 'sentence') return text.replace(/\.?$/, '.');
  if (!style) return text;
  // A day alone would be taken as midnight in Greenwich, which is the day before in America.
  return new Date(text.length === 10 ? `${text}T12:00` : text).toLocaleString(localeOf(language), {
    dateStyle: 'medium',
    ...(style === 'time' && { timeStyle: 'short' }),
  });
}

export function word(words: Words, voice: Voice): string {
  if (typeof words === 'string') return words;
  const { code, params } = words;
  const paramAt = (at: number): string => {
    const param = params[at];
    return typeof param === 'number' ? String(param) : word(param, voice);
  };
  if (code === WAY) return paramAt(voice.place === 'window' ? 1 : 0);
  return (
    voice.catalogue.get(code) ?? (voice.language === 'ar' ? code.replaceAll('}, {', '}، {') : code)
  ).replace(SLOT, (slot, at: string, style?: Style) => {
    if (Number(at) >= params.length) return slot;
    const text = inStyle(paramAt(Number(at)), style, voice.language);
    // Isolated, or a Latin name would pull the figures and signs beside it out of their order.
    return isRightToLeft(voice.language) && !style && /[A-Za-z]/.test(text) ? `\u2068${text}\u2069` : text;
  });
}

const TERMINAL: Voice = { language: 'en', catalogue: new Map(), place: 'terminal' };

/** As the command line and exported files have it. */
export function english(words: Words): string {
  return word(words, TERMINAL);
}

/** `T` with a string for each message. */
export type Worded<T> = T extends Message
  ? string
  : T extends ArrayBufferView
    ? T
    : T extends object
      ? { [Key in keyof T]: Worded<T[Key]> }
      : T;

/** Words every message within plain data. `coded` is the message behind a sentence beside it, and is dropped. */
export function wordAll<T>(data: T, wording: (message: Message) => string = english): Worded<T> {
  const walk = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (isMessage(value)) return wording(value);
    if (Array.isArray(value)) return value.map(walk);
    if (Object.getPrototypeOf(value) !== Object.prototype) return value;
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, one]) =>
        key === 'coded' && typeof one === 'object' ? [] : [[key, walk(one)]],
      ),
    );
  };
  return walk(data) as Worded<T>;
}
