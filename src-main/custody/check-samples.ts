import type { Database } from 'better-sqlite3';
import { join } from 'node:path';
import type { SampleCheck } from '../../src-shared/api/safety.ts';
import { joinedSpans } from '../../src-shared/signal/signal.ts';
import { openToRead } from '../store/connection.ts';
import { WORKSPACE_FILE } from '../store/files.ts';
import { damagedSpans, damageText } from '../store/samples.ts';
import { listAllHeaders } from '../store/sessions.ts';
import { withOpen } from '../store/soundness.ts';
import { damagedStreamSpans } from '../store/streams.ts';
import { checkCancelled, type Place } from './place.ts';

/** Reads every sample, those in the bin too, and compares it with its checksum. */
export function findDamage(place: Place, db: Database, ids?: readonly number[]): SampleCheck {
  const headers = listAllHeaders(db).filter(({ id }) => ids?.includes(id) ?? true);
  const damage = headers.flatMap((header) => {
    checkCancelled(place);
    const spans = joinedSpans([...damagedSpans(db, header), ...damagedStreamSpans(db, header)]);
    return spans.length > 0 ? damageText(header, spans) : [];
  });
  return { sessionCount: headers.length, damage };
}

export function checkSamples(place: Place): SampleCheck {
  return withOpen(openToRead(join(place.folder, WORKSPACE_FILE)), (db) => findDamage(place, db));
}
