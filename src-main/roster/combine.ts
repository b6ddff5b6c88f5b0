// Two histories of one person's values become one, as in a merge or when two codes are joined. Nothing is lost.
import type { Database } from 'better-sqlite3';
import { sameName } from '../../src-shared/study/plan/plan.ts';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import { GROUP } from '../../src-shared/study/variables/declared.ts';
import { FIELDS, keyOfSpot, type RosterEntry } from '../../src-shared/study/variables/roster.ts';
import { addEntry, entriesOf, lastEntries } from '../store/entries.ts';

export interface Difference {
  ours: RosterEntry;
  theirs: RosterEntry;
}

const areSame = (a: RosterEntry, b: RosterEntry): boolean => sameName(String(a.value), String(b.value));

/** Where each side has a value that the other has never had. An allocation's place goes with its group. */
export function differencesOf(ours: readonly RosterEntry[], theirs: readonly RosterEntry[]): Difference[] {
  const [oursLast, ourUids, theirUids] = [
    lastEntries(ours),
    new Set(ours.map(({ uid }) => uid)),
    new Set(theirs.map(({ uid }) => uid)),
  ];
  return [...lastEntries(theirs)].flatMap(([key, their]) => {
    const our = oursLast.get(key);
    const isSettled =
      !our ||
      areSame(our, their) ||
      ourUids.has(their.uid) ||
      theirUids.has(our.uid) ||
      our.field === FIELDS.draw;
    return isSettled ? [] : { ours: our, theirs: their };
  });
}

/** Once both histories are theirs, makes the right value the last. `takesTheirs` decides each difference. */
export function settleValues(
  db: Database,
  code: string,
  [ours, theirs]: readonly [RosterEntry[], RosterEntry[]],
  takesTheirs: (difference: Difference) => boolean,
  stamp: Stamp,
): void {
  const [oursLast, theirsLast, theirUids] = [
    lastEntries(ours),
    lastEntries(theirs),
    new Set(theirs.map(({ uid }) => uid)),
  ];
  const wanted = new Map(theirsLast);
  for (const [key, our] of oursLast) if (!theirUids.has(our.uid)) wanted.set(key, our);
  const decided = new Set<string>();
  for (const difference of differencesOf(ours, theirs)) {
    const { field, spot } = difference.ours;
    const side = takesTheirs(difference) ? theirsLast : oursLast;
    for (const key of [field, ...(field === GROUP ? [FIELDS.draw] : [])].map((one) => keyOfSpot(one, spot))) {
      if (wanted.has(key)) wanted.set(key, side.get(key) ?? { ...wanted.get(key)!, value: null });
      decided.add(key);
    }
  }
  // A decision is an entry of its own, so that it reaches the other side with the next merge.
  for (const [key, last] of lastEntries(entriesOf(db, code))) {
    const { field, spot, value } = wanted.get(key) ?? last;
    if (decided.has(key) || value !== last.value) addEntry(db, code, { ...stamp, field, spot, value });
  }
}
