// A returning participant's answers, visit by visit.
import { say } from '../messages/message.ts';
import { range } from '../numbers.ts';
import { meanOf } from '../signal/statistics.ts';
import type { StepOf } from '../study/protocol/protocol.ts';
import { scoreText } from '../study/questionnaires/questionnaire.ts';
import { formsOf, scoreOf, scoreRangeOf } from '../study/session/forms.ts';
import { distinctVisits, visitOf, type Session } from '../study/session/session.ts';
import { tookPlace, trialsOf } from '../study/session/trials.ts';
import type { Section } from './sections.ts';

const DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium' });
const MAX_TICKS = 10;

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
  const timeOf = ({ startedAt }: Session): number => (startedAt ? Date.parse(startedAt) : 0);
  return [session, ...distinctVisits(others)].sort((a, b) => timeOf(a) - timeOf(b) || a.id - b.id);
}

export function courseSections(session: Session, sessions: readonly Session[]): Section[] {
  if (!tookPlace(session)) return [];
  const visits = visitsOf(session, sessions);
  // A lab can change a questionnaire between visits, and scores of the two versions cannot be compared.
  const scoringOf = ({ scale }: StepOf<'questionnaire'>): string =>
    JSON.stringify([
      scale.id,
      scale.min,
      scale.max,
      scale.scoring,
      scale.items.map(({ id, reversed }) => [id, !reversed]),
    ]);
  const keyOf = (step: StepOf<'questionnaire'>): string => step.form + scoringOf(step);
  const forms = [...new Map(visits.flatMap(formsOf).map((step) => [keyOf(step), step]))].map(
    ([key, step]) => ({
      ...step,
      values: visits.map((visit) =>
        formsOf(visit).some((own) => keyOf(own) === key) ? scoreOf(visit, step) : null,
      ),
    }),
  );
  const ratings = visits.map((visit) => trialsOf(visit).flatMap(({ rating }) => rating ?? []));
  const means = (['valence', 'arousal'] as const).map((item) => ({
    title: say`Mean ${item}`,
    texts: ratings.map((own) => (own.length > 0 ? meanOf(own.map((one) => one[item])).toFixed(1) : null)),
  }));
  const columns = [
    ...forms.map(({ title, scale, values }) => ({
      title,
      texts: values.map((value) => (value === null ? null : scoreText(scale, value))),
    })),
    ...means,
  ].filter(({ texts }) => texts.some((text) => text !== null));
  if (visits.length < 2 || columns.length === 0) return [];

  const every = Math.ceil(visits.length / MAX_TICKS);
  const plots = [...Map.groupBy(forms, scoringOf)].flatMap(([, own]): Section | [] => {
    const lines = own.map(({ title, values }) => ({
      title,
      points: values.flatMap((value, index): [number, number][] =>
        value === null ? [] : [[index + 1, value]],
      ),
    }));
    if (lines.every(({ points }) => points.length < 2)) return [];
    const { title, scoring } = own[0].scale;
    const [min, max] = scoreRangeOf(own[0].scale);
    // A total is a whole number, so its ticks are too.
    const step = scoring === 'mean' ? (max - min) / 4 : Math.ceil((max - min) / 4);
    const tick = (at: number): { at: number; text: string } => ({ at, text: String(Number(at.toFixed(2))) });
    return {
      kind: 'series',
      title: say`${title} by visit`,
      isNarrow: true,
      x: {
        title: say`Visit`,
        min: 0.5,
        max: visits.length + 0.5,
        ticks: range(Math.ceil(visits.length / every)).map((index) => tick(1 + index * every)),
      },
      y: {
        title: scoring === 'mean' ? say`Mean` : 'Total',
        min,
        max,
        ticks: range(Math.floor((max - min) / step) + 1).map((index) => tick(min + index * step)),
      },
      hasMarks: true,
      lines,
    };
  });
  return [
    {
      kind: 'table',
      title: say`Course over visits`,
      isNarrow: plots.length > 0,
      isHistory: true,
      columns: [
        { title: say`Visit` },
        { title: 'Date' },
        ...columns.map(({ title }) => ({ title, isNumber: true })),
      ],
      rows: visits.map((visit, index) => ({
        cells: [
          String(index + 1),
          visit.startedAt ? DATE.format(new Date(visit.startedAt)) : say`Undated`,
          ...columns.map(({ texts }) => texts[index]),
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
