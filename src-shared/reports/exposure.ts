// Exposures for a reader: in a session's summary, on the client's page, and in the course's two PDFs.
import { joined, say, styled, term, type Words } from '../messages/message.ts';
import { range, roundStep, tidy } from '../numbers.ts';
import {
  attemptsAt,
  attemptsIn,
  type Attempt,
  type ExposureCourse,
} from '../study/progress/exposure-course.ts';
import { isExposure, stepsOf } from '../study/protocol/protocol.ts';
import { OFF_LADDER } from '../study/protocol/rung.ts';
import { CAME_TRUE, exposuresOf, notesOf } from '../study/session/exposures.ts';
import type { Session } from '../study/session/session.ts';
import { clockTime, percent, shortened } from '../text.ts';
import { visitsOf } from './course.ts';
import type { Axis, Cell, Section, SectionOf, Summary } from './sections.ts';

const DISTRESS: Axis = {
  title: say`Distress`,
  min: 0,
  max: 100,
  ticks: range(5).map((at) => ({ at: 25 * at, text: String(25 * at) })),
};
/** A chart can tell this many lines apart. */
const MAX_CURVE_COUNT = 4;
const MAX_CELL_LENGTH = 160;

const figure = (value: number | null): Cell => value?.toString() ?? null;
const numbers = (...titles: Words[]): SectionOf<'table'>['columns'] =>
  titles.map((title) => ({ title, isNumber: true }));
const rowsOf = (rows: Cell[][]): SectionOf<'table'>['rows'] => rows.map((cells) => ({ cells }));
const titleOf = ({ title }: Attempt): Words => title ?? say`Unnamed situation`;
const brief = (text: string): Cell => shortened(text, MAX_CELL_LENGTH) || null;

function axisOver(title: Words, min: number, max: number, step: number): Axis {
  const first = Math.ceil(min / step) * step;
  const ticks = range(Math.floor((max - first) / step + 1e-9) + 1).map((at) => tidy(first + at * step));
  return { title, min, max, ticks: ticks.map((at) => ({ at, text: String(at) })) };
}

/** Of one rung: its first attempt and its last three, laid over each other. */
export function curvesOf(attempts: readonly Attempt[]): SectionOf<'series'>[] {
  const rated = attempts.filter(({ ratings }) => ratings.length > 0);
  if (rated.length === 0) return [];
  const shown = [rated[0], ...rated.slice(1).slice(1 - MAX_CURVE_COUNT)];
  const longestMin = Math.max(1, Math.ceil(Math.max(...shown.map(({ durationSec }) => durationSec)) / 60));
  return [
    {
      kind: 'series',
      title: titleOf(rated[0]),
      isNarrow: true,
      x: axisOver(say`Minutes`, 0, longestMin, roundStep(longestMin / 6)),
      y: DISTRESS,
      hasMarks: true,
      lines: shown.map((one) => ({
        title: say`Attempt ${attempts.indexOf(one) + 1}, visit ${one.visitNumber}`,
        points: one.ratings.map(({ onsetSec, value }) => [onsetSec / 60, value]),
      })),
    },
  ];
}

export function progressChart({ attempts }: ExposureCourse): SectionOf<'series'>[] {
  if (attempts.length < 2) return [];
  const line = (title: Words, key: 'expected' | 'peak' | 'end'): SectionOf<'series'>['lines'][number] => ({
    title,
    points: attempts.flatMap(({ [key]: value }, at): [number, number][] =>
      value === null ? [] : [[at + 1, value]],
    ),
  });
  return [
    {
      kind: 'series',
      title: say`Distress in each exposure`,
      isNarrow: true,
      x: axisOver(say`Exposure`, 0.5, attempts.length + 0.5, Math.ceil(attempts.length / 12)),
      y: DISTRESS,
      hasMarks: true,
      lines: [line(say`Expected`, 'expected'), line(say`At the end`, 'end'), line(say`Highest`, 'peak')],
    },
  ];
}

export function attemptsTable(attempts: readonly Attempt[], marked?: Session): SectionOf<'table'>[] {
  if (attempts.length === 0) return [];
  return [
    {
      kind: 'table',
      title: say`Exposures`,
      isHistory: true,
      columns: [
        { title: say`Visit` },
        { title: say`Situation` },
        ...numbers(say`Length`, say`Expected`, say`Highest`, say`At the end`, say`Unanswered`),
      ],
      rows: attempts.map((one) => ({
        cells: [
          joined(
            [String(one.visitNumber), one.session.startedAt && styled('date', one.session.startedAt)],
            ' · ',
          ),
          titleOf(one),
          clockTime(one.durationSec),
          ...[one.expected, one.peak, one.end, one.unansweredSec.length].map(figure),
        ],
        isStrong: one.session === marked,
      })),
      notes: [
        say`Distress is rated from 0 to 100. Lengths leave out pauses. “At the end” is the last rating that was given.`,
      ],
    },
  ];
}

export function expectationsTable(attempts: readonly Attempt[]): SectionOf<'table'>[] {
  const told = attempts.filter(
    (one) => one.expectation || one.outcome || one.learned || (one.likelihood ?? one.cameTrue) !== null,
  );
  if (told.length === 0) return [];
  return [
    {
      kind: 'table',
      title: say`Expectation and outcome`,
      isHistory: true,
      columns: [
        { title: say`Visit` },
        { title: say`What they feared` },
        ...numbers(say`Likelihood`),
        { title: say`Came true` },
        { title: say`What happened` },
        { title: say`What they learned` },
      ],
      rows: rowsOf(
        told.map((one) => [
          String(one.visitNumber),
          brief(one.expectation),
          one.likelihood === null ? null : percent(one.likelihood / 100, 0),
          one.cameTrue === null ? null : CAME_TRUE[one.cameTrue],
          brief(one.outcome),
          brief(one.learned),
        ]),
      ),
    },
  ];
}

export function practiceTable({ practice }: ExposureCourse): SectionOf<'table'>[] {
  if (practice.length === 0) return [];
  return [
    {
      kind: 'table',
      title: say`Practice at home`,
      isHistory: true,
      columns: [
        { title: say`Date` },
        { title: say`Situation` },
        ...numbers(say`Expected`, say`Highest`, say`At the end`),
      ],
      rows: rowsOf(
        practice.map(({ day, title, expected, peak, end }) => [
          styled('date', day),
          title,
          ...[expected, peak, end].map(figure),
        ]),
      ),
    },
  ];
}

function ladderTable(course: ExposureCourse, title: Words): SectionOf<'table'>[] {
  if (course.ladder.length === 0) return [];
  return [
    {
      kind: 'table',
      title,
      isHistory: true,
      columns: [
        { title: say`Situation` },
        ...numbers(
          say`Expected`,
          say`Times faced`,
          say`Highest, the first time`,
          say`Highest, the last time`,
        ),
      ],
      rows: rowsOf(
        course.ladder.toReversed().map((rung) => {
          const own = attemptsAt(course, rung);
          return [
            rung.title,
            ...[
              rung.expected,
              own.length,
              own.at(0)?.peak ?? null,
              own.length > 1 ? own.at(-1)!.peak : null,
            ].map(figure),
          ];
        }),
      ),
    },
  ];
}

const byRung = (attempts: readonly Attempt[]): Attempt[][] => [
  ...Map.groupBy(attempts, ({ rungId, title }, at) =>
    rungId && rungId !== OFF_LADDER ? rungId : (title ?? at),
  ).values(),
];

/** For a session's summary: its exposures, after those of the visits before it. */
export function exposureSections(session: Session, sessions: readonly Session[]): Section[] {
  if (exposuresOf(session).length === 0) return [];
  const visits = visitsOf(session, sessions).filter(({ protocol }) => stepsOf(protocol).some(isExposure));
  const attempts = attemptsIn(visits.slice(0, visits.indexOf(session) + 1), []);
  return [
    ...attemptsTable(attempts, session),
    ...byRung(attempts)
      .flatMap((own) => (own.at(-1)!.session === session ? curvesOf(own) : []))
      .slice(-MAX_CURVE_COUNT),
    ...expectationsTable(attempts.filter((one) => one.session === session)),
  ];
}

function documentOf(
  { code, visits, dataKind }: ExposureCourse,
  heading: Words,
  sections: Section[],
): Summary {
  return {
    participant: code,
    sessionId: visits.at(-1)?.id ?? 0,
    heading,
    dataKind,
    cautions:
      dataKind === 'simulated' ? [say`This course is simulated. It says nothing about a real person.`] : [],
    sections,
  };
}

/** `charts` are of their questionnaires. */
export function courseSummary(course: ExposureCourse, charts: readonly SectionOf<'series'>[]): Summary {
  const { attempts, visits } = course;
  return documentOf(course, say`Course of exposure · summary for the clinician`, [
    ...ladderTable(course, say`Ladder`),
    ...progressChart(course),
    ...charts.slice(0, 3),
    ...byRung(attempts).slice(-MAX_CURVE_COUNT).flatMap(curvesOf),
    ...attemptsTable(attempts),
    ...expectationsTable(attempts),
    ...practiceTable(course),
    ...visits
      .slice(-1)
      .flatMap(notesOf)
      .map(({ step, text }): Section => ({ kind: 'text', title: term(step.title), text, isOwnWords: true })),
  ]);
}

const SHEET_LINE_COUNT = 7;

/** In plain words, and without the therapist's own notes. */
export function handoutOf(course: ExposureCourse): Summary {
  const last = course.visits.at(-1);
  const written = (title: Words, texts: string[]): Section[] =>
    texts.length > 0 ? [{ kind: 'text', title, text: texts.join('\n'), isOwnWords: true }] : [];
  const sheet: Section = {
    kind: 'table',
    title: say`Your practice sheet`,
    isForWriting: true,
    columns: [say`Date`, say`What I did, and where`, say`Expected`, say`Highest`, say`At the end`].map(
      (title) => ({ title }),
    ),
    rows: rowsOf(range(SHEET_LINE_COUNT).map(() => [24, 80, 1, 1, 1].map((width) => '\u00a0'.repeat(width)))),
    notes: [
      say`Rate your distress from 0 (completely calm) to 100 (the worst you can imagine). Please bring this sheet next time.`,
    ],
  };
  return {
    ...documentOf(course, say`Your progress and your practice`, [
      ...ladderTable(course, say`Your ladder`),
      ...progressChart(course),
      ...curvesOf(byRung(course.attempts).find((own) => own.includes(course.attempts.at(-1)!)) ?? []),
      ...written(
        say`What you learned last time`,
        course.attempts.flatMap((one) => (one.session === last && one.learned) || []),
      ),
      ...written(
        say`Until next time`,
        (last ? notesOf(last) : []).flatMap(({ step, text }) => (step.isHomework ? text : [])),
      ),
      sheet,
    ]),
    isOnePage: true,
  };
}
