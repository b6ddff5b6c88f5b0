import type { Database } from 'better-sqlite3';
import { isSimulatedPerson } from '../../src-shared/study/variables/roster.ts';
import { dropEntriesOfGoneSessions, listPeople } from './entries.ts';
import { readStudy, writeStudy } from './plans.ts';
import { listAllHeaders } from './sessions.ts';

/** Removes simulated sessions, what was computed from them, the simulated study, and people who are nothing else. */
export function removeSimulated(db: Database): void {
  db.transaction(() => {
    const byPerson = Map.groupBy(listAllHeaders(db), ({ participant }) => participant);
    const remove = db.prepare('DELETE FROM participants WHERE code = ?');
    const people = listPeople(db);
    for (const person of people)
      if (isSimulatedPerson(person, byPerson.get(person.code) ?? [])) remove.run(person.code);
    db.exec(`
      DELETE FROM sessions WHERE data_kind = 'simulated' AND participant_id IS NOT NULL;
      DELETE FROM results WHERE evaluation_json ->> '$.selection.dataKind' = 'simulated';
      DELETE FROM models WHERE evaluation_json ->> '$.selection.dataKind' = 'simulated';
      DELETE FROM analyses WHERE question_json ->> '$.dataKind' = 'simulated';
      DELETE FROM withdrawn WHERE uid LIKE 'left:{"isSimulated":true%';`);
    dropEntriesOfGoneSessions(db);
    const plan = readStudy(db, 'plan');
    if (!plan?.isSimulated) return;
    writeStudy(db, 'plan', null);
    db.exec('DELETE FROM variables WHERE id NOT IN (SELECT field FROM entries)');
    for (const { protocol } of plan.visits) db.prepare('DELETE FROM protocols WHERE id = ?').run(protocol);
  })();
}
