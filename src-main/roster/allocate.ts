import { createHmac, randomBytes } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import { listed, say } from '../../src-shared/messages/message.ts';
import { sameName } from '../../src-shared/study/plan/plan.ts';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import { GROUP } from '../../src-shared/study/variables/declared.ts';
import { keyOfDeclared } from '../../src-shared/study/variables/entered.ts';
import { DEFAULT_BANDS } from '../../src-shared/study/variables/labels.ts';
import {
  enteredFor,
  FIELDS,
  isAllocated,
  NO_ROSTER,
  stageOf,
} from '../../src-shared/study/variables/roster.ts';
import { Study } from '../../src-shared/study/variables/study.ts';
import { addEntry, listPeople, readPerson } from '../store/entries.ts';
import { listDeclared, listDraws, markDrawn, readStudy } from '../store/plans.ts';
import { listHeaders, readSessions } from '../store/sessions.ts';
import { groupAt } from './blocks.ts';

const SITE_FILE = 'site.id';

/**
 * It is in no backup, and differs in a copy of the folder. So a second site that began as a copy has lists of its own,
 * and a copy cannot be used to look ahead, while a backup that is restored here goes on with the same.
 */
function siteOf(db: Database): string {
  const path = join(realpathSync(dirname(db.name)), SITE_FILE);
  if (!existsSync(path) || readFileSync(path).length === 0)
    writeFileSync(path, randomBytes(16).toString('hex'), { mode: 0o600, flush: true });
  return `${readFileSync(path, 'utf8')} ${path}`;
}

/** Gives a person the next group of their stratum, once. Call it inside a transaction. */
export function allocate(db: Database, wanted: string, stamp: Stamp): { code: string; group: string } {
  const plan = readStudy(db, 'plan');
  if (!plan?.allocation) throw new UserError(say`The plan does not allocate by chance.`);
  const person = readPerson(db, wanted);
  const { code } = person;
  if (isAllocated(person))
    throw new UserError(say`${code} has a group already. An allocation cannot be drawn again.`);
  if (stageOf(person) !== 'enrolled')
    throw new UserError(say`${code} is not enrolled, and so cannot be allocated.`);
  const sessions = readSessions(
    db,
    listHeaders(db).flatMap(({ id, participant }) => (participant === code ? id : [])),
  );
  const isSimulated = enteredFor(person, FIELDS.simulated) !== null;
  if (isSimulated !== (plan.isSimulated ?? false))
    throw new UserError(
      say`Simulated and real people are never allocated together. Remove the simulated data under Settings first.`,
    );
  const roster = { ...NO_ROSTER, people: [person], variables: listDeclared(db) };
  const study = new Study(sessions, DEFAULT_BANDS, roster);
  const stratum = plan.allocation.strata.map((id) => {
    const variable = study.variables.find(({ key }) => key === keyOfDeclared(id));
    const value = variable ? study.valueFor(variable, { participant: code }) : null;
    const declared = roster.variables.find((one) => one.id === id)!;
    if (value === null)
      throw new UserError(
        say`${code} has no value of “${declared.title}”, which the allocation is stratified by. Enter it first.`,
      );
    if (declared.levels?.some((level) => sameName(level, String(value))) === false)
      throw new UserError(
        say`“${declared.title}” of ${code} must be one of: ${listed(declared.levels, 20)}.`,
      );
    return String(value).toLowerCase();
  });
  const seed = readStudy(db, 'seed')!;
  const list = createHmac('sha256', seed)
    .update(JSON.stringify([siteOf(db), isSimulated, stratum]))
    .digest('hex')
    .slice(0, 12);
  // Practice must neither use up a real list nor fix the design.
  const place = isSimulated ? listPeople(db).filter(isAllocated).length : (listDraws(db).get(list) ?? 0);
  const group = groupAt(plan, seed, list, place);
  if (!isSimulated) markDrawn(db, list, place + 1);
  addEntry(db, code, { ...stamp, field: GROUP, spot: '', value: group });
  addEntry(db, code, { ...stamp, field: FIELDS.draw, spot: '', value: `${list} #${place + 1}` });
  return { code, group };
}
