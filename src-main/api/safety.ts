import { resolve } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';
import { recoverInterrupted } from '../recording/recovery.ts';
import { needsPassphrase } from '../safety/source.ts';
import { runTask } from '../safety/thread.ts';
import { previewWithdrawal } from '../safety/withdrawal.ts';
import { listBackups, rememberBackup } from '../store/backups.ts';
import type { Presence } from '../store/locks.ts';
import type { Context, Handlers } from './context.ts';

/** `settled` resolves when no task is running, so that the workspace can be closed. */
export function safetyHandlers(
  context: Context,
  presence: Presence,
): { handlers: Handlers<'safety'>; settled(): Promise<unknown> } {
  const { db, folder, recorder, cache, dropped, changed } = context;
  let running: Promise<unknown> | null = null;
  const oneAtATime = <T>(work: () => Promise<T>): Promise<T> => {
    if (running)
      throw new UserError('A backup, restore, merge or erasure is running. Wait for it to finish.');
    const done = work().finally(() => (running = null));
    running = done.catch(() => undefined);
    return done;
  };
  const bulk = <T>(action: string, work: () => Promise<T>): Promise<T> =>
    oneAtATime(() => recorder.bulkWrite(action, work));
  /** For work after which nothing may be left of what the workspace held. */
  const replacing = <T>(action: string, work: () => Promise<T>): Promise<T> =>
    bulk(action, () =>
      presence.alone(async () => {
        const forget = (): void => {
          recorder.dismiss();
          cache.clear();
          dropped.discard();
        };
        // Before, in case of a crash, and after, in case an analysis was still writing.
        forget();
        return work().finally(forget);
      }),
    );
  const located = <T extends { path: string }>(request: T): T => ({
    ...request,
    path: resolve(request.path),
  });

  const handlers: Handlers<'safety'> = {
    'safety.backups': () => listBackups(db),
    'safety.backUp': (request) =>
      oneAtATime(async () => rememberBackup(db, await runTask('backUp', folder, located(request)))),
    'safety.needsPassphrase': ({ path }) => needsPassphrase(folder, path),
    async 'safety.restore'(request) {
      const restored = await replacing('restore a backup', () =>
        runTask('restore', folder, { ...located(request), isOpen: true }),
      );
      db.pragma('wal_checkpoint(TRUNCATE)');
      recoverInterrupted(context);
      return changed(restored);
    },
    'safety.previewMerge': (request) =>
      bulk('merge a workspace', () => runTask('merge', folder, { ...located(request), choices: null })),
    'safety.merge': (request) =>
      bulk('merge a workspace', () => runTask('merge', folder, located(request))).then(changed),
    'safety.previewWithdrawal': ({ code }) => previewWithdrawal(db, code),
    'safety.withdraw': (request) =>
      replacing('erase a participant', () => runTask('withdraw', folder, request)).finally(() =>
        changed(null),
      ),
  };
  return { handlers, settled: () => running ?? Promise.resolve() };
}
