import { randomUUID } from 'node:crypto';
import { addWholeSession } from '../../src-main/store/whole-session.ts';
import { FREE_RECORDING } from '../../src-shared/study/protocol/protocol.ts';

/** Stores a small session, and returns its id. */
export function storeSession(db, changes = {}) {
  return addWholeSession(db, {
    uid: randomUUID(),
    participant: 'P01',
    protocol: FREE_RECORDING,
    dataKind: 'measured',
    source: 'Test',
    preprocessed: false,
    startedAt: null,
    channels: ['Cz'],
    sampleRateHz: 128,
    samples: [Float32Array.of(1, 2, 3)],
    phases: [],
    gaps: [],
    annotations: [],
    responses: [],
    ...changes,
  });
}
