// Which data record holds which annotation. EDF+ section 2.2.3: one that is about a single record must be in that record.
import { sum } from '../../../src-shared/numbers.ts';

export interface List {
  bytes: Buffer;
  /** Null for one that is about several records, or the whole file. */
  record: number | null;
}

/** Every record has the same room, so one crowded moment must not multiply the file. What is over goes to the next. */
export const MAX_CROWDED_BYTES = 4096;

/** Null if the room is too small. Lists of each kind keep their order. */
function sharedOut(
  lists: readonly List[],
  recordCount: number,
  roomBytes: number,
): Map<number, Buffer[]> | null {
  const byRecord = new Map<number, Buffer[]>();
  const usedBytes = new Map<number, number>();
  for (const isPinned of [true, false]) {
    let at = 0;
    for (const { bytes, record } of lists.filter((list) => (list.record !== null) === isPinned)) {
      at = Math.max(at, record ?? 0);
      while ((usedBytes.get(at) ?? 0) + bytes.length > roomBytes) at++;
      if (at >= recordCount) return null;
      usedBytes.set(at, (usedBytes.get(at) ?? 0) + bytes.length);
      if (byRecord.has(at)) byRecord.get(at)!.push(bytes);
      else byRecord.set(at, [bytes]);
    }
  }
  return byRecord;
}

/** `lists` are in the order of time. It takes about the least room that holds them all. */
export function packLists(
  lists: readonly List[],
  recordCount: number,
): { roomBytes: number; byRecord: Map<number, Buffer[]> } {
  const sizeOf = (some: readonly List[]): number => sum(some.map(({ bytes }) => bytes.length));
  const crowds = [...Map.groupBy(lists, ({ record }) => record)].flatMap(([record, own]) =>
    record === null ? [] : Math.min(MAX_CROWDED_BYTES, sizeOf(own)),
  );
  const least = [...crowds, ...lists.map(({ bytes }) => bytes.length)].reduce(
    (most, size) => Math.max(most, size),
    sizeOf(lists) / recordCount,
  );
  for (let roomBytes = Math.ceil(least); ; roomBytes = Math.ceil(1.05 * roomBytes)) {
    const byRecord = sharedOut(lists, recordCount, roomBytes);
    if (byRecord) return { roomBytes, byRecord };
  }
}
