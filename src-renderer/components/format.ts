import type { Scheme } from '../../src-shared/study/labels.ts';
import type { Phase } from '../../src-shared/study/session.ts';
import { capitalised } from '../../src-shared/text.ts';

const DATE_TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export function dateTime(iso: string | null): string {
  return iso === null ? 'Date unknown' : DATE_TIME.format(new Date(iso));
}

export function phaseTitle({ name, trial, complete }: Pick<Phase, 'name' | 'trial' | 'complete'>): string {
  return `${capitalised(name)}${trial === null || name === 'recording' ? '' : ` ${trial}`}${complete ? '' : ' (cut short)'}`;
}

export const SCHEME_TITLES: Record<Scheme, string> = {
  'sam-graded': 'SAM, graded',
  sam: 'SAM, as published',
  hama: 'HAM-A after',
  'hama-before': 'HAM-A before',
  stai: 'STAI, cohort cut-offs',
  'stai-fixed': 'STAI, fixed cut-offs',
  condition: 'Condition',
  annotation: 'Annotations',
};

export const SCHEME_OPTIONS = Object.entries(SCHEME_TITLES) as [Scheme, string][];
