import { resolve } from 'node:path';
import { recoverInterrupted } from '../recording/recovery.ts';
import { needsPassphrase } from '../safety/source.ts';
import { runTask } from '../safety/thread.ts';
import { previewWithdrawal } from '../safety/withdrawal.ts';
import { listBackups, rememberBackup } from '../store/backups.ts';
import type { Context, Handlers } from './context.ts';

export function safetyHandlers(context: Context): Handlers<'safety'> {
  const { db, folder, presence, recorder, tasks, cache, dropped, changed } = context;
  const bulk = <T>(action: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> =>
    tasks.safety.run((signal) => recorder.lock.bulkWrite(action, () => work(signal)));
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

  return {
    'safety.backups': () => listBackups(db),
    'safety.backUp': (request) =>
      tasks.safety.run(async (signal) =>
        rememberBackup(db, await runTask('backUp', folder, located(request), signal)),
      ),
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
      bulk('merge a workspace', (signal) =>
        runTask('merge', folder, { ...located(request), choices: null }, signal),
      ),
    'safety.merge': (request) =>
      bulk('merge a workspace', (signal) => runTask('merge', folder, located(request), signal)).then(changed),
    'safety.cancel': () => tasks.safety.cancel(),
    'safety.previewWithdrawal': ({ code }) => previewWithdrawal(db, code),
    'safety.withdraw': (request) =>
      replacing('erase a participant', () => runTask('withdraw', folder, request)).finally(() =>
        changed(null),
      ),
  };
}
