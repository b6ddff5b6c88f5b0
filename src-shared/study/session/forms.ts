// What a session's forms hold, whatever its protocol.
import { stepsOf, type StepOf } from '../protocol/protocol.ts';
import { totalOf } from '../questionnaires/answers.ts';
import { INTERVIEW, isInterviewForm, RATING } from '../questionnaires/built-in.ts';
import { DEMOGRAPHICS } from '../questionnaires/demographics.ts';
import { answersTo, type Session } from './session.ts';
import { trialsOf } from './trials.ts';

/** The questionnaires that are given outside the situations. */
export function formsOf({ protocol }: Pick<Session, 'protocol'>): StepOf<'questionnaire'>[] {
  return stepsOf(protocol).flatMap((step) =>
    step.kind === 'questionnaire' && step.trial === null ? step : [],
  );
}

/** The questionnaires that are given in each situation, as the first has them. */
export function trialFormsOf({ protocol }: Pick<Session, 'protocol'>): StepOf<'questionnaire'>[] {
  return stepsOf(protocol).flatMap((step) => (step.kind === 'questionnaire' && step.trial === 1 ? step : []));
}

/** Within a situation, of the attempt that counts. */
export function scoreOf(
  session: Session,
  { form, trial, scale }: StepOf<'questionnaire'>,
  subscale?: string,
): number | null {
  const attempt = trial === null ? 1 : trialsOf(session).find((one) => one.trial === trial)?.attempt;
  return totalOf(scale, answersTo(session.responses, form, trial, attempt), subscale);
}

export function demographicsFormOf({ protocol }: Pick<Session, 'protocol'>): string | undefined {
  return stepsOf(protocol).find((step) => step.kind === 'demographics')?.form;
}

/** Those that were given. */
export function demographicsOf(session: Session): { id: string; title: string; value: number | string }[] {
  const form = demographicsFormOf(session);
  const answers = form ? answersTo(session.responses, form) : {};
  return DEMOGRAPHICS.flatMap(({ id, title }) => {
    const value = answers[id];
    return value === undefined ? [] : { id, title, value };
  });
}

export function hasInterview(session: Pick<Session, 'protocol'>): boolean {
  return formsOf(session).some(({ form }) => isInterviewForm(form));
}

export function hasRating(session: Pick<Session, 'protocol'>): boolean {
  return trialFormsOf(session).some(({ form }) => form === RATING.form);
}

export function interviewTotal({ responses }: Pick<Session, 'responses'>, form: string): number | null {
  return totalOf(INTERVIEW.scale, answersTo(responses, form));
}
