// The menu and the system's dialogs speak the window's language.
import { LANGUAGES } from '../../../src-shared/messages/languages.ts';
import type { Words } from '../../../src-shared/messages/message.ts';
import type { Core } from '../../core.ts';
import { word } from '../../../src-shared/messages/wording.ts';
import { logError } from '../../log.ts';
import { voiceOf } from '../../voices.ts';

let voice = voiceOf('en');

export function t(words: Words): string {
  return word(words, voice);
}

/** One that Stillwave does not have gives English. */
export function speak(language: string): void {
  voice = voiceOf(LANGUAGES.find((one) => one === language) ?? 'en');
}

/** Calls `redraw` now, and after each change of language. */
export async function followLanguage({ call, subscribe }: Core, redraw: () => void): Promise<void> {
  let current: string | undefined;
  const check = async (): Promise<void> => {
    const { language } = await call('settings.get');
    if (language === current) return;
    speak((current = language));
    redraw();
  };
  subscribe(({ name }) => {
    if (name === 'changed') check().catch(logError);
  });
  await check();
}
