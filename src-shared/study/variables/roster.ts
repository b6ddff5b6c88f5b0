// The people of a study, and what has been entered about them outside their sessions.
import { memoised } from '../../memoised.ts';
import { joined, say, type Words } from '../../messages/message.ts';
import type { StudyPlan } from '../plan/plan.ts';
import type { SessionHeader } from '../session/session.ts';
import { GROUP, type Declared } from './declared.ts';
import type { Value } from './variable.ts';

export const STAGES = ['screened', 'excluded', 'enrolled', 'dropped-out'] as const;
export type Stage = (typeof STAGES)[number];

export const STAGE_TITLES: Record<Stage, Words> = {
  screened: say`In screening`,
  excluded: say`Excluded at screening`,
  enrolled: say`Enrolled`,
  'dropped-out': say`Dropped out`,
};

/** What is entered beside variables, whose ids cannot begin like these. */
export const FIELDS = {
  stage: '@stage',
  /** Why they were excluded, or dropped out. */
  reason: '@reason',
  enrolledOn: '@enrolledOn',
  note: '@note',
  /** Of a visit: why it was missed. */
  missed: '@missed',
  /** The list that their group was drawn from, and their place in it. */
  draw: '@draw',
  simulated: '@simulated',
  /** These three hold JSON; see ladder.ts. */
  rung: '@rung',
  ladderOrder: '@ladderOrder',
  practice: '@practice',
} as const;

const FIELD_TITLES: Record<string, Words> = {
  [FIELDS.stage]: say`Status`,
  [FIELDS.reason]: say`Reason`,
  [FIELDS.enrolledOn]: say`Enrolled on`,
  [FIELDS.note]: say`Notes`,
  [FIELDS.missed]: say`Missed`,
  [FIELDS.draw]: say`Allocated`,
  [FIELDS.simulated]: say`Simulated`,
  [FIELDS.rung]: say`Rung of the ladder`,
  [FIELDS.ladderOrder]: say`Order of the ladder`,
  [FIELDS.practice]: say`Homework`,
};

/** Where a value holds: '' for the person, or else as the next two give it. */
export type Spot = string;
export const atVisit = (name: string): Spot => `visit ${name}`;
export const atSession = ({ identity }: Pick<SessionHeader, 'identity'>): Spot =>
  `session ${identity?.signal}`;
export const visitAt = (spot: Spot): string | undefined => /^visit (.*)/.exec(spot)?.[1];

export interface RosterPerson {
  code: string;
  createdAt: string;
  /** Their present values. */
  entries: [field: string, spot: Spot, value: Value][];
}

/** One step in the history of a value. */
export interface RosterEntry {
  uid: string;
  field: string;
  spot: Spot;
  /** Null takes it back. */
  value: Value | null;
  at: string;
  operator: string;
  reason: string;
}

/** All that is kept of somebody who withdrew from a planned study. */
export interface Withdrawn {
  isSimulated: boolean;
  wasEnrolled: boolean;
  isAllocated: boolean;
  group: string | null;
}

export interface Roster {
  plan: StudyPlan | null;
  variables: Declared[];
  people: RosterPerson[];
  withdrawn: Withdrawn[];
  /** If so, nothing here tells anybody's group. */
  areGroupsHidden: boolean;
  hasPassphrase: boolean;
  /** Somebody has been allocated by chance, so the groups and blocks are fixed. */
  hasDrawn: boolean;
}

export const NO_ROSTER: Roster = {
  plan: null,
  variables: [],
  people: [],
  withdrawn: [],
  areGroupsHidden: false,
  hasPassphrase: false,
  hasDrawn: false,
};

export const keyOfSpot = (field: string, spot: Spot): string => `${field} ${spot.toLowerCase()}`;

const valuesOf = memoised(
  ({ entries }: RosterPerson) =>
    new Map(entries.map(([field, spot, value]) => [keyOfSpot(field, spot), value])),
);

export function enteredFor(person: RosterPerson | undefined, field: string, spot: Spot = ''): Value | null {
  return (person && valuesOf(person).get(keyOfSpot(field, spot))) ?? null;
}

export const peopleByCode = memoised(
  ({ people }: Roster) => new Map(people.map((person) => [person.code, person])),
);

/** Somebody who simply came for a visit is enrolled. */
export function stageOf(person: RosterPerson): Stage {
  return (enteredFor(person, FIELDS.stage) as Stage | null) ?? 'enrolled';
}

export function wasEnrolled(person: RosterPerson): boolean {
  return ['enrolled', 'dropped-out'].includes(stageOf(person));
}

export function isAllocated(person: RosterPerson): boolean {
  return enteredFor(person, FIELDS.draw) !== null || enteredFor(person, GROUP) !== null;
}

/** Somebody on the roster stays real when a visit of theirs is rehearsed on the simulator. */
export function isSimulatedPerson(
  person: RosterPerson,
  own: readonly Pick<SessionHeader, 'dataKind'>[],
): boolean {
  if (own.some(({ dataKind }) => dataKind !== 'simulated')) return false;
  return person.entries.length > 0 ? enteredFor(person, FIELDS.simulated) !== null : own.length > 0;
}

/** The visits for which they have a value of a variable. */
export function visitsWithValues({ entries }: RosterPerson): string[] {
  return [
    ...new Set(entries.flatMap(([field, spot]) => (field.startsWith('@') ? [] : (visitAt(spot) ?? [])))),
  ];
}

export function fieldTitle(variables: readonly Declared[], field: string): Words {
  return (
    variables.find(({ id }) => id === field)?.title ??
    (field === GROUP ? say`Group` : field.startsWith('@') ? FIELD_TITLES[field] : field)
  );
}

export function entryWords(field: string, value: Value | null): Words | null {
  if (value === null) return null;
  if (field === FIELDS.ladderOrder) return say`Reordered`;
  if (field === FIELDS.rung || field === FIELDS.practice) {
    const { title, expected, peak } = JSON.parse(String(value)) as {
      title: string;
      expected?: number;
      peak?: number | null;
    };
    return joined([title, (expected ?? peak)?.toString()], ' · ');
  }
  return field === FIELDS.stage ? STAGE_TITLES[value as Stage] : String(value);
}
