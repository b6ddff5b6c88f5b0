// The roster as a whole, as it may be shown.
import type { Database } from 'better-sqlite3';
import { GROUP } from '../../src-shared/study/variables/declared.ts';
import {
  enteredFor,
  FIELDS,
  isAllocated,
  isSimulatedPerson,
  wasEnrolled,
  type Roster,
  type Withdrawn,
} from '../../src-shared/study/variables/roster.ts';
import { listPeople, readPerson } from './entries.ts';
import { codesWith, identitiesOf } from './participants.ts';
import { listDeclared, listDraws, readStudy } from './plans.ts';
import { headersOfPerson } from './sessions.ts';
import { listWithdrawn } from './withdrawn.ts';

const LEFT = 'left:';

/** What the flow of a planned study still counts of somebody who withdraws. Their identities keep a merge from counting them twice. */
export function countingMarks(db: Database, code: string): string[] {
  if (!readStudy(db, 'plan')) return [];
  const person = readPerson(db, code);
  const group = enteredFor(person, GROUP);
  const counted: Withdrawn = {
    isSimulated: isSimulatedPerson(person, headersOfPerson(db, code)),
    wasEnrolled: wasEnrolled(person),
    isAllocated: isAllocated(person),
    group: group === null ? null : String(group),
  };
  return [LEFT + JSON.stringify({ ...counted, identities: identitiesOf(db, code) })];
}

function listCounted(db: Database): Withdrawn[] {
  const all = listWithdrawn(db).flatMap((mark) =>
    mark.startsWith(LEFT)
      ? (JSON.parse(mark.slice(LEFT.length)) as Withdrawn & { identities: string[] })
      : [],
  );
  const seen = new Set<string>();
  const progress = (one: Withdrawn): number => Number(one.wasEnrolled) + Number(one.isAllocated);
  return all
    .sort((a, b) => progress(b) - progress(a))
    .flatMap(({ identities, ...counted }) => {
      const isCounted = identities.some((uid) => seen.has(uid)) || codesWith(db, identities).length > 0;
      for (const uid of identities) seen.add(uid);
      return isCounted ? [] : counted;
    });
}

/** Everything that can show a group reads it through here. */
export function readRoster(db: Database, areGroupsHidden: boolean): Roster {
  const [people, withdrawn] = [listPeople(db), listCounted(db)];
  const roster = {
    plan: readStudy(db, 'plan'),
    variables: listDeclared(db),
    areGroupsHidden,
    hasPassphrase: readStudy(db, 'passphrase') !== null,
    hasDrawn: listDraws(db).size > 0,
  };
  if (!areGroupsHidden) return { ...roster, people, withdrawn };
  return {
    ...roster,
    people: people.map((person) => ({
      ...person,
      // That they have a group is no secret.
      entries: person.entries.map((entry) => (entry[0] === GROUP ? [FIELDS.draw, '', ''] : entry)),
    })),
    withdrawn: withdrawn.map((one) => ({ ...one, group: null })),
  };
}
