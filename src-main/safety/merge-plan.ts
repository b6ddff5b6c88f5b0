// What another workspace has that this one lacks. Sessions are known by their uids, and people by their sessions.
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import type { Protocol } from '../../src-shared/study/protocol.ts';
import type { HistoryEntry } from '../../src-shared/study/review.ts';
import { countOf, listed } from '../../src-shared/text.ts';
import { readHistory } from '../store/history.ts';
import { findParticipant, listParticipants, sameCode } from '../store/participants.ts';
import { listProtocols } from '../store/protocols.ts';
import { listWithdrawn, ownersOf } from '../store/withdrawn.ts';

interface Row {
  id: number;
  uid: string;
  code: string;
  sampleCount: number;
  hasEnded: number;
}

export interface Person {
  code: string;
  /** Their code here, if a session in common shows who they are. */
  knownAs: string | null;
  isConflict: boolean;
  /** In the other workspace. */
  newSessionIds: number[];
}

export interface ReviewNews {
  id: number;
  entries: HistoryEntry[];
  /** Whether the other side went on from where this one stands. */
  follows: boolean;
}

export interface MergePlan {
  people: Person[];
  existingCount: number;
  reviews: ReviewNews[];
  protocols: Protocol[];
  warnings: string[];
}

function rowsOf(db: Database): Row[] {
  return db
    .prepare<[], Row>(
      `SELECT sessions.id, uid, code, sample_count AS sampleCount, status IN ('complete', 'stopped') AS hasEnded
       FROM sessions JOIN participants ON participants.id = participant_id ORDER BY sessions.id`,
    )
    .all();
}

function reviewNews(id: number, ours: HistoryEntry[], theirs: HistoryEntry[]): ReviewNews | [] {
  const keyOf = ({ at, operator, action, edits }: HistoryEntry): string =>
    JSON.stringify([at, operator, action, edits]);
  const applied = (entries: HistoryEntry[]): string[] => entries.filter((one) => !one.isSetAside).map(keyOf);
  const unmatched = ours.map(keyOf);
  const entries = theirs.filter((entry) => {
    const at = unmatched.indexOf(keyOf(entry));
    if (at >= 0) unmatched.splice(at, 1);
    return at < 0;
  });
  const theirSteps = applied(theirs);
  const follows = applied(ours).every((key, at) => key === theirSteps[at]);
  return entries.length > 0 ? { id, entries, follows } : [];
}

/** One whose id is taken by a different protocol gets a number. */
function newProtocols(ours: Protocol[], theirs: Protocol[]): Protocol[] {
  const added: Protocol[] = [];
  for (const protocol of theirs) {
    if (ours.some((one) => isDeepStrictEqual({ ...one, id: '' }, { ...protocol, id: '' }))) continue;
    let { id } = protocol;
    for (let count = 2; [...ours, ...added].some((one) => sameCode(one.id, id)); count++)
      id = `${protocol.id.slice(0, 32)}-${count}`;
    added.push({ ...protocol, id });
  }
  return added;
}

export function planMerge(db: Database, other: Database): MergePlan {
  const here = new Map(rowsOf(db).map((row) => [row.uid, row]));
  const byPerson = Map.groupBy(rowsOf(other), ({ code }) => code);
  const withdrawn = ownersOf(other, listWithdrawn(db));
  const plan: MergePlan = {
    people: [],
    existingCount: 0,
    reviews: [],
    protocols: newProtocols(listProtocols(db), listProtocols(other)),
    warnings: [],
  };
  const { warnings } = plan;
  let unfinishedCount = 0;
  for (const { code } of listParticipants(other)) {
    if (withdrawn.includes(code)) continue;
    const person: Person = { code, knownAs: null, isConflict: false, newSessionIds: [] };
    for (const theirs of byPerson.get(code) ?? []) {
      const ours = here.get(theirs.uid);
      if (!ours) {
        // It may yet go on there, and a later merge would take it for the one that is here.
        if (theirs.hasEnded) person.newSessionIds.push(theirs.id);
        else unfinishedCount++;
        continue;
      }
      plan.existingCount++;
      if (person.knownAs === null || sameCode(ours.code, code)) person.knownAs = ours.code;
      if (theirs.sampleCount > ours.sampleCount)
        warnings.push(
          `Session ${ours.id} went on for longer in the other workspace. It stays as it is here.`,
        );
      plan.reviews.push(
        ...[reviewNews(ours.id, readHistory(db, ours.id), readHistory(other, theirs.id))].flat(),
      );
    }
    const hasNews = person.newSessionIds.length > 0;
    person.isConflict = hasNews && person.knownAs === null && findParticipant(db, code) !== undefined;
    if (hasNews && person.knownAs !== null && !sameCode(person.knownAs, code))
      warnings.push(`${code} is ${person.knownAs} here, as a session in common shows.`);
    plan.people.push(person);
  }
  if (withdrawn.length > 0)
    warnings.push(
      `Left out, as they withdrew here: ${listed(withdrawn)}. Erase them in the other workspace too.`,
    );
  const withdrawnThere = ownersOf(db, listWithdrawn(other));
  if (withdrawnThere.length > 0)
    warnings.push(
      `Withdrawn in the other workspace, but still here: ${withdrawnThere.join(', ')}. Erase them here too.`,
    );
  if (unfinishedCount > 0)
    warnings.push(
      `Left out ${countOf(unfinishedCount, 'unfinished session')}. Finish or close each in the other workspace first.`,
    );
  return plan;
}
