import type { Database } from 'better-sqlite3';
import { join } from 'node:path';
import type { MergeOutline, MergeRequest, Source, ValueConflict } from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { sum } from '../../src-shared/numbers.ts';
import { mediaIn } from '../../src-shared/study/protocol/protocol.ts';
import { mediaOfRungs } from '../../src-shared/study/protocol/rung.ts';
import { ladderOf } from '../../src-shared/study/variables/ladder.ts';
import { refreshBody } from '../store/body.ts';
import { connect } from '../store/connection.ts';
import { dropEntriesOfGoneSessions, readPerson } from '../store/entries.ts';
import { forgetWithdrawnCodes } from '../store/erasure.ts';
import { WORKSPACE_FILE } from '../store/files.ts';
import { addHistory, changeSession } from '../store/history.ts';
import { dropOwnMedia, takeMedia } from '../store/media.ts';
import { attachOther, sessionCopier } from '../store/merging.ts';
import { ensureParticipant, findParticipant, sameCode } from '../store/participants.ts';
import { listProtocols, rememberMerged, saveProtocol } from '../store/protocols.ts';
import { withOpen } from '../store/soundness.ts';
import { takeMissingStreams } from '../store/streams.ts';
import { settleVersions } from '../store/versions.ts';
import { listWithdrawn, marksToKeep, markWithdrawn } from '../store/withdrawn.ts';
import { findDamage } from './check-samples.ts';
import { planMerge, type MergePlan, type Person, type ReviewNews } from './merge-plan.ts';
import { takeStudy, takeValues, valueConflictsOf } from './merge-study.ts';
import { checkCancelled, type Place } from './place.ts';
import { openSource } from './source.ts';

function outlineOf(
  { people, existingCount, reviews, protocols, warnings }: MergePlan,
  valueConflicts: ValueConflict[],
): MergeOutline {
  const changed = reviews.filter(({ entries }) => entries.some(({ isSetAside }) => !isSetAside));
  return {
    added: people
      .map(({ code, newSessionIds }) => ({ participant: code, sessionCount: newSessionIds.length }))
      .filter(({ sessionCount }) => sessionCount > 0),
    existingCount,
    updatedCount: changed.filter(({ follows }) => follows).length,
    reviewedOnBoth: changed.flatMap(({ id, follows }) => (follows ? [] : id)),
    conflicts: people.flatMap(({ code, isConflict }) => (isConflict ? code : [])),
    withdrawnCodes: people.flatMap(({ code, mayHaveWithdrawn }) => (mayHaveWithdrawn ? code : [])),
    protocols: protocols.map(({ protocol }) => protocol.id),
    addedPeople: people.flatMap(({ code, knownAs, newSessionIds, newValueCount }) =>
      knownAs === null && newSessionIds.length === 0 && newValueCount > 0 ? code : [],
    ),
    valueCount: sum(people.map(({ newValueCount }) => newValueCount)),
    valueConflicts,
    warnings,
  };
}

/** The code that each person has here; null for one who is said to have withdrawn. */
function codesFor(db: Database, people: Person[], choices: MergeRequest['choices']): (string | null)[] {
  const taken = people.flatMap(({ code, knownAs, isConflict }) =>
    isConflict && !findParticipant(db, code) ? [] : (knownAs ?? code),
  );
  return people.map(({ code, knownAs, isConflict, mayHaveWithdrawn }) => {
    if (!isConflict) return knownAs ?? code;
    const choice = choices.find((one) => sameCode(one.code, code));
    if (!choice)
      throw new UserError(
        mayHaveWithdrawn
          ? say`Somebody who withdrew here had the code ${code}. Say whether the other workspace’s ${code} is that person, or give a new code.`
          : say`Both workspaces have a participant ${code}. Say whether it is the same person, or give a new code.`,
      );
    const { newCode, isWithdrawn } = choice;
    if (isWithdrawn && !mayHaveWithdrawn)
      throw new UserError(say`Nobody who withdrew here had the code ${code}.`);
    if (isWithdrawn || (newCode === undefined && !findParticipant(db, code))) return null;
    if (newCode === undefined) {
      if (people.some(({ knownAs }) => knownAs !== null && sameCode(knownAs, code)))
        throw new UserError(say`The ${code} here is somebody else in the other workspace. Give a new code.`);
      return code;
    }
    if (findParticipant(db, newCode) || taken.some((one) => sameCode(one, newCode)))
      throw new UserError(say`The code ${newCode} is taken. Choose another.`);
    taken.push(newCode);
    return newCode;
  });
}

function takeReview(db: Database, news: ReviewNews): void {
  const { id, entries } = news;
  const applyAll = db.transaction(() => {
    for (const entry of entries) (entry.isSetAside ? addHistory : changeSession)(db, id, entry);
  });
  try {
    if (news.follows) return applyAll();
  } catch (error) {
    // The session itself differs, as when one file was imported on both sides with different ratings.
    if (!(error instanceof UserError)) throw error;
    news.follows = false;
  }
  for (const entry of entries) addHistory(db, id, { ...entry, isSetAside: true });
}

/** All or nothing. With no `choices` it only says what would happen. */
export async function merge(
  place: Place,
  request: Source &
    Partial<Pick<MergeRequest, 'values'>> & {
      choices: MergeRequest['choices'] | null;
      areGroupsShown?: boolean;
    },
): Promise<MergeOutline> {
  const { choices, values = [], areGroupsShown = false } = request;
  return withOpen(await openSource(place, request), (other) =>
    withOpen(connect(join(place.folder, WORKSPACE_FILE)), (db) => {
      if (!choices) {
        const plan = planMerge(db, other);
        return outlineOf(plan, valueConflictsOf(db, other, plan.people, areGroupsShown));
      }
      attachOther(db, other);
      const mergeAll = db.transaction(() => {
        const plan = planMerge(db, other);
        const codes = codesFor(db, plan.people, choices);
        takeStudy(db, other, new Map(plan.protocols.map(({ theirId, protocol }) => [theirId, protocol.id])));
        const copySession = sessionCopier(db);
        const addedIds = plan.people.flatMap((person, at) => {
          const { identities, knownAs, newSessionIds, newValueCount } = person;
          const code = codes[at];
          if (code === null) {
            markWithdrawn(db, marksToKeep(other, person.code));
            plan.warnings.push(
              say`Left out, as they withdrew here: ${person.code}. Erase them in the other workspace too.`,
            );
            Object.assign(person, { newSessionIds: [], newValueCount: 0 });
          }
          if (code === null || (knownAs === null && newSessionIds.length + newValueCount === 0)) return [];
          const ours = ensureParticipant(db, code, identities).code;
          takeValues(db, other, person.code, ours, values);
          const own = mediaOfRungs(ladderOf(readPerson(db, ours)));
          takeMedia(db, other, own, person.code, ours);
          dropOwnMedia(db, ours, own);
          return newSessionIds.map((id) => {
            checkCancelled(place);
            return copySession(id, ours);
          });
        });
        for (const { id, theirId } of plan.streams) {
          takeMissingStreams(db, id, other, theirId);
          refreshBody(db, id);
        }
        for (const news of plan.reviews) takeReview(db, news);
        settleVersions(db);
        dropEntriesOfGoneSessions(db);
        for (const { protocol, digest } of plan.protocols) {
          saveProtocol(db, protocol, false);
          rememberMerged(db, digest);
        }
        takeMedia(db, other, listProtocols(db).flatMap(mediaIn), null, null);
        markWithdrawn(db, listWithdrawn(other));
        forgetWithdrawnCodes(db);
        plan.warnings.push(...findDamage(place, db, addedIds).damage);
        checkCancelled(place);
        return outlineOf(plan, []);
      });
      return mergeAll.immediate();
    }),
  );
}
