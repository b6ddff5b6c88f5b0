import type { Cell } from '../../src-shared/csv.ts';
import { badSecIn } from '../../src-shared/pipeline/reviewed.ts';
import {
  type HamaBands,
  LEVEL_SCHEMES,
  RULES,
  sessionLevel,
  trialLevel,
} from '../../src-shared/study/labels.ts';
import { QUESTIONNAIRES } from '../../src-shared/study/questionnaire.ts';
import { answersTo, type Session } from '../../src-shared/study/session.ts';
import { conditionOf, hamaTotalOf, type Trial, trialsOf } from '../../src-shared/study/trials.ts';

type Column = [name: string, cell: (session: Session, trial?: Trial) => Cell | undefined];

const HAMA_FORMS = [
  ['hama_before', 'hamaBefore'],
  ['hama_after', 'hamaAfter'],
] as const;

const IDENTITY: Column[] = [
  ['participant', ({ participant }) => participant],
  ['session', ({ id }) => id],
  ['data_kind', ({ dataKind }) => dataKind],
];

function labelColumns(bands: HamaBands): Column[] {
  return LEVEL_SCHEMES.map((scheme) => {
    const rule = RULES[scheme];
    return [
      `label_${scheme.replace('-', '_')}`,
      (session, trial) =>
        rule.unit === 'session'
          ? sessionLevel(session, rule.form, bands)
          : trial && trialLevel(session, trial, scheme, bands),
    ];
  });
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

/** A row per situation, with the attempt that counts. A session without situations has one row. */
export function ratingRows(sessions: readonly Session[], bands: HamaBands): Cell[][] {
  const columns: Column[] = [
    ...IDENTITY,
    ['started_at', ({ startedAt }) => startedAt],
    ['status', ({ status }) => status],
    ['trial', (_, trial) => trial?.trial],
    ['situation', (_, trial) => trial?.title],
    ['attempt', (_, trial) => trial?.attempt],
    ['valence', (_, trial) => trial?.rating?.valence],
    ['arousal', (_, trial) => trial?.rating?.arousal],
    [
      'most_distressing',
      (session, trial) => (trial && wasChosenFrom(session) ? Number(trial.mostDistressing) : null),
    ],
    ...HAMA_FORMS.map(([name, form]): Column => [name, (session) => hamaTotalOf(session, form)]),
    ...labelColumns(bands),
    ['label_condition', conditionOf],
    ...HAMA_FORMS.flatMap(([name, form]) =>
      QUESTIONNAIRES.hama.items.map(({ id }): Column => [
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
      (session, trial) =>
        badSecIn(session, trial?.phases ?? [{ startSample: 0, sampleCount: session.sampleCount }]),
    ],
  ];
  const rows = sessions.flatMap((session) => {
    const trials = trialsOf(session);
    return (trials.length > 0 ? trials : [undefined]).map((trial) =>
      columns.map(([, cell]) => cell(session, trial) ?? null),
    );
  });
  return [columns.map(([name]) => name), ...rows];
}

/** Where nobody was asked, no situation is known not to be the most distressing. */
function wasChosenFrom({ responses }: Session): boolean {
  return responses.some(({ form, value }) => form === 'mostDistressing' && typeof value === 'number');
}

function notesOf({ responses }: Session): string | null {
  const notes = responses.filter(({ form, value }) => typeof value === 'string' && form !== 'condition');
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
