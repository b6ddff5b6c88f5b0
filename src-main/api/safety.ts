import { resolve } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';
import { say, type Words } from '../../src-shared/messages/message.ts';
import { needsPassphrase } from '../custody/source.ts';
import { runTask } from '../custody/thread.ts';
import { previewWithdrawal } from '../custody/withdrawal.ts';
import { recoverInterrupted } from '../recording/recovery.ts';
import { listBackups } from '../store/backups.ts';
import { emptyLog } from '../store/connection.ts';
import { removeLeftovers } from '../store/files.ts';
import { updateRegister } from '../store/register.ts';
import type { Context, Handlers } from './context.ts';

export function safetyHandlers(context: Context): Handlers<'safety'> {
  const { db, folder, presence, recorder, tasks, cache, dropped, changed } = context;
  const bulk = <T>(action: Words, work: (signal: AbortSignal) => Promise<T>): Promise<T> =>
    tasks.safety.run((signal) => recorder.lock.bulkWrite(action, () => work(signal)));
  /** For work after which nothing may be left of what the workspace held. It is given what could not be removed. */
  const replacing = <T>(action: Words, work: (leftovers: string[]) => Promise<T>): Promise<T> =>
    bulk(action, () =>
      presence.alone(async () => {
        if (tasks.import.isBusy || tasks.export.isBusy)
          throw new UserError(say`An import or export is running. Wait for it to finish.`);
        const forget = (): void => {
          recorder.dismiss();
          cache.clear();
          dropped.discard();
        };
        // Before, in case of a crash, and after, in case an analysis was still writing.
        forget();
        return work(removeLeftovers(folder, true)).finally(() => {
          forget();
          updateRegister(context);
        });
      }),
    );
  const located = <T extends { path: string }>(request: T): T => ({
    ...request,
    path: resolve(request.path),
  });

  return {
    'safety.backups': () => listBackups(db),
    'safety.backUp': (request) =>
      tasks.safety.run(async (signal) => {
        const made = await runTask('backUp', folder, located(request), signal);
        updateRegister(context);
        return made;
      }),
    'safety.checkSamples': () =>
      tasks.safety.run((signal) => runTask('checkSamples', folder, undefined, signal)),
    'safety.needsPassphrase': ({ path }) => needsPassphrase(folder, path),
    async 'safety.restore'(request) {
      const restored = await replacing(say`restore a backup`, () =>
        runTask('restore', folder, { ...located(request), isOpen: true }),
      );
      emptyLog(db);
      recoverInterrupted(context);
      return changed(restored);
    },
    'safety.previewMerge': (request) =>
      bulk(say`merge a workspace`, (signal) =>
        runTask(
          'merge',
          folder,
          { ...located(request), choices: null, areGroupsShown: context.blinding.isLifted },
          signal,
        ),
      ),
    'safety.merge': (request) =>
      bulk(say`merge a workspace`, (signal) => runTask('merge', folder, located(request), signal))
        .then(changed)
        .finally(() => updateRegister(context)),
    'safety.cancel': () => tasks.safety.cancel(),
    'safety.previewWithdrawal': ({ code }) => previewWithdrawal(context, code),
    'safety.withdraw': (request) =>
      replacing(say`erase a participant`, async (leftovers) => {
        const left = await runTask('withdraw', folder, request);
        return { ...left, leftovers: [...new Set([...leftovers, ...left.leftovers])] };
      }).finally(() => changed(null)),
  };
}
