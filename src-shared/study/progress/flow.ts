// The counts of a CONSORT flow diagram (Schulz, Altman and Moher 2010).
import { sum } from '../../numbers.ts';
import { sameName } from '../plan/plan.ts';
import {
  enteredFor,
  FIELDS,
  isAllocated,
  wasEnrolled,
  type Roster,
  type Stage,
  type Withdrawn,
} from '../variables/roster.ts';
import { BY_NAME } from '../variables/variable.ts';
import type { PersonProgress } from './schedule.ts';

/** The most frequent first. */
export type Reasons = { reason: string; count: number }[];

/** `count` is the sum of `completedCount`, `ongoingCount`, `missedLastCount`, `droppedOut` and `withdrewCount`. */
export interface Arm {
  /** Null for everybody, where there are no groups or they are hidden. */
  group: string | null;
  count: number;
  /** Their last visit took place. */
  completedCount: number;
  ongoingCount: number;
  missedLastCount: number;
  droppedOut: Reasons;
  withdrewCount: number;
  /** With a visit that is not excluded in Review. */
  analysedCount: number;
}

export interface Flow {
  isSimulated: boolean;
  screenedCount: number;
  inScreeningCount: number;
  excluded: Reasons;
  withdrewUnenrolledCount: number;
  enrolledCount: number;
  /** Null in a study without groups. */
  allocatedCount: number | null;
  /** The enrolled who have no group. */
  unallocated: Arm | null;
  arms: Arm[];
}

function reasonsOf(people: readonly PersonProgress[], stage: Stage): Reasons {
  const reasons = people.flatMap((one) =>
    one.stage === stage ? String(enteredFor(one.person, FIELDS.reason) ?? '') : [],
  );
  return [...Map.groupBy(reasons, (reason) => reason.toLowerCase()).values()]
    .map((same) => ({ reason: same[0], count: same.length }))
    .sort((a, b) => b.count - a.count || BY_NAME.compare(a.reason, b.reason));
}

export const totalOfReasons = (reasons: Reasons): number => sum(reasons.map(({ count }) => count));

function armOf(group: string | null, people: readonly PersonProgress[], withdrewCount: number): Arm {
  const lasts = people.flatMap(({ stage, visits }) => (stage === 'enrolled' ? visits.at(-1)! : []));
  const completedCount = lasts.filter(({ session }) => session).length;
  const missedLastCount = lasts.filter(({ state }) => state === 'missed').length;
  return {
    group,
    count: people.length + withdrewCount,
    completedCount,
    ongoingCount: lasts.length - completedCount - missedLastCount,
    missedLastCount,
    droppedOut: reasonsOf(people, 'dropped-out'),
    withdrewCount,
    analysedCount: people.filter(({ visits }) => visits.some(({ session }) => session)).length,
  };
}

/** For a workspace with a plan. */
export function flowOf({ plan, withdrawn, areGroupsHidden }: Roster, all: readonly PersonProgress[]): Flow {
  const people = all.filter(({ isInStudy }) => isInStudy);
  const isOfSimulated = plan!.isSimulated ?? people.some(({ isSimulated }) => isSimulated);
  const gone = withdrawn.filter(({ isSimulated }) => isSimulated === isOfSimulated);
  const [enrolled, goneEnrolled] = [
    people.filter(({ person }) => wasEnrolled(person)),
    gone.filter((one) => one.wasEnrolled),
  ];
  const hasGroups = plan!.groups.length > 0;
  const armWith = (
    group: string | null,
    holds: (one: Pick<Withdrawn, 'group' | 'isAllocated'>) => boolean,
  ): Arm =>
    armOf(
      group,
      enrolled.filter((one) => holds({ group: one.group, isAllocated: isAllocated(one.person) })),
      goneEnrolled.filter(holds).length,
    );
  // A merge can bring a group that the plan here lacks.
  const names = [
    ...plan!.groups.map(({ name }) => name),
    ...[...enrolled, ...goneEnrolled].flatMap(({ group }) => group ?? []),
  ];
  const arms =
    hasGroups && !areGroupsHidden
      ? names
          .filter((name, at) => names.findIndex((one) => sameName(one, name)) === at)
          .map((name) => armWith(name, ({ group }) => sameName(group ?? undefined, name)))
      : [armWith(null, (one) => !hasGroups || one.isAllocated)];
  return {
    isSimulated:
      isOfSimulated ||
      people.some(({ visits }) => visits.some(({ session }) => session?.dataKind === 'simulated')),
    screenedCount: people.length + gone.length,
    inScreeningCount: people.filter(({ stage }) => stage === 'screened').length,
    excluded: reasonsOf(people, 'excluded'),
    withdrewUnenrolledCount: gone.length - goneEnrolled.length,
    enrolledCount: enrolled.length + goneEnrolled.length,
    allocatedCount: hasGroups ? sum(arms.map(({ count }) => count)) : null,
    unallocated: hasGroups ? armWith(null, (one) => !one.isAllocated) : null,
    arms,
  };
}
