// What a session is called by and laid out as, and whether it is in the study. Call each inside a transaction.
import type { Database } from 'better-sqlite3';
import type { Mended, MendingRequest } from '../../src-shared/api/mending.ts';
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { allOf, clause, countOf, listed, say, type Words } from '../../src-shared/messages/message.ts';
import { stepsOf } from '../../src-shared/study/protocol/protocol.ts';
import { RATING } from '../../src-shared/study/questionnaires/built-in.ts';
import { sameLayout } from '../../src-shared/study/review/apply-edit.ts';
import { describeEdit } from '../../src-shared/study/review/describe-edit.ts';
import {
  lateDisclosure,
  layoutOf,
  type Edit,
  type Layout,
  type Stamp,
} from '../../src-shared/study/review/review.ts';
import { hasRating } from '../../src-shared/study/session/forms.ts';
import type { Response, Session } from '../../src-shared/study/session/session.ts';
import { fileEntry } from '../formats/archive.ts';
import { eegName } from '../formats/channels.ts';
import { responsesOf, type DaspsRatings } from '../formats/dasps/ratings.ts';
import { fileError } from '../formats/files.ts';
import { overlaid, withLabel } from '../import/layout.ts';
import { readRatingsTable } from '../import/ratings-table.ts';
import { putInBin, readRemoved, takeFromBin } from '../store/bin.ts';
import { checkHasEnded } from '../store/history.ts';
import { formerCodesOf, sameCode } from '../store/participants.ts';
import { listProtocols } from '../store/protocols.ts';
import { deleteSession, readHeader, readSession } from '../store/sessions.ts';
import { changeVisit, settleVersions, versionsOf } from '../store/versions.ts';

type Amendment = MendingRequest<'mend.amend'>;

export interface RatingsTable {
  name: string;
  ratings: Map<string, DaspsRatings>;
  warnings: string[];
}

export async function openRatings(path: string): Promise<RatingsTable> {
  const entry = fileEntry(path);
  const warnings: string[] = [];
  const ratings = await readRatingsTable(entry, warnings, 'any');
  if (!ratings)
    throw fileError(
      entry.name,
      say`no row has the column names participant, situation, ${allOf(RATING.scale.items.map(({ id }) => id))}`,
    );
  return { name: entry.name, ratings, warnings };
}

function ratingsOf(db: Database, { name, ratings }: RatingsTable, participant: string): Response[] {
  const codes = [...ratings.keys()];
  // The table may be older than a renaming.
  const code = [participant, ...formerCodesOf(db, participant).reverse()]
    .map((own) => codes.find((one) => sameCode(one, own)))
    .find(Boolean);
  if (!code)
    throw new UserError(
      say`${name} has no rows for ${participant}.${codes.length > 0 ? clause` It has ${listed(codes)}.` : clause``}`,
    );
  return responsesOf(ratings.get(code)!);
}

/** Answers that have no place in the new protocol go, and the history keeps them. */
function layoutFor(
  db: Database,
  session: Session,
  { overlay, label }: Amendment,
  table: RatingsTable | undefined,
  warnings: Words[],
): Layout {
  if (!session.isImported)
    throw new UserError(
      say`Session ${session.id} was recorded with its phases. Correct its answers in Review.`,
    );
  let layout: Layout = layoutOf(session);
  if (overlay) {
    try {
      layout = { ...layout, ...overlaid(session, overlay, listProtocols(db), warnings) };
    } catch (error) {
      throw fileError(`Session ${session.id}`, error);
    }
    const steps = stepsOf(layout.protocol);
    const hasPlace = ({ form, trial }: Pick<Response, 'form' | 'trial'>): boolean =>
      form === 'condition' ||
      steps.some((step) => 'form' in step && step.form === form && step.trial === trial);
    const lostCount = layout.responses.filter((one) => !hasPlace(one)).length;
    if (lostCount > 0)
      warnings.push(
        say`Answers that have no place in this protocol, and stay only in the history: ${lostCount}.`,
      );
    layout.responses = layout.responses.filter(hasPlace);
    layout.overrides = Object.fromEntries(
      Object.entries(layout.overrides).filter(([target]) =>
        hasPlace(
          /^\d+$/.test(target) ? { form: RATING.form, trial: Number(target) } : { form: target, trial: null },
        ),
      ),
    );
  }
  if (label !== undefined) layout = { ...layout, ...withLabel({ ...session, ...layout }, label) };
  if (table) {
    if (!hasRating(layout))
      throw new UserError(
        say`Session ${session.id} has no situations to rate. Lay a protocol over it too (${CONTROLS.overlay}).`,
      );
    const rated = ratingsOf(db, table, session.participant);
    const isReplaced = (old: Response): boolean =>
      rated.some(({ form, trial }) => form === old.form && trial === old.trial);
    layout.responses = [...layout.responses.filter((old) => !isReplaced(old)), ...rated];
    warnings.push(...table.warnings);
  }
  return layout;
}

function namesFor({ id, channels }: Session, given: string[]): string[] {
  if (given.length !== channels.length)
    throw new UserError(
      say`Session ${id} has ${countOf(channels.length, 'channel')}, but got ${countOf(given.length, 'name')}.`,
    );
  const names = given.map(eegName);
  if (new Set(names.map((name) => name.toLowerCase())).size < names.length)
    throw new UserError(say`Each channel needs a name of its own.`);
  return names;
}

/** One entry of the history, so one Undo takes all of it back. */
export function amend(db: Database, request: Amendment, stamp: Stamp, table?: RatingsTable): Mended {
  const { id, overlay, label, names, isDisclosed } = request;
  const session = readSession(db, id);
  const warnings: string[] = [];
  const edits: Edit[] = [];
  if (overlay || table || label !== undefined) {
    const [before, after] = [layoutOf(session), layoutFor(db, session, request, table, warnings)];
    if (!sameLayout(before, after)) edits.push({ kind: 'layout', before, after });
  }
  const channels = names && namesFor(session, names);
  if (channels?.some((name, at) => name !== session.channels[at]))
    edits.push({ kind: 'channels', before: session.channels, after: channels });
  if (isDisclosed) edits.push(lateDisclosure(session));
  if (edits.length === 0) throw new UserError(say`That would change nothing in session ${id}.`);
  changeVisit(db, id, { ...stamp, action: 'edit', edits });
  const changes = edits.map((edit) => {
    const { before, after } = describeEdit(session, edit);
    if (edit.kind === 'answer') return say`The disclosure is recorded as given.`;
    return edit.kind === 'layout'
      ? say`Phases and ratings change from “${before!}” to “${after!}”.`
      : say`The channels are named ${after!}.`;
  });
  return { sessions: [id], changes, warnings };
}

export function remove(db: Database, { id }: MendingRequest<'mend.remove'>, stamp: Stamp): Mended {
  const header = readHeader(db, id);
  checkHasEnded(header);
  const others = versionsOf(db, header).filter((one) => one.id !== id);
  putInBin(db, id, stamp);
  return {
    sessions: [id],
    changes: [say`Session ${id} of ${header.participant} goes to the bin, from which it can be restored.`],
    warnings: others.map((one) => say`Session ${one.id} is another version of this visit, and stays.`),
  };
}

export function restore(db: Database, { id }: MendingRequest<'mend.restore'>, stamp: Stamp): Mended {
  takeFromBin(db, id, stamp);
  settleVersions(db);
  return {
    sessions: [id],
    changes: [say`Session ${id} of ${readHeader(db, id).participant} is in the study again.`],
    warnings: [],
  };
}

export function deleteForGood(db: Database, { id }: MendingRequest<'mend.delete'>): Mended {
  const { participant, isImported } = readRemoved(db, id);
  deleteSession(db, id);
  return {
    sessions: [id],
    changes: [say`Session ${id} of ${participant} is deleted for good, with its history.`],
    warnings: isImported ? [] : [say`It was recorded here, so only a backup or an export can bring it back.`],
  };
}
