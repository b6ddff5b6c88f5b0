import { packSessions } from '../../src-shared/api/session-changes.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { ensureParticipant, findParticipant, listParticipants } from '../store/participants.ts';
import { readSamples } from '../store/samples.ts';
import { listSessions, listStamps, readHeader, readSessions } from '../store/sessions.ts';
import { readStreams } from '../store/streams.ts';
import type { Context, Handlers } from './context.ts';

export function sessionHandlers({ db, changed }: Context): Handlers<'participants' | 'sessions'> {
  return {
    'participants.list': () => listParticipants(db),
    'participants.add': ({ code }) => {
      const known = findParticipant(db, code);
      if (known) throw new UserError(say`There is already a participant ${known.code}.`);
      return changed(ensureParticipant(db, code));
    },
    'sessions.list': () => listSessions(db),
    'sessions.changes': db.transaction((request: { stamps: [number, string][] }) => {
      const [known, stamps] = [new Map(request.stamps), listStamps(db)];
      const ids = stamps.flatMap(([id, stamp]) => (known.get(id) === stamp ? [] : id));
      return { stamps, ...packSessions(readSessions(db, ids)) };
    }),
    'sessions.streams': ({ id, fromSec = 0, toSec = Infinity, kinds }) =>
      readStreams(db, readHeader(db, id), { fromSec, toSec }, kinds),
    'sessions.samples': ({ id, ...span }) => readSamples(db, readHeader(db, id), span),
  };
}
