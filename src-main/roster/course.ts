import type { Database } from 'better-sqlite3';
import type { CourseChange } from '../../src-shared/api/course.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { mediaOfRungs } from '../../src-shared/study/protocol/rung.ts';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import { ladderOf, MAX_RUNG_COUNT } from '../../src-shared/study/variables/ladder.ts';
import { enteredFor, FIELDS } from '../../src-shared/study/variables/roster.ts';
import { addEntry, readPerson } from '../store/entries.ts';
import { checkMedia, dropOwnMedia } from '../store/media.ts';
import { keepSimulated } from './enter.ts';

/** Call it inside a transaction. Returns whether a file of theirs has gone. */
export function changeCourse(
  db: Database,
  { code, rungs, practice, removed, order }: CourseChange,
  stamp: Stamp,
): boolean {
  const person = readPerson(db, code);
  const put = (field: string, id: string, data: object | null): void => {
    const [spot, value] = [id && `item ${id}`, data && JSON.stringify(data)];
    if (value !== enteredFor(person, field, spot))
      addEntry(db, person.code, { ...stamp, field, spot, value });
  };
  checkMedia(db, person.code, mediaOfRungs(rungs));
  keepSimulated(db, person, stamp);
  for (const rung of rungs) put(FIELDS.rung, rung.id, rung);
  for (const line of practice) put(FIELDS.practice, line.id, line);
  for (const id of removed) for (const field of [FIELDS.rung, FIELDS.practice]) put(field, id, null);
  if (order) put(FIELDS.ladderOrder, '', order);
  const ladder = ladderOf(readPerson(db, code));
  if (ladder.length > MAX_RUNG_COUNT)
    throw new UserError(say`A ladder can have at most ${MAX_RUNG_COUNT} rungs.`);
  return dropOwnMedia(db, person.code, mediaOfRungs(ladder));
}
