// A returning participant's answers, visit by visit.
import { say, styled, term, type Words } from '../messages/message.ts';
import { range } from '../numbers.ts';
import { extremesOf } from '../signal/statistics.ts';
import { sameName } from '../study/plan/plan.ts';
import { RATING } from '../study/questionnaires/built-in.ts';
import type { Questionnaire } from '../study/questionnaires/questionnaire.ts';
import { formsOf, trialFormsOf } from '../study/session/forms.ts';
import { dataKindsIn, distinctVisits, inTimeOrder, visitOf, type Session } from '../study/session/session.ts';
import { tookPlace } from '../study/session/trials.ts';
import { visitNamesIn, type Whose } from '../study/variables/entered.ts';
import { countedVisits, type Bands } from '../study/variables/labels.ts';
import { scoreKeyOf, scoringOf } from '../study/variables/readings.ts';
import { visitsWithValues } from '../study/variables/roster.ts';
import { Study } from '../study/variables/study.ts';
import { valueWords, type Variable } from '../study/variables/variable.ts';
import type { Section, SectionOf } from './sections.ts';

const MAX_TICKS = 10;
/** More visits leave no room for their names. */
const MAX_NAMED_COUNT = 4;
/** More columns do not fit half a page. */
const MAX_NARROW_COUNT = 4;

/** By date, undated ones first. `session` is always among them, and stands for its own visit. */
export function visitsOf(session: Session, sessions: readonly Session[]): Session[] {
  const others = sessions.filter(
    (other) =>
      visitOf(other) !== visitOf(session) &&
      other.participant === session.participant &&
      other.dataKind === session.dataKind &&
      other.status !== 'recording' &&
      other.review.state !== 'excluded' &&
      tookPlace(other),
  );
  return [session, ...distinctVisits(others)].sort(inTimeOrder);
}

export interface Course {
  variable: Variable;
  title: Words;
  /** By visit. Of a variable within the situations, their mean. */
  values: (number | null)[];
  /** For the scores that share a questionnaire, and so a chart. */
  scale?: Questionnaire;
}

/** Every number that was asked at any of the visits, those of the visit as a whole first. */
function coursesOf(visits: readonly Session[], bands: Bands): Course[] {
  const study = new Study(visits, bands);
  const steps = visits.flatMap((visit) => [...formsOf(visit), ...trialFormsOf(visit)]);
  return study.variables
    .filter(
      ({ type, scope, isDetail }) =>
        type === 'number' && !isDetail && (scope === 'session' || scope === 'trial'),
    )
    .sort((a, b) => Number(a.scope === 'trial') - Number(b.scope === 'trial'))
    .map((variable) => {
      const step = steps.find((one) => scoreKeyOf(one) === variable.key);
      const own = step ? term(step.title) : variable.title;
      const isRating = RATING.scale.items.some(({ id }) => id === variable.id);
      return {
        variable,
        title:
          variable.scope === 'session'
            ? own
            : isRating
              ? say`Mean ${styled('lower', own)}`
              : say`${own} (mean)`,
        values: visits.map((session) => study.valueAt(variable, { session }) as number | null),
        scale: step?.scale,
      };
    });
}

/** Null unless one of them has two values. They must share a range. */
function courseChart(
  title: Words,
  yTitle: Words,
  courses: readonly Course[],
  names: readonly (string | undefined)[],
): SectionOf<'series'> | null {
  const lines = courses.map(({ title, values }) => ({
    title,
    points: values.flatMap((value, index): [number, number][] =>
      value === null ? [] : [[index + 1, value]],
    ),
  }));
  if (lines.every(({ points }) => points.length < 2)) return null;
  const [{ variable, values }] = courses;
  const seen = extremesOf(lines.flatMap(({ points }) => points.map(([, value]) => value)));
  const [min, max] = variable.range ?? [Math.floor(seen.min), Math.floor(seen.max) + 1];
  // A total is a whole number, so its ticks are too.
  const step = variable.decimals ? (max - min) / 4 : Math.ceil((max - min) / 4);
  const every = Math.ceil(values.length / MAX_TICKS);
  const tick = (at: number): { at: number; text: string } => ({ at, text: String(Number(at.toFixed(2))) });
  return {
    kind: 'series',
    title: say`${title} by visit`,
    isNarrow: true,
    x: {
      title: say`Visit`,
      min: 0.5,
      max: values.length + 0.5,
      ticks: range(Math.ceil(values.length / every)).map((index) => ({
        at: 1 + index * every,
        text: (values.length <= MAX_NAMED_COUNT && names[index]?.slice(0, 14)) || String(1 + index * every),
      })),
    },
    y: {
      title: yTitle,
      min,
      max,
      ticks: range(Math.floor((max - min) / step) + 1).map((index) => tick(min + index * step)),
    },
    hasMarks: true,
    lines,
  };
}

/** One for each version of a questionnaire that has a score. */
function scoreCharts(
  courses: readonly Course[],
  names: readonly (string | undefined)[],
): SectionOf<'series'>[] {
  const scores = courses.filter(({ scale }) => scale);
  return [...Map.groupBy(scores, ({ scale }) => scoringOf(scale!)).values()].flatMap((own) => {
    const { title, scoring } = own[0].scale!;
    return courseChart(term(title), scoring === 'mean' ? say`Mean` : say`Total`, own, names) ?? [];
  });
}

export function courseSections(session: Session, sessions: readonly Session[], bands: Bands): Section[] {
  const visits = tookPlace(session) ? visitsOf(session, sessions) : [];
  const courses = visits.length < 2 ? [] : coursesOf(visits, bands);
  if (courses.length === 0) return [];
  const plots = scoreCharts(
    courses,
    visits.map(({ visitName }) => visitName),
  );
  return [
    {
      kind: 'table',
      title: say`Course over visits`,
      isNarrow: plots.length > 0 && courses.length <= MAX_NARROW_COUNT,
      isHistory: true,
      columns: [
        { title: say`Visit` },
        { title: say`Date` },
        ...courses.map(({ title }) => ({ title, isNumber: true })),
      ],
      rows: visits.map((visit, index) => ({
        cells: [
          visit.visitName ?? String(index + 1),
          visit.startedAt ? styled('date', visit.startedAt) : say`Undated`,
          ...courses.map(({ variable, values: { [index]: value } }) =>
            value === null
              ? null
              : valueWords(
                  variable.scope === 'trial' ? { ...variable, decimals: variable.decimals || 1 } : variable,
                  value,
                ),
          ),
        ],
        isStrong: visit === session,
      })),
      notes: [
        say`This is visit ${visits.indexOf(session) + 1} of ${visits.length}.`,
        say`Other sessions that were excluded do not count.`,
      ],
    },
    ...plots,
  ];
}

/** A chart of every number that a person has at two visits or more, whether it was asked in a session or entered. */
export function personCharts(
  { roster, bands }: Study,
  code: string,
  sessions: readonly Session[],
): SectionOf<'series'>[] {
  const counted = countedVisits(sessions).filter(({ status }) => status !== 'recording');
  const recorded = counted.filter(({ dataKind }) => dataKind === dataKindsIn(counted)[0]).sort(inTimeOrder);
  const own = { ...roster, people: roster.people.filter((person) => person.code === code) };
  const order = visitNamesIn(own, recorded);
  const unrecorded = own.people
    .flatMap(visitsWithValues)
    .filter((name) => !recorded.some(({ visitName }) => sameName(visitName, name)));
  const visits: Whose[] = [
    ...recorded.map((session) => ({ participant: code, session, visitName: session.visitName })),
    ...unrecorded.map((visitName) => ({ participant: code, visitName })),
  ];
  const placeOf = ({ visitName }: Whose): number => order.findIndex((name) => sameName(name, visitName));
  if (visits.every((one) => placeOf(one) >= 0)) visits.sort((a, b) => placeOf(a) - placeOf(b));
  const names = visits.map(({ visitName }) => visitName);
  const study = new Study(recorded, bands, own);
  const courses = [
    ...coursesOf(recorded, bands).map((course) => ({
      ...course,
      values: visits.map(({ session }) => (session ? course.values[recorded.indexOf(session)] : null)),
    })),
    ...study.variables
      .filter(
        (variable) =>
          variable.type === 'number' && variable.scope === 'session' && study.isOfPeople(variable),
      )
      .map((variable): Course => ({
        variable,
        title: variable.title,
        values: visits.map((whose) => study.valueFor(variable, whose) as number | null),
      })),
  ];
  return [
    ...scoreCharts(courses, names),
    ...courses.flatMap((course) =>
      course.scale ? [] : (courseChart(course.title, course.variable.unit ?? '', [course], names) ?? []),
    ),
  ];
}
