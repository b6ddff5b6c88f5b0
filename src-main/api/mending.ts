import type { Database } from 'better-sqlite3';
import type { Mended } from '../../src-shared/api/mending.ts';
import { say } from '../../src-shared/messages/message.ts';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import { join, move, rename } from '../mending/people.ts';
import { amend, deleteForGood, openRatings, remove, restore } from '../mending/sessions.ts';
import { listBin } from '../store/bin.ts';
import { rehearse } from '../store/connection.ts';
import { stampNow } from '../store/stamp.ts';
import type { Context, Handlers } from './context.ts';

type Change<Request> = (db: Database, request: Request, stamp: Stamp) => Mended;

export function mendingHandlers({ db, recorder, changed }: Context): Handlers<'mend'> {
  /** A preview makes the very change and takes it back, so it cannot promise what would then be refused. */
  const commit = <Request extends { reason: string; isPreview: boolean }>(
    change: Change<Request>,
    request: Request,
  ): Mended => {
    const mend = (): Mended => change(db, request, stampNow(db, request.reason));
    return request.isPreview ? rehearse(db, mend) : changed(db.transaction(mend).immediate());
  };
  /** The screen that ends a visit would go on telling what no longer holds. */
  const refile: typeof commit = (change, request) => {
    const mended = commit(change, request);
    const shownId = recorder.isRecording ? undefined : recorder.status.visit?.sessionId;
    if (!request.isPreview && mended.sessions.some((id) => id === shownId)) recorder.dismiss();
    return mended;
  };
  return {
    'mend.rename': (request) => refile(rename, request),
    'mend.join': (request) => refile(join, request),
    'mend.move': (request) => refile(move, request),
    async 'mend.amend'(request) {
      const table = request.ratings === undefined ? undefined : await openRatings(request.ratings);
      return commit((...given) => amend(...given, table), request);
    },
    'mend.remove': (request) => refile(remove, request),
    'mend.restore': (request) => commit(restore, request),
    'mend.delete': (request) =>
      recorder.lock.bulkWrite(say`delete a session`, () => commit(deleteForGood, request)),
    'mend.bin': () => listBin(db),
  };
}
