// Values are entered only here, whether typed or from a table. Call each inside a transaction.
import type { Database } from 'better-sqlite3';
import type { StudyRequest } from '../../src-shared/api/study.ts';
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { say } from '../../src-shared/messages/message.ts';
import { dayOf } from '../../src-shared/study/plan/days.ts';
import { nameSchema, plannedVisit, type StudyPlan } from '../../src-shared/study/plan/plan.ts';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import { checkedValue, GROUP, VISIT, type Declared } from '../../src-shared/study/variables/declared.ts';
import {
  atSession,
  enteredFor,
  FIELDS,
  fieldTitle,
  isAllocated,
  isSimulatedPerson,
  stageOf,
  STAGES,
  visitAt,
  wasEnrolled,
  type RosterPerson,
  type Spot,
} from '../../src-shared/study/variables/roster.ts';
import type { Value } from '../../src-shared/study/variables/variable.ts';
import { validate } from '../../src-shared/validate.ts';
import { addEntry, readPerson } from '../store/entries.ts';
import { ensureParticipant, findParticipant } from '../store/participants.ts';
import { listDeclared, readStudy } from '../store/plans.ts';
import { headersOfPerson } from '../store/sessions.ts';

/** What a value is checked against. */
export interface Rules {
  plan: StudyPlan | null;
  variables: Declared[];
  areGroupsHidden: boolean;
}

export function rulesIn(db: Database, areGroupsHidden: boolean): Rules {
  return { plan: readStudy(db, 'plan'), variables: listDeclared(db), areGroupsHidden };
}

const OWN_FIELDS: Partial<Record<string, Pick<Declared, 'type' | 'levels'>>> = {
  [FIELDS.stage]: { type: 'category', levels: [...STAGES] },
  [FIELDS.reason]: { type: 'text' },
  [FIELDS.enrolledOn]: { type: 'date' },
  [FIELDS.note]: { type: 'text' },
  [FIELDS.missed]: { type: 'text' },
};

/** The value as it would be stored. */
export function checkedEntry(
  { plan, variables, areGroupsHidden }: Rules,
  person: RosterPerson,
  field: string,
  spot: Spot,
  given: Value | null,
): Value | null {
  const declared = variables.find(({ id }) => id === field && id !== VISIT);
  const traits = declared ?? (field.startsWith('@') ? OWN_FIELDS[field] : undefined);
  if (!traits) throw new UserError(say`There is no variable "${field}" that can be entered.`);
  if (spot === '' ? field === FIELDS.missed : field !== FIELDS.missed && declared?.scope !== 'session')
    throw new UserError(
      spot === '' ? say`Say which visit was missed.` : say`It belongs to the person, and not to a visit.`,
    );
  if (field === FIELDS.missed && given !== null) plannedVisit(plan, visitAt(spot) ?? '');
  const value = given === null || String(given).trim() === '' ? null : checkedValue(traits, given);
  const old = enteredFor(person, field, spot);
  if (field === GROUP && old !== null && areGroupsHidden)
    throw new UserError(say`The groups are hidden. Show them first (${CONTROLS.showGroups}).`);
  if (
    field === GROUP &&
    old !== null &&
    value !== old &&
    (plan?.allocation || enteredFor(person, FIELDS.draw) !== null)
  )
    throw new UserError(say`${person.code} has a group already. An allocation cannot be changed.`);
  if (
    field === FIELDS.stage &&
    plan?.allocation &&
    isAllocated(person) &&
    (value === 'screened' || value === 'excluded')
  )
    throw new UserError(
      say`${person.code} has been allocated, and stays in the study’s counts. Record a drop-out instead.`,
    );
  return value;
}

/** A rehearsal's participant must not turn real by their first entry. */
export function keepSimulated(db: Database, person: RosterPerson, stamp: Stamp): void {
  if (person.entries.length === 0 && isSimulatedPerson(person, headersOfPerson(db, person.code)))
    addEntry(db, person.code, { ...stamp, field: FIELDS.simulated, spot: '', value: 1 });
}

/** Returns their code as it is spelled here. */
export function enter(
  db: Database,
  rules: Rules,
  { code, isNew, changes }: StudyRequest<'study.enter'>,
  stamp: Stamp,
): string {
  const known = findParticipant(db, code);
  if (isNew && known) throw new UserError(say`There is already a participant ${known.code}.`);
  if (isNew) ensureParticipant(db, code);
  const person = readPerson(db, code);
  const spots = headersOfPerson(db, person.code).map(atSession);
  const add = (field: string, spot: Spot, value: Value | null): void =>
    addEntry(db, person.code, { ...stamp, field, spot, value });
  if (changes.length > 0) keepSimulated(db, person, stamp);
  for (const { field, spot, before, after } of changes) {
    const old = enteredFor(person, field, spot);
    try {
      if (spot !== '' && !spots.includes(spot)) validate(nameSchema, visitAt(spot) ?? '');
      const value = checkedEntry(rules, person, field, spot, after);
      if (value === old) continue;
      if (before !== undefined && before !== old)
        throw new UserError(say`This was changed elsewhere in the meantime. Look at it again.`);
      add(field, spot, value);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      throw new UserError(say`${fieldTitle(rules.variables, field) ?? field}: ${error.words}`);
    }
  }
  const now = readPerson(db, code);
  if (['excluded', 'dropped-out'].includes(stageOf(now)) && enteredFor(now, FIELDS.reason) === null)
    throw new UserError(
      say`Give the reason why they were excluded or dropped out. The flow of the study shows it.`,
    );
  if (!wasEnrolled(person) && wasEnrolled(now) && enteredFor(now, FIELDS.enrolledOn) === null)
    add(FIELDS.enrolledOn, '', dayOf(stamp.at));
  return person.code;
}
