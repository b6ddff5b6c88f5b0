import type { Scheme } from '../../src-shared/study/labels.ts';
import type { Level } from '../../src-shared/study/levels.ts';
import type { ReviewState } from '../../src-shared/study/review.ts';
import type { DataKind, Phase, SessionStatus } from '../../src-shared/study/session.ts';
import { capitalised } from '../../src-shared/text.ts';
import { language, named, t } from '../i18n.ts';

const DATE_TIME = new Intl.DateTimeFormat(language() === 'en' ? 'en-GB' : language(), {
  dateStyle: 'medium',
  timeStyle: 'short',
});

export function dateTime(iso: string | null): string {
  return iso === null ? t('Date unknown') : DATE_TIME.format(new Date(iso));
}

export function phaseTitle({ name, trial, complete }: Pick<Phase, 'name' | 'trial' | 'complete'>): string {
  return `${named(capitalised(name))}${trial === null || name === 'recording' ? '' : ` ${trial}`}${complete ? '' : ` ${t('(cut short)')}`}`;
}

export const SCHEME_TITLES: Record<Scheme, string> = {
  'sam-graded': t('SAM, graded'),
  sam: t('SAM, as published'),
  hama: t('HAM-A after'),
  'hama-before': t('HAM-A before'),
  stai: t('STAI, cohort cut-offs'),
  'stai-fixed': t('STAI, fixed cut-offs'),
  condition: t('Condition'),
  annotation: t('Annotations'),
};

export const SCHEME_OPTIONS = Object.entries(SCHEME_TITLES) as [Scheme, string][];

export const LEVEL_TITLES: Record<Level, string> = {
  normal: t('Normal'),
  light: t('Light'),
  moderate: t('Moderate'),
  severe: t('Severe'),
};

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
