import { wordAll, type Worded } from '../../../src-shared/messages/wording.ts';
import { describeEdit, type EditText } from '../../../src-shared/study/review/describe-edit.ts';
import type { Edit, ReviewEdit } from '../../../src-shared/study/review/review.ts';
import type { Annotation, Session } from '../../../src-shared/study/session/session.ts';
import { call } from '../../api/client.ts';
import { t } from '../../i18n.ts';
import { attempt, notify } from '../../state/notices.ts';

/** For changes that need no reason. A refusal is shown. */
export function edit({ id }: Session, ...edits: ReviewEdit[]): void {
  attempt(call('review.edit', { id, edits }));
}

export function changeAnnotation(
  session: Session,
  before: Annotation | null,
  after: Annotation | null,
): void {
  edit(session, { kind: 'annotation', before, after });
}

export function wordsFor(session: Session, edit: Edit): Worded<EditText> {
  return wordAll(describeEdit(session, edit), t);
}

/** Undoes or redoes, and says what, as that may be out of sight. */
export async function stepBack({ id }: Session, action: 'undo' | 'redo'): Promise<void> {
  const session = await call(`review.${action}`, { id });
  const { edits } = (await call('review.history', { id })).findLast((entry) => entry.action === action)!;
  const what = [...new Set(edits.map((one) => wordsFor(session, one).subject))].join(', ');
  notify(action === 'undo' ? t('Undone: {what}', { what }) : t('Redone: {what}', { what }));
}
