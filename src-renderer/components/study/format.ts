import { term } from '../../../src-shared/messages/message.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { annotationWords } from '../../../src-shared/study/session/events.ts';
import type { Level } from '../../../src-shared/study/session/levels.ts';
import type { ReviewState } from '../../../src-shared/study/session/reviewing.ts';
import type {
  Annotation,
  DataKind,
  Phase,
  SessionStatus,
} from '../../../src-shared/study/session/session.ts';
import { classWords, type Labelling } from '../../../src-shared/study/variables/targets.ts';
import { capitalised } from '../../../src-shared/text.ts';
import { language, t } from '../../i18n.ts';

const DATE_TIME = new Intl.DateTimeFormat(language() === 'en' ? 'en-GB' : language(), {
  dateStyle: 'medium',
  timeStyle: 'short',
});

export function dateTime(iso: string | null): string {
  return iso === null ? t('Date unknown') : DATE_TIME.format(new Date(iso));
}

export function phaseTitle({ name, trial, complete }: Pick<Phase, 'name' | 'trial' | 'complete'>): string {
  const title = capitalised(name.replace(/^(control|stress)-(\d)$/, '$1, level $2'));
  return `${t(term(title))}${trial === null || name === 'recording' ? '' : ` ${trial}`}${complete ? '' : ` ${t('(cut short)')}`}`;
}

export function annotationTitle(annotation: Annotation): string {
  return wordAll(annotationWords(annotation), t);
}

export const LEVEL_TITLES: Record<Level, string> = {
  normal: t('Normal'),
  light: t('Light'),
  moderate: t('Moderate'),
  severe: t('Severe'),
};

export function classText(name: string, labelling: Labelling): string {
  return wordAll(classWords(name, labelling), t);
}

export function sessionCountText(count: number, kind: DataKind): string {
  if (kind === 'simulated')
    return t('{count, plural, one {# simulated session} other {# simulated sessions}}', { count });
  if (kind === 'replayed')
    return t('{count, plural, one {# replayed session} other {# replayed sessions}}', { count });
  return t('{count, plural, one {# session} other {# sessions}}', { count });
}

export const DATA_KIND_TITLES: Record<DataKind, string> = {
  measured: t('Measured'),
  replayed: t('Replayed'),
  simulated: t('Simulated'),
};

export const STATUS_TITLES: Record<SessionStatus, string> = {
  recording: t('Recording [status]'),
  complete: t('Complete'),
  stopped: t('Stopped'),
  interrupted: t('Interrupted'),
};

export const REVIEW_STATE_TITLES: Record<ReviewState, string> = {
  recorded: t('Recorded [state]'),
  reviewed: t('Reviewed'),
  excluded: t('Excluded'),
};

const DAY = new Intl.DateTimeFormat(language() === 'en' ? 'en-GB' : language(), {
  day: 'numeric',
  month: 'short',
});

/** A day or a span of days, without the year. */
export function daysText([from, to = from]: readonly string[]): string {
  const [first, last] = [from, to].map((day) => new Date(`${day}T12:00`));
  // Across New Year, a range would name both years.
  return first.getFullYear() === last.getFullYear()
    ? DAY.formatRange(first, last)
    : `${DAY.format(first)} – ${DAY.format(last)}`;
}
