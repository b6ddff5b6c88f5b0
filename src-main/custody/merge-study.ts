// The plan, the variables, the entered values and the analyses of another workspace.
import type { Database } from 'better-sqlite3';
import { keyOfQuestion } from '../../src-shared/analysis/inference/question.ts';
import type { MergeRequest, ValueConflict } from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { listed, say, stock, type Message, type Words } from '../../src-shared/messages/message.ts';
import { sameName, type StudyPlan } from '../../src-shared/study/plan/plan.ts';
import { GROUP, type Declared } from '../../src-shared/study/variables/declared.ts';
import {
  entryWords,
  fieldTitle,
  visitAt,
  type RosterEntry,
} from '../../src-shared/study/variables/roster.ts';
import { differencesOf, settleValues, type Difference } from '../roster/combine.ts';
import { storePlan } from '../roster/save-plan.ts';
import { keepAnalysis, listAnalyses } from '../store/analyses.ts';
import { addEntry, entriesOf, isKnownEntry } from '../store/entries.ts';
import { findParticipant } from '../store/participants.ts';
import { declare, listDeclared, listDraws, markDrawn, readStudy, writeStudy } from '../store/plans.ts';
import { stampNow } from '../store/stamp.ts';

/** Short, as it is typed on the command line. `code` is the other workspace's. */
function keyOf(code: string, { ours: { field, spot } }: Difference): string {
  return [code, field.replace('@', ''), ...(spot ? [visitAt(spot) ?? spot.slice(-8)] : [])].join(':');
}

export function newEntriesOf(db: Database, other: Database, code: string): RosterEntry[] {
  return entriesOf(other, code).filter(({ uid }) => !isKnownEntry(db, uid));
}

export function valueConflictsOf(
  db: Database,
  other: Database,
  people: readonly { code: string; knownAs: string | null }[],
  areGroupsShown: boolean,
): ValueConflict[] {
  const variables = [...listDeclared(db), ...listDeclared(other)];
  const isBlind = !areGroupsShown && [db, other].some((one) => readStudy(one, 'plan')?.hidesGroups);
  return people.flatMap(({ code, knownAs }) => {
    const here = knownAs ?? findParticipant(db, code)?.code;
    return (here === undefined ? [] : differencesOf(entriesOf(db, here), entriesOf(other, code))).map(
      (difference) => {
        const { field, spot } = difference.ours;
        const [ours, theirs] = [difference.ours, difference.theirs].map(({ value }) =>
          field === GROUP && isBlind ? say`Hidden` : entryWords(field, value),
        );
        return {
          key: keyOf(code, difference),
          code,
          title: fieldTitle(variables, field),
          visit: visitAt(spot) ?? null,
          ours,
          theirs,
          isIfSame: knownAs === null,
        };
      },
    );
  });
}

export function takeValues(
  db: Database,
  other: Database,
  theirCode: string,
  code: string,
  choices: MergeRequest['values'],
): void {
  const histories = [entriesOf(db, code), entriesOf(other, theirCode)] as const;
  for (const entry of newEntriesOf(db, other, theirCode)) addEntry(db, code, entry);
  const takesTheirs = (difference: Difference): boolean => {
    const key = keyOf(theirCode, difference);
    const choice = choices.find((one) => sameName(one.key, key)) ?? choices.find((one) => one.key === '*');
    if (choice) return choice.side === 'theirs';
    throw new UserError(
      say`The two workspaces have different values of “${fieldTitle(listDeclared(db), difference.ours.field)}” for ${code} (${key}). Say which holds (${CONTROLS.valueChoice}). The history keeps the other.`,
    );
  };
  settleValues(db, code, histories, takesTheirs, stampNow(db, stock('Settled in a merge')));
}

function widened(ours: Declared, theirs: Declared): Declared {
  const levels = ours.levels &&
    theirs.levels && [
      ...ours.levels,
      ...theirs.levels.filter((level) => !ours.levels!.some((one) => sameName(one, level))),
    ];
  return {
    ...ours,
    scope: theirs.scope === 'session' && ours.id !== GROUP ? 'session' : ours.scope,
    type:
      ours.type === theirs.type ? ours.type : [ours.type, theirs.type].includes('text') ? 'text' : 'category',
    levels: ours.id === GROUP ? ours.levels : levels,
  };
}

/** Whether the other's plan would become this workspace's. */
function takesPlan(ours: StudyPlan | null, theirs: StudyPlan | null): theirs is StudyPlan {
  return theirs !== null && (ours === null || (ours.isSimulated === true && !theirs.isSimulated));
}

export function studyWarnings(db: Database, other: Database): Words[] {
  const [ours, theirs] = [readStudy(db, 'plan'), readStudy(other, 'plan')];
  const declared = listDeclared(db);
  const retyped = listDeclared(other).filter(({ id, type }) =>
    declared.some((one) => one.id === id && one.type !== type),
  );
  const designOf = (plan: StudyPlan): string => JSON.stringify({ ...plan, hidesGroups: false });
  return [
    takesPlan(ours, theirs)
      ? say`The other workspace’s plan, “${theirs.title}”, becomes the plan here.`
      : ours &&
        theirs &&
        designOf(ours) !== designOf(theirs) &&
        say`The other workspace has a different plan. The plan here stands.`,
    ours &&
      !ours.hidesGroups &&
      theirs?.hidesGroups &&
      say`The other workspace hides its groups, so they are hidden here too.`,
    retyped.length > 0 &&
      say`These have another type in the other workspace, and become categories or texts: ${listed(retyped.map(({ title }) => title))}.`,
  ].filter((text): text is Message => Boolean(text));
}

/** `protocolIds` are the ids that the other's protocols got here, where they differ. The seed stays with its site. */
export function takeStudy(db: Database, other: Database, protocolIds: ReadonlyMap<string, string>): void {
  const declared = listDeclared(db);
  for (const theirs of listDeclared(other)) {
    const ours = declared.find(({ id }) => id === theirs.id);
    declare(db, ours ? widened(ours, theirs) : theirs);
  }
  const asked = new Set(listAnalyses(db).map(({ question }) => keyOfQuestion(question)));
  for (const kept of listAnalyses(other).reverse())
    if (!asked.has(keyOfQuestion(kept.question))) keepAnalysis(db, kept, kept.keptAt);
  for (const [list, count] of listDraws(other)) markDrawn(db, list, count);
  const [ours, theirs] = [readStudy(db, 'plan'), readStudy(other, 'plan')];
  if (theirs?.hidesGroups && !readStudy(db, 'passphrase'))
    writeStudy(db, 'passphrase', readStudy(other, 'passphrase'));
  if (ours && theirs?.hidesGroups) writeStudy(db, 'plan', { ...ours, hidesGroups: true });
  if (takesPlan(ours, theirs))
    storePlan(db, {
      ...theirs,
      visits: theirs.visits.map((visit) => ({
        ...visit,
        protocol: protocolIds.get(visit.protocol) ?? visit.protocol,
      })),
    });
}
