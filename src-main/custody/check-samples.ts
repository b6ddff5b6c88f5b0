import type { Database } from 'better-sqlite3';
import { join } from 'node:path';
import type { SampleCheck } from '../../src-shared/api/safety.ts';
import { joined, type Words } from '../../src-shared/messages/message.ts';
import { joinedSpans } from '../../src-shared/signal/signal.ts';
import { MEDIA_REMEDY, type Media } from '../../src-shared/study/protocol/media.ts';
import { mediaIn } from '../../src-shared/study/protocol/protocol.ts';
import { mediaOfRungs } from '../../src-shared/study/protocol/rung.ts';
import { ladderOf } from '../../src-shared/study/variables/ladder.ts';
import { openToRead } from '../store/connection.ts';
import { listPeople } from '../store/entries.ts';
import { WORKSPACE_FILE } from '../store/files.ts';
import { mediaFaults } from '../store/media.ts';
import { listProtocols } from '../store/protocols.ts';
import { damagedSpans, damageText } from '../store/samples.ts';
import { listAllHeaders } from '../store/sessions.ts';
import { withOpen } from '../store/soundness.ts';
import { damagedStreamSpans } from '../store/streams.ts';
import { checkCancelled, type Place } from './place.ts';

/** Reads every sample, those in the bin too, and compares it with its checksum. */
export function findDamage(
  place: Place,
  db: Database,
  ids?: readonly number[],
): Omit<SampleCheck, 'mediaDamage'> {
  const headers = listAllHeaders(db).filter(({ id }) => ids?.includes(id) ?? true);
  const damage = headers.flatMap((header) => {
    checkCancelled(place);
    const spans = joinedSpans([...damagedSpans(db, header), ...damagedStreamSpans(db, header)]);
    return spans.length > 0 ? damageText(header, spans) : [];
  });
  return { sessionCount: headers.length, damage };
}

/** Each fault is headed by the protocol's title or the client's code. */
function findMediaDamage(place: Place, db: Database): Words[] {
  const faultsOf = (owner: string, code: string | null, media: Media[]): Words[] => {
    checkCancelled(place);
    return mediaFaults(db, code, media).map((fault) => joined([joined([owner, fault], ': '), MEDIA_REMEDY]));
  };
  return [
    ...listProtocols(db).flatMap((protocol) => faultsOf(protocol.title, null, mediaIn(protocol))),
    ...listPeople(db).flatMap((person) => faultsOf(person.code, person.code, mediaOfRungs(ladderOf(person)))),
  ];
}

export function checkSamples(place: Place): SampleCheck {
  return withOpen(openToRead(join(place.folder, WORKSPACE_FILE)), (db) => ({
    ...findDamage(place, db),
    mediaDamage: findMediaDamage(place, db),
  }));
}
