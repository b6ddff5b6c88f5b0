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

export function isRightToLeft(language: Language): boolean {
  return language === 'ar';
}

/** Dates keep the digits that figures have. */
export function localeOf(language: Language): string {
  return { en: 'en-GB', fr: 'fr', ar: 'ar-u-nu-latn' }[language];
}

export function catalogueOf(files: Record<string, string>[]): Catalogue {
  return new Map(
    files.flatMap((file) => Object.entries(file)).filter(([code, text]) => text !== '' && text !== code),
  );
}
