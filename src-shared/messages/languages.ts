export const LANGUAGES = ['en', 'fr'] as const;
export const PARTICIPANT_LANGUAGES = [...LANGUAGES, 'ar'] as const;
export type Language = (typeof PARTICIPANT_LANGUAGES)[number];

/** Each in its own language, so that it can be found from any other. */
export const LANGUAGE_NAMES: Record<Language, string> = { en: 'English', fr: 'Français', ar: 'العربية' };

/** By the English text, as the source has it. */
export type Catalogue = ReadonlyMap<string, string>;

export function withoutContext(text: string): string {
  return text.replace(/ \[[a-z ]+\]$/, '');
}
