// One client's course of exposure, as their page, their reports and `course` give it.
import { isExposure, stepsOf } from '../protocol/protocol.ts';
import { OFF_LADDER, type Rung } from '../protocol/rung.ts';
import { exposuresOf, type Exposure } from '../session/exposures.ts';
import { dataKindsIn, inTimeOrder, type DataKind, type Session } from '../session/session.ts';
import { countedVisits } from '../variables/labels.ts';
import { ladderOf, practiceOf, type Practice } from '../variables/ladder.ts';
import { isSimulatedPerson, type RosterPerson } from '../variables/roster.ts';

export interface Attempt extends Exposure {
  session: Pick<Session, 'id' | 'startedAt'>;
  /** Of the course's visits, from 1. */
  visitNumber: number;
  /** The rung's title today, or else at the time. */
  title: string | null;
}

export interface ExposureCourse {
  code: string;
  dataKind: DataKind;
  ladder: Rung[];
  /** Those whose protocol has exposures. */
  visits: Session[];
  attempts: Attempt[];
  practice: Practice[];
}

export function attemptsIn(visits: readonly Session[], ladder: readonly Rung[]): Attempt[] {
  return visits.flatMap((session, at) =>
    exposuresOf(session).map((exposure) => ({
      ...exposure,
      session,
      visitNumber: at + 1,
      title: ladder.find(({ id }) => id === exposure.rungId)?.title ?? exposure.item,
    })),
  );
}

/** Of the most trustworthy kind of data that they have, unless one is given. Excluded sessions do not count. */
export function exposureCourseOf(
  code: string,
  person: RosterPerson | undefined,
  sessions: readonly Session[],
  kind?: DataKind,
): ExposureCourse {
  const theirs = sessions.filter(({ participant }) => participant === code);
  const own = countedVisits(theirs).filter(
    ({ protocol, status }) => status !== 'recording' && stepsOf(protocol).some(isExposure),
  );
  const dataKind =
    kind ??
    dataKindsIn(own).at(0) ??
    (person && isSimulatedPerson(person, theirs) ? 'simulated' : 'measured');
  const visits = own.filter((one) => one.dataKind === dataKind).sort(inTimeOrder);
  const ladder = ladderOf(person);
  return {
    code,
    dataKind,
    ladder,
    visits,
    attempts: attemptsIn(visits, ladder),
    practice: practiceOf(person),
  };
}

export function attemptsAt(
  { attempts }: { attempts: readonly Attempt[] },
  { id, title }: Pick<Rung, 'id' | 'title'>,
): Attempt[] {
  return attempts.filter((one) => (id !== OFF_LADDER && one.rungId === id) || one.title === title);
}
