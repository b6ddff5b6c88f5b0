// Sessions to export as BIDS or in the DASPS layout, and what the writers need.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Archive } from '../../src-main/formats/archive.ts';
import { planBids } from '../../src-main/formats/bids/read-bids.ts';
import { openRecording } from '../../src-main/formats/open.ts';
import { planDasps } from '../../src-main/import/dasps.ts';
import { range } from '../../src-shared/numbers.ts';
import { EPOC_CHANNELS } from '../../src-shared/signal/electrodes.ts';
import { endOf, sliceBlock } from '../../src-shared/signal/signal.ts';
import { SIX_SITUATIONS } from '../../src-shared/study/protocol/protocol.ts';
import { UNREVIEWED } from '../../src-shared/study/session/reviewing.ts';
import { temporaryFolder } from './folders.js';
import { DASPS_HAMA_BANDS } from './named.js';

export const answer = (form, trial, item, value, sample = null) => ({
  form,
  trial,
  attempt: 1,
  item,
  value,
  carried: false,
  sample,
});

export function exportedOf({ samples, ...session }) {
  return {
    session: { id: 1, status: 'complete', sampleCount: samples[0].length, ...session },
    samples,
    read: (span) => sliceBlock(samples, span.startSample, endOf(span)),
  };
}

/** Six situations of 30 s, each after 1 s of rest, with valence n and arousal 7. `uvAt` takes seconds and a channel. */
export function visit({
  uvAt = (sec, channel) => 4200 + 20 * Math.sin(60 * sec + channel),
  ...changes
} = {}) {
  const {
    sampleRateHz = 128,
    channels = EPOC_CHANNELS,
    gaps = [],
    sampleCount = 187 * sampleRateHz,
  } = changes;
  const samples = channels.map((_, channel) =>
    new Float32Array(sampleCount).map((__, index) => uvAt(index / sampleRateHz, channel)),
  );
  for (const gap of gaps) for (const values of samples) values.fill(NaN, gap.startSample, endOf(gap));
  return exportedOf({
    participant: 'P01',
    protocol: SIX_SITUATIONS,
    dataKind: 'measured',
    source: 'Test',
    preprocessed: false,
    startedAt: null,
    channels,
    sampleRateHz,
    samples,
    gaps,
    annotations: [],
    review: UNREVIEWED,
    phases: range(12).map((index) => ({
      name: index % 2 ? 'recall' : 'recitation',
      trial: (index >> 1) + 1,
      attempt: 1,
      startSample: (1 + (index >> 1) + 15 * index) * sampleRateHz,
      sampleCount: 15 * sampleRateHz,
      complete: true,
    })),
    responses: [
      answer('hamaBefore', null, 'total', 12),
      answer('hamaAfter', null, 'total', 27),
      ...range(6).flatMap((index) => [
        answer('sam', index + 1, 'valence', index + 1, 31 * (index + 1) * sampleRateHz),
        answer('sam', index + 1, 'arousal', 7, 31 * (index + 1) * sampleRateHz),
      ]),
    ],
    ...changes,
  });
}

export async function written(writer, sessions) {
  const root = temporaryFolder();
  const warnings = [];
  const folder = {
    async file(path, write) {
      const parts = [];
      await write({ write: (bytes) => parts.push(Buffer.from(bytes)) });
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), Buffer.concat(parts), { flag: 'wx' });
    },
  };
  const context = { warn: (text) => warnings.push(text), tick: async () => {} };
  await writer(folder, sessions, context, { hamaBands: DASPS_HAMA_BANDS, mainsHz: 50 });
  return { root, warnings };
}

const entriesIn = (folder) => Archive.use([folder], async ({ entries }) => entries);

/** The sessions of a DASPS folder, as the import reads them, with their `samples`. */
export async function readDasps(root) {
  const sessions = [];
  for (const { participant, open } of (await planDasps(await entriesIn(root))).recordings) {
    const { session, read } = await open();
    sessions.push({
      ...session,
      participant,
      samples: read({ startSample: 0, sampleCount: session.sampleCount }),
    });
  }
  return sessions;
}

/** Each recording of a BIDS folder, with its tables applied and all its `values`. */
export async function readBids(root) {
  const { recordings } = await planBids(await entriesIn(root));
  const results = [];
  for (const { entry, participant, label, adjust } of recordings) {
    const opened = await openRecording(entry);
    try {
      const file = await adjust(opened);
      const values = file.channels.map(
        ({ sampleCount }, index) => file.read([index], { startSample: 0, sampleCount })[0],
      );
      results.push({ ...file, participant, label, values });
    } finally {
      opened.close();
    }
  }
  return results;
}
