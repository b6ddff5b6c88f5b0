// The catalogues, for what the main process words itself: menus, the system's dialogs and reports.
import arParticipant from '../resources/translations/ar/participant.json' with { type: 'json' };
import arStudy from '../resources/translations/ar/study.json' with { type: 'json' };
import arSummary from '../resources/translations/ar/summary.json' with { type: 'json' };
import frAnalysis from '../resources/translations/fr/analysis.json' with { type: 'json' };
import frCore from '../resources/translations/fr/core.json' with { type: 'json' };
import frParticipant from '../resources/translations/fr/participant.json' with { type: 'json' };
import frStudy from '../resources/translations/fr/study.json' with { type: 'json' };
import frSummary from '../resources/translations/fr/summary.json' with { type: 'json' };
import { catalogueOf, type Language } from '../src-shared/messages/languages.ts';
import type { Voice } from '../src-shared/messages/wording.ts';

const FILES: Record<Language, Record<string, string>[]> = {
  en: [],
  fr: [frParticipant, frStudy, frSummary, frAnalysis, frCore],
  ar: [arParticipant, arStudy, arSummary],
};

export function voiceOf(language: Language): Voice {
  return { language, catalogue: catalogueOf(FILES[language]), place: 'window' };
}
