import type { RosterOutline } from '../../src-shared/api/study.ts';
import { stock } from '../../src-shared/messages/message.ts';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import { GROUP } from '../../src-shared/study/variables/declared.ts';
import { allocate } from '../roster/allocate.ts';
import { enter, rulesIn, type Rules } from '../roster/enter.ts';
import { importRoster, openRoster } from '../roster/import-roster.ts';
import { addPaperVisit } from '../roster/paper-visit.ts';
import { removePlan, removeVariable, savePlan } from '../roster/save-plan.ts';
import { emptyLog, overwriteWhatIsDeleted, rehearse } from '../store/connection.ts';
import { entriesOf } from '../store/entries.ts';
import { storedCode } from '../store/participants.ts';
import { readRoster } from '../store/roster.ts';
import { stampNow } from '../store/stamp.ts';
import type { Context, Handlers } from './context.ts';

export function studyHandlers({ db, blinding, changed }: Context): Handlers<'study'> {
  const commit = <T>(change: (stamp: Stamp) => T, reason = ''): T =>
    changed(db.transaction(() => change(stampNow(db, reason))).immediate());
  const rules = (): Rules => rulesIn(db, blinding.areHidden);
  return {
    'study.roster': db.transaction(() => readRoster(db, blinding.areHidden)),
    'study.savePlan': (request) => ({ warnings: commit((stamp) => savePlan(db, blinding, request, stamp)) }),
    'study.removePlan': () => commit(() => removePlan(db, blinding)),
    'study.removeVariable': ({ id }) => {
      // Its values may have been names, so they must not stay in the file's free pages.
      overwriteWhatIsDeleted(db);
      commit(() => removeVariable(db, id));
      emptyLog(db);
    },
    'study.enter': (request) => ({
      code: commit((stamp) => enter(db, rules(), request, stamp), request.reason),
    }),
    'study.history': ({ code }) =>
      entriesOf(db, storedCode(db, code)).filter(({ field }) => field !== GROUP || !blinding.areHidden),
    async 'study.importRoster'(request) {
      const sheet = await openRoster(request);
      const take = (): RosterOutline => importRoster(db, rules(), sheet, request, stampNow(db));
      return request.isPreview ? rehearse(db, take) : commit(take);
    },
    'study.allocate': (request) => {
      const { code, group } = commit(
        (stamp) => allocate(db, request.code, stamp),
        stock('Allocated by chance'),
      );
      return { code, group: blinding.areHidden ? null : group };
    },
    'study.showGroups': ({ passphrase }) => changed(blinding.show(passphrase)),
    'study.hideGroups': ({ passphrase }) => commit(() => blinding.hide(passphrase)),
    'study.addPaperVisit': (request) => ({ sessionId: commit((stamp) => addPaperVisit(db, request, stamp)) }),
  };
}
