import { term } from '../../../src-shared/messages/message.ts';
import type { ArithmeticTask } from '../../../src-shared/study/protocol/protocol-schema.ts';
import type { Protocol } from '../../../src-shared/study/protocol/protocol.ts';
import { QUESTIONNAIRES } from '../../../src-shared/study/questionnaires/built-in.ts';
import type { Questionnaire } from '../../../src-shared/study/questionnaires/questionnaire.ts';
import { capitalised } from '../../../src-shared/text.ts';
import { t } from '../../i18n.ts';

export type Entry = Protocol['steps'][number];

export function questionnairesOf({ questionnaires = [] }: Protocol): Questionnaire[] {
  return [
    ...Object.values(QUESTIONNAIRES).filter(({ id }) => !questionnaires.some((own) => own.id === id)),
    ...questionnaires,
  ];
}

export function titleOf(entry: Entry): string {
  return entry.kind === 'each-situation'
    ? t('For each situation')
    : t(term(entry.title.trim())) || t('Untitled step');
}

export function questionnaireTitle({ title }: Questionnaire): string {
  return t(term(title.trim())) || t('Untitled questionnaire');
}

/** In English, as it becomes a step's title, from which the name of its phase is made. */
export function taskTitle(task: ArithmeticTask): string {
  return task.mode === 'practice' ? 'Practice' : `${capitalised(task.mode)}, level ${task.level}`;
}

export function respondentText({ respondent }: Questionnaire): string {
  return respondent === 'participant' ? t('The participant answers') : t('The therapist rates');
}

export function lengthText(durationSec: number): string {
  if (durationSec < 120) return `${Number(durationSec.toFixed(3))} s`;
  const whole = Math.round(durationSec);
  const minutes = Math.floor(whole / 60);
  return whole % 60 === 0
    ? t('{minutes} min', { minutes })
    : t('{minutes} min {seconds} s', { minutes, seconds: whole % 60 });
}

function factsOf(entry: Entry, protocol: Protocol): (string | false | undefined)[] {
  switch (entry.kind) {
    case 'each-situation':
      return [
        t('{count, plural, one {# situation} other {# situations}}', { count: protocol.situations.length }),
        entry.order === 'random' ? t('Random order') : t('Fixed order'),
        (entry.repeats ?? 1) > 1 && t('{repeats} rounds', { repeats: entry.repeats! }),
      ];
    case 'timed':
      return [
        entry.durationSec > 0 && lengthText(entry.durationSec),
        (entry.repeats ?? 1) > 1 && t('{repeats} times', { repeats: entry.repeats! }),
        entry.arithmetic && t('Arithmetic'),
        ...(entry.media ?? []).map(({ name }) => name),
        entry.showPrompt && t('Shows the prompt'),
        entry.condition && t('Condition: {condition}', { condition: t(term(entry.condition)) }),
      ];
    case 'exposure':
      return [
        t('From the participant’s own ladder'),
        entry.askEverySec > 0 && t('A rating every {length}', { length: lengthText(entry.askEverySec) }),
      ];
    case 'breathing':
      return [
        entry.durationSec > 0 && lengthText(entry.durationSec),
        entry.breathsPerMin === 'search'
          ? t('Search from 6.5 to 4.5')
          : entry.breathsPerMin > 0 &&
            t('{breathsPerMin} breaths a minute', { breathsPerMin: entry.breathsPerMin }),
      ];
    case 'questionnaire': {
      const scale = questionnairesOf(protocol).find(({ id }) => id === entry.questionnaire);
      return scale ? [questionnaireTitle(scale), respondentText(scale)] : [];
    }
    case 'free':
      return [entry.durationSec ? lengthText(entry.durationSec) : t('Until it is stopped')];
    case 'consent':
      return [t('The therapist records consent')];
    case 'demographics':
      return [t('Age, gender, education and income')];
    case 'ready':
      return [t('Waits for the therapist')];
    case 'situation-choice':
      return [t('The participant names the most distressing situations')];
    case 'disclosure':
      return [t('The participant learns that the comparison was fictitious')];
    case 'note':
      return [t('The therapist writes a note')];
  }
}

/** One line about a step. */
export function summaryOf(entry: Entry, protocol: Protocol): string {
  return factsOf(entry, protocol).filter(Boolean).join(' · ');
}
