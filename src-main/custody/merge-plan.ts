// What another workspace has that this one lacks. People and sessions are known by their identities, and people
// failing that by a session in common.
import type { Database } from 'better-sqlite3';
import { hash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { countOf, listed, say, type Words } from '../../src-shared/messages/message.ts';
import { sum } from '../../src-shared/numbers.ts';
import type { Protocol } from '../../src-shared/study/protocol/protocol.ts';
import { isFiling, type HistoryEntry } from '../../src-shared/study/review/review.ts';
import { findInBin } from '../store/bin.ts';
import { readHistory } from '../store/history.ts';
import { listSessionRows, type SessionRow } from '../store/merging.ts';
import {
  codesWith,
  findParticipant,
  identitiesOf,
  listParticipants,
  sameCode,
} from '../store/participants.ts';
import { listProtocols, wasMerged } from '../store/protocols.ts';
import { findSessionByUid } from '../store/sessions.ts';
import { listStreams, missingStreams } from '../store/streams.ts';
import { hasCodeMark, listMarks, listWithdrawn, withdrawnIn } from '../store/withdrawn.ts';
import { newEntriesOf, studyWarnings } from './merge-study.ts';

export interface Person {
  code: string;
  identities: string[];
  /** Their code here, if their identity or a session in common shows who they are. */
  knownAs: string | null;
  isConflict: boolean;
  /** Somebody who withdrew here had this code. */
  mayHaveWithdrawn: boolean;
  /** In the other workspace. */
  newSessionIds: number[];
  newValueCount: number;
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
  /** Sessions in common that have further streams there. */
  streams: { id: number; theirId: number }[];
  /** Each with the digest of what it was in the other workspace. */
  protocols: { protocol: Protocol; digest: string; theirId: string }[];
  warnings: Words[];
}

function reviewNews(
  id: number,
  ...histories: [ours: HistoryEntry[], theirs: HistoryEntry[]]
): ReviewNews | [] {
  const [ours, theirs] = histories.map((history) => history.filter((entry) => !isFiling(entry)));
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

/** One whose id or title is taken by a different protocol gets a number. */
function newProtocols(db: Database, theirs: Protocol[]): MergePlan['protocols'] {
  const all = listProtocols(db);
  const contentOf = (protocol: Protocol): Protocol => ({ ...protocol, id: '', title: '' });
  // A copy that an earlier merge numbered is known by its id, as its title may have been edited.
  const areKin = (a: Protocol, b: Protocol): boolean =>
    a.title === b.title || (a.id !== b.id && a.id.replace(/-\d+$/, '') === b.id.replace(/-\d+$/, ''));
  return theirs.flatMap((given) => {
    const digest = hash('sha256', JSON.stringify(given));
    const isHere = all.some(
      (one) => areKin(one, given) && isDeepStrictEqual(contentOf(one), contentOf(given)),
    );
    if (isHere || wasMerged(db, digest)) return [];
    let { id, title } = given;
    for (let count = 2; all.some((one) => sameCode(one.id, id)); count++)
      id = `${given.id.slice(0, 32)}-${count}`;
    for (let count = 2; all.some((one) => sameCode(one.title, title)); count++)
      title = `${given.title.slice(0, 54)} (${count})`;
    const protocol = { ...given, id, title };
    all.push(protocol);
    return { protocol, digest, theirId: given.id };
  });
}

/** Adds to the plan what one person of the other workspace brings. Returns how many sessions stay behind, and why. */
function planPerson(
  [db, other]: [Database, Database],
  plan: MergePlan,
  code: string,
  sessions: SessionRow[],
  here: Map<number, SessionRow>,
): Record<'unfinished' | 'removed', number> {
  const { warnings } = plan;
  const left = { unfinished: 0, removed: 0 };
  const newSessionIds: number[] = [];
  const common: SessionRow[] = [];
  for (const theirs of sessions) {
    const ours = here.get(findSessionByUid(db, theirs.uid, theirs.origin) ?? 0);
    if (theirs.isRemoved) {
      if (ours && findSessionByUid(other, ours.uid, ours.origin) === undefined)
        warnings.push(say`Session ${ours.id} is in the bin of the other workspace. It stays here.`);
    } else if (ours) {
      common.push(ours);
      if (
        theirs.sampleCount === ours.sampleCount &&
        missingStreams(db, ours.id, listStreams(other, theirs.id)).length > 0
      ) {
        plan.streams.push({ id: ours.id, theirId: theirs.id });
        warnings.push(say`Session ${ours.id} gains the further streams that it has in the other workspace.`);
      }
      if (theirs.sampleCount > ours.sampleCount && theirs.uid === ours.uid)
        warnings.push(
          say`Session ${ours.id} went on for longer in the other workspace. It stays as it is here.`,
        );
      for (const news of [
        reviewNews(ours.id, readHistory(db, ours.id), readHistory(other, theirs.id)),
      ].flat())
        // An export can cut a recording, which moves every annotation.
        plan.reviews.push({
          ...news,
          follows: news.follows && (theirs.uid === ours.uid || theirs.sampleCount === ours.sampleCount),
        });
    } else if (findInBin(db, theirs.uid, theirs.origin)) left.removed++;
    else if (theirs.hasEnded) newSessionIds.push(theirs.id);
    // It may yet go on there, and a later merge would take it for the one that is here.
    else left.unfinished++;
  }
  plan.existingCount += common.length;

  const identities = identitiesOf(other, code);
  const [byIdentity, bySession] = [codesWith(db, identities), common.map((ours) => ours.code)];
  const candidates = byIdentity.length > 0 ? byIdentity : bySession;
  const knownAs = candidates.find((one) => sameCode(one, code)) ?? candidates.at(0) ?? null;
  const newValueCount = newEntriesOf(db, other, code).length;
  const isUnknown = newSessionIds.length + newValueCount > 0 && knownAs === null;
  const mayHaveWithdrawn = isUnknown && hasCodeMark(listWithdrawn(db), code);
  const isConflict = mayHaveWithdrawn || (isUnknown && findParticipant(db, code) !== undefined);
  if (newSessionIds.length > 0 && knownAs !== null && !sameCode(knownAs, code))
    warnings.push(
      bySession.includes(knownAs)
        ? say`${code} is ${knownAs} here, as a session in common shows.`
        : say`${code} is ${knownAs} here, as their identity shows.`,
    );
  for (const ours of common.filter((one) => one.code !== knownAs))
    warnings.push(
      say`Session ${ours.id} is of ${ours.code} here, and of ${code} in the other workspace. It stays as it is here.`,
    );
  plan.people.push({ code, identities, knownAs, isConflict, mayHaveWithdrawn, newSessionIds, newValueCount });
  return left;
}

export function planMerge(db: Database, other: Database): MergePlan {
  const here = new Map(listSessionRows(db).map((row) => [row.id, row]));
  const withdrawn = withdrawnIn(other, listWithdrawn(db), listMarks(db));
  const byPerson = Map.groupBy(
    listSessionRows(other).filter(({ id }) => !withdrawn.sessionIds.includes(id)),
    ({ code }) => code,
  );
  const plan: MergePlan = {
    people: [],
    existingCount: 0,
    reviews: [],
    streams: [],
    protocols: newProtocols(db, listProtocols(other)),
    warnings: [],
  };
  const left = listParticipants(other)
    .filter(({ code }) => !withdrawn.codes.includes(code))
    .map(({ code }) => planPerson([db, other], plan, code, byPerson.get(code) ?? [], here));
  const [unfinishedCount, removedCount] = (['unfinished', 'removed'] as const).map((why) =>
    sum(left.map((one) => one[why])),
  );
  const withdrawnThere = withdrawnIn(db, listWithdrawn(other), listMarks(other));
  const stillHere = [
    ...withdrawnThere.codes,
    ...withdrawnThere.sessionIds.map((id) => `${here.get(id)!.code} #${id}`),
  ];
  const warnings = [
    withdrawn.codes.length > 0 &&
      say`Left out, as they withdrew here: ${listed(withdrawn.codes)}. Erase them in the other workspace too.`,
    withdrawn.sessionIds.length > 0 &&
      say`Left out ${countOf(withdrawn.sessionIds.length, 'session')} that was moved to somebody who then withdrew.`,
    stillHere.length > 0 &&
      say`Withdrawn in the other workspace, but still here: ${stillHere.join(', ')}. Erase them here too.`,
    unfinishedCount > 0 &&
      say`Left out ${countOf(unfinishedCount, 'unfinished session')}. Finish or close each in the other workspace first.`,
    removedCount > 0 && say`Left out what is in the bin here: ${countOf(removedCount, 'session')}.`,
  ].filter((text) => text !== false);
  return { ...plan, warnings: [...plan.warnings, ...warnings, ...studyWarnings(db, other)] };
}
