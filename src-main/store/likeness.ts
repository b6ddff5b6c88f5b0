// Knows a recording again after an export has rounded its samples. Exports of workspace format 1 carry no identity.
import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import { range } from '../../src-shared/numbers.ts';
import { seededRandom } from '../../src-shared/random.ts';
import type { SampleBlock, Span } from '../../src-shared/signal/signal.ts';
import { meanOf } from '../../src-shared/signal/statistics.ts';
import type { SessionHeader } from '../../src-shared/study/session/session.ts';
import { readSamples } from './samples.ts';
import { headersWhere, type StoredHeader } from './sessions.ts';

const PLACE_COUNT = 128;
const PAIRS_PER_PLACE = 4;
const PLACE_SAMPLES = 16;
/** Rounding flips a few of the bits, and other signal about half. */
const MAX_DIFFERENT_SHARE = 0.12;
/** With fewer rises it is mostly flat or lost, and like any other such recording. */
const LEAST_RISING_SHARE = 0.2;

type Shape = Pick<SessionHeader, 'channels' | 'sampleCount'>;

function prefixOf({ channels, sampleCount }: Shape): string {
  return `likeness:${channels.length}:${sampleCount}:`;
}

/** Which of two near samples is the higher, at fixed places. No signal can be had from it. It is stored: never change it. */
export function likenessOf(shape: Shape, read: (span: Span) => SampleBlock): string | null {
  const { channels, sampleCount } = shape;
  if (channels.length === 0 || sampleCount < 4 * PLACE_SAMPLES) return null;
  const random = seededRandom(1);
  const below = (limit: number): number => Math.floor(random() * limit);
  const bits = range(PLACE_COUNT).flatMap(() => {
    const block = read({ startSample: below(sampleCount - PLACE_SAMPLES), sampleCount: PLACE_SAMPLES });
    return range(PAIRS_PER_PLACE).map(() => {
      const values = block[below(channels.length)];
      return Number(values[below(PLACE_SAMPLES)] > values[below(PLACE_SAMPLES)]);
    });
  });
  return meanOf(bits) < LEAST_RISING_SHARE ? null : prefixOf(shape) + bits.join('');
}

/** Null also where its samples are damaged. */
export function storedLikeness(db: Database, header: SessionHeader): string | null {
  try {
    return likenessOf(header, (span) => readSamples(db, header, span));
  } catch (error) {
    if (error instanceof UserError) return null;
    throw error;
  }
}

export function areAlike(a: string, b: string | null): boolean {
  const from = a.lastIndexOf(':') + 1;
  if (!b?.startsWith(a.slice(0, from))) return false;
  const differentCount = range(a.length).filter((at) => a[at] !== b[at]).length;
  return differentCount <= MAX_DIFFERENT_SHARE * (a.length - from);
}

/** The sessions with this signal, in the bin or not. */
export function sessionsAlike(db: Database, shape: Shape, likeness: string): StoredHeader[] {
  return headersWhere(db, 'sample_count = ?', shape.sampleCount).filter(
    (header) => prefixOf(header) === prefixOf(shape) && areAlike(likeness, storedLikeness(db, header)),
  );
}
