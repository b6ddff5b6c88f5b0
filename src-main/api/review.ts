import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { needsReason, reversed, undoable, type HistoryEntry } from '../../src-shared/study/review/review.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import { readHistory, readWholeHistory } from '../store/history.ts';
import { stampNow } from '../store/stamp.ts';
import { changeVisit } from '../store/versions.ts';
import type { Context, Handlers } from './context.ts';

type Change = Pick<HistoryEntry, 'action' | 'edits' | 'reason'>;

export function reviewHandlers({ db, emit }: Context): Handlers<'review'> {
  const commit = (id: number, changeOf: () => Change): Session => {
    const versions = db
      .transaction(() => changeVisit(db, id, { ...stampNow(db), ...changeOf() }))
      .immediate();
    for (const payload of versions) emit({ name: 'session', payload });
    return versions[0];
  };
  const step = (id: number, action: 'undo' | 'redo'): Session =>
    commit(id, () => {
      const entry = undoable(readHistory(db, id))[action];
      if (!entry)
        throw new UserError(
          action === 'undo' ? say`There is nothing to undo.` : say`There is nothing to redo.`,
        );
      return action === 'undo'
        ? { action, edits: reversed(entry.edits), reason: '' }
        : { action, edits: entry.edits, reason: entry.reason };
    });
  return {
    'review.edit': ({ id, edits, reason }) => {
      if (reason === '' && edits.some(needsReason)) throw new UserError(say`Give a reason for this change.`);
      return commit(id, () => ({ action: 'edit', edits, reason }));
    },
    'review.undo': ({ id }) => step(id, 'undo'),
    'review.redo': ({ id }) => step(id, 'redo'),
    'review.history': ({ id }) => readWholeHistory(db, id),
  };
}
