import { SIX_SITUATIONS } from '../../src-shared/study/protocol/protocol.ts';
import { UNREVIEWED } from '../../src-shared/study/session/reviewing.ts';

export const answer = (form, trial, item, value, changes = {}) => ({
  form,
  trial,
  attempt: 1,
  item,
  value,
  carried: false,
  sample: null,
  ...changes,
});

export const note = (startSample, text, kind = 'marker', sampleCount = 0) => ({
  startSample,
  sampleCount,
  text,
  kind,
});

export const phase = (name, trial, startSample, sampleCount, changes = {}) => ({
  name,
  trial,
  attempt: 1,
  startSample,
  sampleCount,
  complete: true,
  ...changes,
});

export const wave = (sampleCount, valueAt) =>
  Float32Array.from({ length: sampleCount }, (_, i) => valueAt(i));

/** A session in memory, as a writer is given it. Its gaps are blanked in `samples`. */
export function exportedSession(samples, changes = {}) {
  const session = {
    id: 1,
    participant: 'P01',
    protocol: SIX_SITUATIONS,
    status: 'complete',
    dataKind: 'measured',
    source: 'Test',
    preprocessed: false,
    startedAt: null,
    channels: ['F3', 'F4', 'O1', 'O2'].slice(0, samples.length),
    sampleRateHz: 128,
    sampleCount: samples[0].length,
    phases: [],
    gaps: [],
    annotations: [],
    responses: [],
    review: UNREVIEWED,
    ...changes,
  };
  const range = ({ startSample, sampleCount }) => [startSample, startSample + sampleCount];
  for (const gap of session.gaps) for (const values of samples) values.fill(NaN, ...range(gap));
  return { session, samples, read: (span) => samples.map((values) => values.slice(...range(span))) };
}

/** What `write(sink, context)` puts out. */
export async function written(write) {
  const parts = [];
  const warnings = [];
  await write(
    { write: (part) => parts.push(Buffer.from(part)) },
    { warn: (text) => warnings.push(text), tick: async () => {} },
  );
  return { bytes: Buffer.concat(parts), warnings };
}
