// Changes to the plan. Call each inside a transaction.
import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import type { StudyRequest } from '../../src-shared/api/study.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { countOf, listed, say, stock, type Words } from '../../src-shared/messages/message.ts';
import { sameName, type StudyPlan } from '../../src-shared/study/plan/plan.ts';
import { protocolById } from '../../src-shared/study/protocol/protocol.ts';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import {
  checkedValue,
  GROUP,
  MAX_DECLARED_COUNT,
  type Declared,
} from '../../src-shared/study/variables/declared.ts';
import {
  atVisit,
  enteredFor,
  FIELDS,
  isAllocated,
  visitAt,
  type RosterPerson,
} from '../../src-shared/study/variables/roster.ts';
import { listPeople, moveSpots } from '../store/entries.ts';
import { changeSession } from '../store/history.ts';
import { declare, listDeclared, listDraws, readStudy, undeclare, writeStudy } from '../store/plans.ts';
import { listProtocols, saveProtocol } from '../store/protocols.ts';
import { listHeaders } from '../store/sessions.ts';
import { readSettings, updateSettings } from '../store/settings.ts';
import { Blinding } from './blinding.ts';

/** With the variable that holds its groups. The seed is made now, so that every later backup has it. */
export function storePlan(db: Database, plan: StudyPlan): void {
  writeStudy(db, 'plan', plan);
  if (!readStudy(db, 'seed')) writeStudy(db, 'seed', randomBytes(32).toString('hex'));
  const known = listDeclared(db).find(({ id }) => id === GROUP);
  const levels = plan.groups.length > 0 ? plan.groups.map(({ name }) => name) : undefined;
  if (known ?? levels)
    declare(db, {
      title: stock('Group'),
      ...known,
      id: GROUP,
      scope: 'participant',
      type: 'category',
      levels,
    });
}

/** It must fit the values that real people have. */
export function checkFits(variable: Declared, people: readonly RosterPerson[]): void {
  for (const { code, entries } of people)
    for (const [field, spot, value] of entries) {
      if (field !== variable.id) continue;
      try {
        if (spot !== '' && variable.scope === 'participant')
          throw new UserError(say`It has a value for each visit.`);
        if (variable.type === 'number' && typeof value !== 'number')
          throw new UserError(say`It must be a number.`);
        checkedValue(variable, value);
      } catch (error) {
        throw new UserError(
          say`“${variable.title}” cannot change in this way, because of the value that ${code} has. ${messageOf(error)}`,
        );
      }
    }
}

function renameVisits(db: Database, renamed: readonly [string, string][], stamp: Stamp): void {
  const newName = (name?: string): string | undefined =>
    renamed.find(([before]) => sameName(before, name))?.[1];
  moveSpots(db, (spot) => {
    const name = newName(visitAt(spot));
    return name === undefined ? spot : atVisit(name);
  });
  for (const { id, visitName: before = null } of listHeaders(db)) {
    const after = newName(before ?? undefined);
    if (after !== undefined && after !== before)
      changeSession(db, id, { ...stamp, action: 'edit', edits: [{ kind: 'visit', before, after }] });
  }
}

/** Returns the warnings. */
export function savePlan(
  db: Database,
  blinding: Blinding,
  request: StudyRequest<'study.savePlan'>,
  stamp: Stamp,
): Words[] {
  const { plan, variables, protocols, settings, renamed } = request;
  const old = readStudy(db, 'plan');
  const warnings: Words[] = [];
  const designOf = ({ groups, allocation }: StudyPlan): unknown => JSON.stringify([groups, allocation]);
  if (old && listDraws(db).size > 0 && designOf(old) !== designOf(plan))
    throw new UserError(
      say`People have been allocated, so the groups, blocks and strata can no longer change.`,
    );
  if (
    old &&
    (!plan.hidesGroups || !isDeepStrictEqual(old.groups, plan.groups)) &&
    listPeople(db).some(isAllocated)
  )
    blinding.checkAreShown();

  for (const protocol of protocols) {
    const known = listProtocols(db).find(({ id }) => sameName(id, protocol.id));
    if (known && isDeepStrictEqual(known, protocol)) continue;
    // One that the old plan ran is the study's, and follows it.
    if (known && !old?.visits.some((visit) => visit.protocol === known.id))
      throw new UserError(
        say`This workspace has another protocol "${known.id}". Export and remove that one first.`,
      );
    if (known)
      warnings.push(
        say`The protocol “${protocol.title}” was replaced by that of the plan. Its sessions are unchanged.`,
      );
    saveProtocol(db, protocol, true);
  }
  for (const { protocol } of plan.visits) protocolById(protocol, listProtocols(db));
  const now = readSettings(db);
  if (!isDeepStrictEqual({ ...now, ...settings }, now)) {
    updateSettings(db, settings);
    warnings.push(say`The settings of the built-in protocols are now those of the plan.`);
  }

  const people = listPeople(db).filter((person) => enteredFor(person, FIELDS.simulated) === null);
  for (const variable of variables.filter(({ id }) => id !== GROUP || plan.groups.length === 0)) {
    checkFits(variable, people);
    declare(db, variable);
  }
  // What is edited or passed on is the lab's own.
  storePlan(db, { ...plan, isSimulated: old?.isSimulated && plan.isSimulated });
  const declared = listDeclared(db);
  if (declared.length > MAX_DECLARED_COUNT)
    throw new UserError(say`A study can have at most ${countOf(MAX_DECLARED_COUNT, 'variable')}.`);
  for (const variable of declared.filter(({ id }) => id === GROUP)) checkFits(variable, people);
  for (const id of plan.allocation?.strata ?? [])
    if (
      !declared.some(
        (one) => one.id === id && id !== GROUP && one.type === 'category' && one.scope === 'participant',
      )
    )
      throw new UserError(say`The stratum "${id}" must be a category that belongs to the person.`);
  renameVisits(db, renamed, stamp);
  const lost = (old?.visits ?? []).filter(
    ({ name }) =>
      !plan.visits.some((one) => sameName(one.name, name)) &&
      listHeaders(db).some(({ visitName }) => sameName(visitName, name)),
  );
  if (lost.length > 0)
    warnings.push(
      say`Sessions keep the names of visits that are no longer planned: ${listed(lost.map(({ name }) => name))}.`,
    );
  return warnings;
}

/** People, their values and the names of their visits stay. */
export function removePlan(db: Database, blinding: Blinding): void {
  blinding.checkAreShown();
  if (listDraws(db).size > 0)
    throw new UserError(say`People have been allocated by this plan, so it cannot be removed.`);
  writeStudy(db, 'plan', null);
}

export function removeVariable(db: Database, id: string): void {
  const plan = readStudy(db, 'plan');
  if (!listDeclared(db).some((one) => one.id === id))
    throw new UserError(say`There is no variable "${id}" that can be entered.`);
  if ((id === GROUP && plan?.groups.length) || plan?.allocation?.strata.includes(id))
    throw new UserError(say`The plan uses this variable for its groups or strata, so it cannot be removed.`);
  undeclare(db, id);
}
