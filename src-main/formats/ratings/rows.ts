import { badSecIn } from '../../../src-shared/analysis/extraction/reviewed.ts';
import type { Cell } from '../../../src-shared/csv.ts';
import { INTERVIEW, RATING } from '../../../src-shared/study/questionnaires/built-in.ts';
import { disclosureOf } from '../../../src-shared/study/run/arithmetic/performance.ts';
import { problemsOf, type ProblemResult } from '../../../src-shared/study/run/arithmetic/results.ts';
import {
  demographicsFormOf,
  formsOf,
  interviewTotal,
  trialFormsOf,
} from '../../../src-shared/study/session/forms.ts';
import { answersTo, type Session } from '../../../src-shared/study/session/session.ts';
import {
  conditionOf,
  trialsOf,
  wasChosenFrom,
  type Trial,
} from '../../../src-shared/study/session/trials.ts';
import { levelAt, type Bands } from '../../../src-shared/study/variables/labels.ts';
import { LEVEL_TARGETS } from '../../../src-shared/study/variables/targets.ts';
import { formTables, snakeCase, uniquelyNamed } from './form-columns.ts';

type Column = [
  name: string,
  cell: (session: Session, trial?: Trial, problem?: ProblemResult) => Cell | undefined,
];

const INTERVIEWS = INTERVIEW.forms.map(({ form }) => [snakeCase(form), form]);

const IDENTITY: Column[] = [
  ['participant', ({ participant }) => participant],
  ['session', ({ id }) => id],
  ['data_kind', ({ dataKind }) => dataKind],
];

const PROBLEM_COLUMNS: Column[] = [
  ['disclosure', disclosureOf],
  ['problem_onset_s', ({ sampleRateHz }, _, problem) => problem && problem.startSample / sampleRateHz],
  ...(['mode', 'level', 'text', 'answer', 'given', 'outcome'] as const).map((key): Column => [
    `problem_${key}`,
    (_session, _trial, problem) => problem?.[key],
  ]),
  [
    'problem_response_s',
    ({ sampleRateHz }, _, problem) =>
      problem && problem.given !== null ? problem.sampleCount / sampleRateHz : null,
  ],
  ['problem_limit_s', (_session, _trial, problem) => problem?.limitSec],
];

function labelColumns(bands: Bands): Column[] {
  return LEVEL_TARGETS.map((target) => [
    `label_${snakeCase(target.id)}`,
    (session, trial) => levelAt({ session, trial }, target, bands),
  ]);
}

export function reviewCells({
  review,
}: Session): Record<'review_state' | 'overridden_labels' | 'review_note', string | null> {
  const overrides = Object.entries(review.overrides).map(([target, level]) => `${target}: ${level}`);
  return {
    review_state: review.state,
    overridden_labels: overrides.join(', ') || null,
    review_note: review.note || null,
  };
}

/** A row per situation, with the attempt that counts, and one per problem. A session with neither has one row. */
export function ratingRows(sessions: readonly Session[], bands: Bands): Cell[][] {
  const fixed: Column[] = [
    ...IDENTITY,
    ['started_at', ({ startedAt }) => startedAt],
    ['status', ({ status }) => status],
    ['trial', (_, trial) => trial?.trial],
    ['situation', (_, trial) => trial?.title],
    ['attempt', (_, trial) => trial?.attempt],
    ...RATING.scale.items.map(({ id }): Column => [id, (_, trial) => trial?.rating?.[id]]),
    [
      'most_distressing',
      (session, trial) => (trial && wasChosenFrom(session) ? Number(trial.mostDistressing) : null),
    ],
    ...INTERVIEWS.map(([name, form]): Column => [name, (session) => interviewTotal(session, form)]),
    ...labelColumns(bands),
    ['label_condition', conditionOf],
    ...INTERVIEWS.flatMap(([name, form]) =>
      INTERVIEW.scale.items.map(({ id }): Column => [
        `${name}_${id.replaceAll('-', '_')}`,
        ({ responses }) => answersTo(responses, form)[id],
      ]),
    ),
    ['notes', notesOf],
    ...(['review_state', 'overridden_labels', 'review_note'] as const).map((name): Column => [
      name,
      (session) => reviewCells(session)[name],
    ]),
    ['bad_channels', ({ review }) => review.badChannels.join(', ') || null],
    [
      'bad_s',
      (session, trial, problem) =>
        badSecIn(session, trial?.phases ?? [problem ?? { startSample: 0, sampleCount: session.sampleCount }]),
    ],
    ...(sessions.some((session) => problemsOf(session).length > 0) ? PROBLEM_COLUMNS : []),
  ];
  const forms = uniquelyNamed(
    formTables(sessions).flatMap((table) =>
      table.columns.map((column) => ({ ...column, name: `${table.name}_${column.name}` })),
    ),
    fixed.map(([name]) => name),
  );
  const columns = [
    ...fixed,
    ...forms.map((column): Column => [column.name, (session, trial) => column.valueOf(session, trial)]),
  ];
  const rows = sessions.flatMap((session) => {
    const row = (trial?: Trial, problem?: ProblemResult): Cell[] =>
      columns.map(([, cell]) => cell(session, trial, problem) ?? null);
    const own = [
      ...trialsOf(session).map((trial) => row(trial)),
      ...problemsOf(session).map((problem) => row(undefined, problem)),
    ];
    return own.length > 0 ? own : [row()];
  });
  return [columns.map(([name]) => name), ...rows];
}

function notesOf(session: Session): string | null {
  const others = [
    'condition',
    demographicsFormOf(session),
    ...[...formsOf(session), ...trialFormsOf(session)].map(({ form }) => form),
  ];
  const notes = session.responses.filter(
    ({ form, value }) => typeof value === 'string' && !others.includes(form),
  );
  return notes.map(({ form, value }) => `${form}: ${value}`).join(' | ') || null;
}

/** A row per answer, those of earlier attempts included. */
export function answerRows(sessions: readonly Session[]): Cell[][] {
  return [
    [...IDENTITY.map(([name]) => name), 'form', 'trial', 'attempt', 'item', 'value', 'carried', 'time_s'],
    ...sessions.flatMap((session) =>
      session.responses.map(({ form, trial, attempt, item, value, carried, sample }) => [
        ...IDENTITY.map(([, cell]) => cell(session) ?? null),
        form,
        trial,
        attempt,
        item,
        value,
        Number(carried),
        sample === null ? null : sample / session.sampleRateHz,
      ]),
    ),
  ];
}
