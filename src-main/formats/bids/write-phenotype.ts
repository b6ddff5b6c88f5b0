import { range } from '../../../src-shared/numbers.ts';
import { situationsOf } from '../../../src-shared/study/protocol/protocol.ts';
import { INTERVIEW, RATING } from '../../../src-shared/study/questionnaires/built-in.ts';
import { interviewTotal } from '../../../src-shared/study/session/forms.ts';
import { answersTo, type Session } from '../../../src-shared/study/session/session.ts';
import { trialsOf } from '../../../src-shared/study/session/trials.ts';
import { formTables, type FormTable } from '../ratings/form-columns.ts';
import type { DescribedTable } from './tsv.ts';

interface Column {
  name: string;
  description: DescribedTable['descriptions'][string];
  valueOf(session: Session): number | string | null | undefined;
}

function interviewColumns(): Column[] {
  const { items, anchors = [], min, max } = INTERVIEW.scale;
  const Levels = Object.fromEntries(anchors.map((anchor, index) => [min + index, anchor]));
  return INTERVIEW.forms.flatMap(({ place: when, form }): Column[] => [
    {
      name: `${when}_total`,
      description: { Description: `Total ${when} the situations, from 0 to ${max * items.length}.` },
      valueOf: (session) => interviewTotal(session, form),
    },
    ...items.map(({ id, title, hint }): Column => ({
      name: `${when}_${id.replaceAll('-', '_')}`,
      description: { Description: `${title}, ${when} the situations. ${hint}.`, Levels },
      valueOf: ({ responses }) => answersTo(responses, form)[id],
    })),
  ]);
}

function ratingColumns(situationCount: number): Column[] {
  const { items, min, max } = RATING.scale;
  return range(situationCount).flatMap((index) =>
    items.map(({ id, title, hint, ends }): Column => ({
      name: `situation${index + 1}_${id}`,
      description: {
        Description: `${title} in situation ${index + 1}. ${hint} From ${min} (${ends?.[0]}) to ${max} (${ends?.[1]}).`,
      },
      valueOf(session) {
        const trial = trialsOf(session).find((candidate) => candidate.trial === index + 1);
        return trial && answersTo(session.responses, RATING.form, trial.trial, trial.attempt)[id];
      },
    })),
  );
}

function columnsOf({ isByTrial, columns }: FormTable, situationCount: number): Column[] {
  return (isByTrial ? range(situationCount).map((index) => index + 1) : [null]).flatMap((trial) =>
    columns.map((column) => ({
      name: trial === null ? column.name : `situation${trial}_${column.name}`,
      description: { Description: column.description },
      valueOf: (session) =>
        column.valueOf(
          session,
          trialsOf(session).find((one) => one.trial === trial),
        ),
    })),
  );
}

/** The questionnaires that were answered. BIDS allows a participant one row, so each must come once. */
export function phenotypeTables(
  visits: readonly { subject: string; session: Session }[],
): (DescribedTable & { id: string; title: string })[] {
  const situationCount = Math.max(...visits.map(({ session }) => situationsOf(session.protocol).length));
  return [
    { ...INTERVIEW.scale, columns: interviewColumns() },
    { ...RATING.scale, columns: ratingColumns(situationCount) },
    ...formTables(visits.map(({ session }) => session)).map((table) => ({
      id: table.name,
      title: table.title,
      columns: columnsOf(table, situationCount),
    })),
  ]
    .map(({ id, title, columns }) => ({
      id,
      title,
      descriptions: {
        participant_id: { Description: 'The participant, as in participants.tsv.' },
        ...Object.fromEntries(columns.map(({ name, description }) => [name, description])),
      },
      rows: visits.flatMap(({ subject, session }) => {
        const answers = columns.map((column) => [column.name, column.valueOf(session) ?? null] as const);
        return answers.every(([, value]) => value === null)
          ? []
          : { participant_id: subject, ...Object.fromEntries(answers) };
      }),
    }))
    .filter(({ rows }) => rows.length > 0);
}
