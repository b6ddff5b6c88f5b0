import type { Protocol } from '../../../src-shared/study/protocol.ts';
import type { ArithmeticTask } from '../../../src-shared/study/protocol-schema.ts';
import { type Questionnaire, QUESTIONNAIRES } from '../../../src-shared/study/questionnaire.ts';
import { countOf } from '../../../src-shared/text.ts';

export type Entry = Protocol['steps'][number];

export function questionnairesOf({ questionnaires = [] }: Protocol): Questionnaire[] {
  return [...Object.values(QUESTIONNAIRES), ...questionnaires];
}

export function titleOf(entry: Entry): string {
  return entry.kind === 'each-situation' ? 'For each situation' : entry.title.trim() || 'Untitled step';
}

export function questionnaireTitle({ title }: Questionnaire): string {
  return title.trim() || 'Untitled questionnaire';
}

export function taskTitle(task: ArithmeticTask): string {
  if (task.mode === 'practice') return 'Practice';
  return task.mode === 'control' ? `Control, level ${task.level}` : `Stress, level ${task.level}`;
}

export function respondentText({ respondent }: Questionnaire): string {
  return respondent === 'participant' ? 'The participant answers' : 'The therapist rates';
}

export function lengthText(durationSec: number): string {
  if (durationSec < 120) return `${Number(durationSec.toFixed(3))} s`;
  const whole = Math.round(durationSec);
  const minutes = Math.floor(whole / 60);
  return whole % 60 === 0 ? `${minutes} min` : `${minutes} min ${whole % 60} s`;
}

function factsOf(entry: Entry, protocol: Protocol): (string | false | undefined)[] {
  switch (entry.kind) {
    case 'each-situation':
      return [
        countOf(protocol.situations.length, 'situation'),
        entry.order === 'random' ? 'Random order' : 'Fixed order',
        (entry.repeats ?? 1) > 1 && `${entry.repeats} rounds`,
      ];
    case 'timed':
      return [
        entry.durationSec > 0 && lengthText(entry.durationSec),
        (entry.repeats ?? 1) > 1 && `${entry.repeats} times`,
        entry.arithmetic && 'Arithmetic',
        entry.showPrompt && 'Shows the prompt',
        entry.condition && `Condition: ${entry.condition}`,
      ];
    case 'questionnaire': {
      const scale = questionnairesOf(protocol).find(({ id }) => id === entry.questionnaire);
      return scale ? [questionnaireTitle(scale), respondentText(scale)] : [];
    }
    case 'free':
      return [entry.durationSec ? lengthText(entry.durationSec) : 'Until it is stopped'];
    case 'consent':
      return ['The therapist records consent'];
    case 'demographics':
      return ['Age, gender, education and income'];
    case 'ready':
      return ['Waits for the therapist'];
    case 'situation-choice':
      return ['The participant names the most distressing situations'];
    case 'disclosure':
      return ['The participant learns that the comparison was fictitious'];
    case 'note':
      return ['The therapist writes a note'];
  }
}

/** One line about a step. */
export function summaryOf(entry: Entry, protocol: Protocol): string {
  return factsOf(entry, protocol).filter(Boolean).join(' · ');
}
