// Where each person stands: which visits are done, due or missed. Every count of the Study screen comes from here.
import { memoised } from '../../memoised.ts';
import { sum } from '../../numbers.ts';
import { dayOf, daysAfter } from '../plan/days.ts';
import { sameName, type PlannedVisit, type StudyPlan } from '../plan/plan.ts';
import { stepsOf } from '../protocol/protocol.ts';
import { openItems } from '../questionnaires/answers.ts';
import { TOTAL_ITEM } from '../questionnaires/questionnaire.ts';
import { answersTo, DATA_KINDS, inTimeOrder, type Session } from '../session/session.ts';
import { trialsOf } from '../session/trials.ts';
import { GROUP } from '../variables/declared.ts';
import { countedVisits } from '../variables/labels.ts';
import {
  atVisit,
  enteredFor,
  FIELDS,
  isSimulatedPerson,
  stageOf,
  wasEnrolled,
  type RosterPerson,
  type Stage,
} from '../variables/roster.ts';
import { Study } from '../variables/study.ts';
import { BY_NAME } from '../variables/variable.ts';

export const VISIT_STATES = ['done', 'incomplete', 'due', 'overdue', 'missed', 'planned', 'none'] as const;
/** `none`: it is not expected, as they are not enrolled or have dropped out. */
export type VisitState = (typeof VISIT_STATES)[number];

export interface VisitProgress {
  visit: PlannedVisit;
  state: VisitState;
  /** The one that stands for it, if several were assigned. */
  session: Session | null;
  missingCount: number;
  /** Its first and last day; null until day 0 is known. */
  window: [from: string, to: string] | null;
}

export interface PersonProgress {
  person: RosterPerson;
  sessions: Session[];
  stage: Stage;
  group: string | null;
  isSimulated: boolean;
  /** Real and simulated people are never counted together. */
  isInStudy: boolean;
  /** In the plan's order. */
  visits: VisitProgress[];
}

/** The answers that its protocol asks for and that it lacks. A stated total stands for its items. */
const missingAnswerCount = memoised((session: Session): number => {
  const trials = trialsOf(session);
  return sum(
    stepsOf(session.protocol).map((step) => {
      if (step.kind !== 'questionnaire') return 0;
      const answers = answersTo(
        session.responses,
        step.form,
        step.trial,
        trials.find(({ trial }) => trial === step.trial)?.attempt,
      );
      return TOTAL_ITEM in answers ? 0 : openItems(step.scale, answers).length;
    }),
  );
});

const isWhole = (session: Session): boolean =>
  session.status === 'complete' && missingAnswerCount(session) === 0;

export function enrolledOn(person: RosterPerson): string {
  return String(enteredFor(person, FIELDS.enrolledOn) ?? dayOf(person.createdAt));
}

function visitsOf(
  { visits, daysFrom }: StudyPlan,
  person: RosterPerson,
  own: readonly Session[],
  today: string,
): VisitProgress[] {
  const counted = countedVisits(own).sort(
    (a, b) =>
      DATA_KINDS.indexOf(a.dataKind) - DATA_KINDS.indexOf(b.dataKind) ||
      Number(isWhole(b)) - Number(isWhole(a)) ||
      inTimeOrder(a, b),
  );
  const sessions = visits.map(
    ({ name }) => counted.find(({ visitName }) => sameName(visitName, name)) ?? null,
  );
  const lastSeen = sessions.findLastIndex(Boolean);
  const isMissed = (at: number): boolean =>
    at < lastSeen || enteredFor(person, FIELDS.missed, atVisit(visits[at].name)) !== null;
  const first = sessions[0]?.startedAt;
  const isAwaited = daysFrom === 'first-visit' && !sessions[0] && !isMissed(0);
  const dayZero = daysFrom === 'first-visit' && first ? dayOf(first) : enrolledOn(person);
  return visits.map((visit, at): VisitProgress => {
    const session = sessions[at];
    const window: VisitProgress['window'] =
      isAwaited || !wasEnrolled(person)
        ? null
        : [daysAfter(dayZero, visit.fromDay), daysAfter(dayZero, visit.toDay)];
    const stateOf = (): VisitState => {
      if (session) return isWhole(session) ? 'done' : 'incomplete';
      if (wasEnrolled(person) && isMissed(at)) return 'missed';
      if (stageOf(person) !== 'enrolled') return 'none';
      if (!window) return at === 0 ? 'due' : 'planned';
      return today < window[0] ? 'planned' : today <= window[1] ? 'due' : 'overdue';
    };
    return {
      visit,
      state: stateOf(),
      session,
      missingCount: session ? missingAnswerCount(session) : 0,
      window,
    };
  });
}

/** Everybody, by code. `today` is a day. */
export function progressOf(
  { roster: { plan, people }, sessions }: Pick<Study, 'roster' | 'sessions'>,
  today: string,
): PersonProgress[] {
  const byPerson = Map.groupBy(sessions, ({ participant }) => participant);
  const all = people
    .map((person) => {
      const own = byPerson.get(person.code) ?? [];
      const group = enteredFor(person, GROUP);
      return {
        person,
        sessions: own,
        stage: stageOf(person),
        group: group === null ? null : String(group),
        isSimulated: isSimulatedPerson(person, own),
      };
    })
    .sort((a, b) => BY_NAME.compare(a.person.code, b.person.code));
  const isRehearsal = all.every(({ isSimulated }) => isSimulated);
  return all.map((one) => {
    const isInStudy = plan?.isSimulated
      ? enteredFor(one.person, FIELDS.simulated) !== null
      : one.isSimulated === isRehearsal;
    return {
      ...one,
      isInStudy,
      visits: plan && isInStudy ? visitsOf(plan, one.person, one.sessions, today) : [],
    };
  });
}

/** Their earliest visit that is still to take place. */
export function nextVisit({ visits }: PersonProgress): VisitProgress | undefined {
  return visits.find(({ state }) => ['overdue', 'due', 'planned'].includes(state));
}

/** Each person's next visit, if it is overdue, due, or opens within seven days. The most pressing is first. */
export function dueThisWeek(
  all: readonly PersonProgress[],
  today: string,
): (VisitProgress & { code: string })[] {
  const lastDay = daysAfter(today, 6);
  const endOf = ({ window }: VisitProgress): string => window?.[1] ?? '9999';
  return all
    .flatMap((one) => {
      const next = nextVisit(one);
      return next && (next.state !== 'planned' || (next.window && next.window[0] <= lastDay))
        ? { ...next, code: one.person.code }
        : [];
    })
    .sort((a, b) => BY_NAME.compare(endOf(a), endOf(b)));
}
