import { userInfo } from 'node:os';
import { UserError } from '../../src-shared/errors.ts';
import { type HistoryEntry, needsReason, reversed, undoable } from '../../src-shared/study/review.ts';
import type { Session } from '../../src-shared/study/session.ts';
import { changeSession, readHistory } from '../store/history.ts';
import { readSettings } from '../store/settings.ts';
import type { Context, Handlers } from './context.ts';

type Change = Pick<HistoryEntry, 'action' | 'edits' | 'reason'>;

function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    // Containers may run under a number that has no account.
    return 'Unknown';
  }
}

export function reviewHandlers({ db, emit }: Context): Handlers<'review'> {
  const commit = (id: number, changeOf: () => Change): Session => {
    const stamp = { at: new Date().toISOString(), operator: readSettings(db).operator || accountName() };
    const session = db.transaction(() => changeSession(db, id, { ...stamp, ...changeOf() })).immediate();
    emit({ name: 'session', payload: session });
    return session;
  };
  const step = (id: number, action: 'undo' | 'redo'): Session =>
    commit(id, () => {
      const entry = undoable(readHistory(db, id))[action];
      if (!entry) throw new UserError(`There is nothing to ${action}.`);
      return action === 'undo'
        ? { action, edits: reversed(entry.edits), reason: '' }
        : { action, edits: entry.edits, reason: entry.reason };
    });
  return {
    'review.edit': ({ id, edits, reason }) => {
      if (reason === '' && edits.some(needsReason)) throw new UserError('Give a reason for this change.');
      return commit(id, () => ({ action: 'edit', edits, reason }));
    },
    'review.undo': ({ id }) => step(id, 'undo'),
    'review.redo': ({ id }) => step(id, 'redo'),
    'review.history': ({ id }) => readHistory(db, id),
  };
}
