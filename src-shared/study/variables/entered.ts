// The roster's values as variables of the study.
import { say } from '../../messages/message.ts';
import { sameName } from '../plan/plan.ts';
import { DEMOGRAPHICS } from '../questionnaires/demographics.ts';
import type { Session } from '../session/session.ts';
import { GROUP, VISIT } from './declared.ts';
import {
  atSession,
  atVisit,
  enteredFor,
  FIELDS,
  peopleByCode,
  stageOf,
  STAGES,
  visitsWithValues,
  type Roster,
} from './roster.ts';
import { BY_NAME, type Value, type Variable } from './variable.ts';

export interface Whose {
  participant: string;
  session?: Session;
  /** For a visit that has values but no session. */
  visitName?: string;
}

export interface Entered extends Variable {
  read(whose: Whose): Value | null;
}

const USUAL_FIRST = ['pre', 'before', 'baseline', 'bl', 'screening'];
const USUAL_LAST = ['post', 'after', 'followup', 'follow-up', 'fu'];

/** In the plan's order. Others follow by name, except that "pre" comes before "post". */
export function visitNamesIn(
  { plan, people }: Roster,
  sessions: readonly Pick<Session, 'visitName'>[],
): string[] {
  const rankOf = (name: string): number =>
    USUAL_FIRST.includes(name.toLowerCase()) ? -1 : USUAL_LAST.indexOf(name.toLowerCase()) + 1;
  const others = new Set([
    ...sessions.flatMap(({ visitName }) => visitName ?? []),
    ...people.flatMap(visitsWithValues),
  ]);
  const all = [
    ...(plan?.visits.map(({ name }) => name) ?? []),
    ...[...others].sort((a, b) => rankOf(a) - rankOf(b) || BY_NAME.compare(a, b)),
  ];
  return all.filter((name, at) => all.findIndex((one) => sameName(one, name)) === at);
}

/** What a lab declares as `age` is the age that the demographics step asks for. */
export function keyOfDeclared(id: string): string {
  return [GROUP, VISIT, ...DEMOGRAPHICS.map((one) => one.id)].includes(id) ? id : `entered ${id}`;
}

export function enteredVariables(roster: Roster, sessions: readonly Session[]): Entered[] {
  const { plan, variables } = roster;
  const people = peopleByCode(roster);
  const [ofPerson, ofVisit] = [say`Participant`, say`Visit`];
  const visits = visitNamesIn(roster, sessions);
  const visit: Entered = {
    id: VISIT,
    key: VISIT,
    title: variables.find(({ id }) => id === VISIT)?.title ?? ofVisit,
    scope: 'session',
    type: 'category',
    source: 'entered',
    levels: visits,
    isOrdered: true,
    group: ofVisit,
    read: ({ session, visitName = session?.visitName }) =>
      visits.find((name) => sameName(name, visitName)) ?? null,
  };
  const declared = variables
    .filter(({ id }) => id !== VISIT)
    .map(({ id, title, scope, type, unit, levels, bids }): Entered => ({
      id,
      key: keyOfDeclared(id),
      title: id === GROUP && title === 'Group' ? say`Group` : title,
      scope,
      type,
      source: 'entered',
      ...(unit && { unit }),
      ...(levels && { levels }),
      group: bids?.table ?? (scope === 'participant' ? ofPerson : ofVisit),
      isDetail: type === 'text' || bids?.table !== undefined,
      read({ participant, session, visitName = session?.visitName }) {
        const person = people.get(participant);
        const own =
          scope === 'participant'
            ? null
            : ((session && enteredFor(person, id, atSession(session))) ??
              (visitName === undefined ? null : enteredFor(person, id, atVisit(visitName))));
        const value = own ?? enteredFor(person, id);
        // A variable can become a category after numbers were entered for it.
        return value === null || type === 'number' ? value : String(value);
      },
    }));
  const status: Entered = {
    id: 'studyStatus',
    key: FIELDS.stage,
    title: say`Status`,
    scope: 'participant',
    type: 'category',
    source: 'entered',
    levels: [...STAGES],
    group: ofPerson,
    isDetail: true,
    read: ({ participant }) => (people.has(participant) ? stageOf(people.get(participant)!) : null),
  };
  return [visit, ...declared, ...(plan ? [status] : [])];
}
