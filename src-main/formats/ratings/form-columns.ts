// The columns of every form but the interviews and the situations' rating, which have columns of their own.
import type { StepOf } from '../../../src-shared/study/protocol/protocol.ts';
import {
  askedItems,
  bandOf,
  subscalesOf,
  totalOf,
  type Answers,
} from '../../../src-shared/study/questionnaires/answers.ts';
import { INTERVIEW, isInterviewForm, RATING } from '../../../src-shared/study/questionnaires/built-in.ts';
import { DEMOGRAPHICS } from '../../../src-shared/study/questionnaires/demographics.ts';
import {
  answerTypeOf,
  scoreRangeOf,
  type AnswerType,
} from '../../../src-shared/study/questionnaires/questionnaire.ts';
import {
  demographicsFormOf,
  demographicsOf,
  formsOf,
  trialFormsOf,
} from '../../../src-shared/study/session/forms.ts';
import { answersTo, type Session } from '../../../src-shared/study/session/session.ts';
import type { Trial } from '../../../src-shared/study/session/trials.ts';

interface FormColumn {
  name: string;
  description: string;
  valueOf(session: Session, trial?: Trial): number | string | null | undefined;
}

export interface FormTable {
  /** In lower case, digits and `_`, as are the names of its columns. No two are alike. */
  name: string;
  title: string;
  isByTrial: boolean;
  columns: FormColumn[];
}

export function snakeCase(text: string): string {
  return text.replace(/(?<=[a-z])(?=[A-Z])|[^A-Za-z\d]+/g, '_').toLowerCase();
}

/** A name that is taken gets a number. */
export function uniquelyNamed<T extends { name: string }>(
  items: readonly T[],
  reserved: readonly string[] = [],
): T[] {
  const taken = new Set(reserved);
  return items.map((item) => {
    let { name } = item;
    for (let count = 2; taken.has(name); count++) name = `${item.name}_${count}`;
    taken.add(name);
    return { ...item, name };
  });
}

function rangeText(answer: AnswerType): string {
  if (answer.type === 'choice') return `, one of ${answer.options.join(', ')}`;
  if (answer.type === 'number') return answer.unit ? `, in ${answer.unit}` : '';
  return answer.type === 'text' ? '' : `, from ${answer.min} to ${answer.max}`;
}

function questionnaireTable(step: StepOf<'questionnaire'>, sessions: ReadonlySet<Session>): FormTable {
  const { form, scale } = step;
  const isByTrial = step.trial !== null;
  const column = (
    name: string,
    description: string,
    valueIn: (answers: Answers) => ReturnType<FormColumn['valueOf']>,
  ): FormColumn => ({
    name: snakeCase(name),
    description,
    valueOf(session, trial) {
      const own = isByTrial ? trial : undefined;
      return sessions.has(session)
        ? valueIn(answersTo(session.responses, form, own?.trial, own?.attempt))
        : null;
    },
  });
  const scoreName = scale.scoring === 'mean' ? 'mean' : 'total';
  const bandIn = (answers: Answers): string | null => {
    const score = totalOf(scale, answers);
    return score === null ? null : bandOf(scale, score);
  };
  const columns = [
    scale.scoring !== 'none' &&
      column(scoreName, `The ${scoreName}, from ${scoreRangeOf(scale).join(' to ')}.`, (answers) =>
        totalOf(scale, answers),
      ),
    Boolean(scale.cutoffs?.length) && column('band', 'The band that the score lies in.', bandIn),
    ...subscalesOf(scale).map((name) =>
      column(`subscale_${name}`, `The ${scoreName} of the subscale ${name}.`, (answers) =>
        totalOf(scale, answers, name),
      ),
    ),
    ...scale.items.map((item) =>
      column(
        `item_${item.id}`,
        `${item.title}: as answered${rangeText(answerTypeOf(scale, item))}.${item.reversed ? ' It is scored from the other end.' : ''}`,
        (answers) => (askedItems(scale, answers).includes(item) ? answers[item.id] : null),
      ),
    ),
  ];
  return {
    name: snakeCase(form),
    title: scale.title,
    isByTrial,
    columns: uniquelyNamed(columns.filter((one) => one !== false)),
  };
}

const DEMOGRAPHICS_TABLE: FormTable = {
  name: 'demographics',
  title: 'Demographics',
  isByTrial: false,
  columns: DEMOGRAPHICS.map(({ id, title }) => ({
    name: id,
    description: `${title}, as the participant gave it.`,
    valueOf: (session) => demographicsOf(session).find((one) => one.id === id)?.value,
  })),
};

/** Two versions of one form get a table each, as their scores cannot be compared. */
export function formTables(sessions: readonly Session[]): FormTable[] {
  const uses = sessions.flatMap((session) =>
    [...formsOf(session), ...trialFormsOf(session)]
      .filter(({ form, trial }) => !(trial === null ? isInterviewForm(form) : form === RATING.form))
      .map((step) => ({ session, step })),
  );
  const versions = Map.groupBy(uses, ({ step }) => JSON.stringify([step.form, step.trial, step.scale]));
  return uniquelyNamed(
    [
      ...(sessions.some(demographicsFormOf) ? [DEMOGRAPHICS_TABLE] : []),
      ...[...versions.values()].map((same) =>
        questionnaireTable(same[0].step, new Set(same.map(({ session }) => session))),
      ),
    ],
    [INTERVIEW.scale.id, RATING.scale.id],
  );
}
