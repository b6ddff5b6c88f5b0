// The menu and the system's dialogs speak the window's language.
import analysis from '../../../resources/translations/fr/analysis.json' with { type: 'json' };
import core from '../../../resources/translations/fr/core.json' with { type: 'json' };
import window from '../../../resources/translations/fr/window.json' with { type: 'json' };
import { reteller } from '../../../src-shared/messages/retell.ts';
import type { Settings } from '../../../src-shared/study/settings.ts';
import type { Core } from '../../core.ts';
import { logError } from '../../log.ts';

const CATALOGUES: Record<Settings['language'], Record<string, string>[]> = {
  en: [],
  fr: [window, analysis, core],
};

let retell = (text: string): string => text;

export function told(text: string): string {
  return retell(text);
}

/** One that Stillwave does not have gives English. */
export function speak(language: string): void {
  const files = Object.entries(CATALOGUES).find(([name]) => name === language)?.[1] ?? [];
  retell = reteller(new Map(files.flatMap((file) => Object.entries(file)).filter(([, text]) => text !== '')));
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
