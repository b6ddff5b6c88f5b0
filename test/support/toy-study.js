// Small sessions held in memory. Severe situations have a strong 10 Hz wave on O1, and normal ones have none.
import { selectDataSet } from '../../src-shared/analysis/evaluation/data-set.ts';
import { testPlanSchema } from '../../src-shared/analysis/evaluation/evaluation.ts';
import { recipeById } from '../../src-shared/analysis/evaluation/recipe-book.ts';
import { range } from '../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../src-shared/random.ts';
import { endOf, sliceBlock } from '../../src-shared/signal/signal.ts';
import { SIX_SITUATIONS } from '../../src-shared/study/protocol/protocol.ts';
import { UNREVIEWED } from '../../src-shared/study/session/reviewing.ts';
import { DASPS_HAMA_BANDS } from './named.js';

const PHASE_SAMPLES = 512;
export const SELECTION = { scheme: 'sam', levels: 2, hamaBands: DASPS_HAMA_BANDS, includeCutShort: false };

/** Four situations of one 4 s phase each. The even ones are severe. */
export function toySession(id, changes = {}) {
  const random = seededRandom(id);
  const trials = [1, 2, 3, 4];
  const sampleCount = trials.length * PHASE_SAMPLES;
  const channelUv = (waveUv) =>
    Float32Array.from({ length: sampleCount }, (_, i) => {
      const isSevere = Math.floor(i / PHASE_SAMPLES) % 2 === 1;
      return gaussian(random) + (isSevere ? waveUv * Math.sin((2 * Math.PI * 10 * i) / 128) : 0);
    });
  return {
    id,
    participant: `P${id}`,
    protocol: SIX_SITUATIONS,
    status: 'complete',
    dataKind: 'measured',
    preprocessed: false,
    channels: ['AF3', 'O1'],
    sampleRateHz: 128,
    sampleCount,
    samples: [channelUv(0), channelUv(40)],
    gaps: [],
    annotations: [],
    review: UNREVIEWED,
    phases: trials.map((trial) => ({
      name: 'recall',
      trial,
      attempt: 1,
      startSample: (trial - 1) * PHASE_SAMPLES,
      sampleCount: PHASE_SAMPLES,
      complete: true,
    })),
    responses: trials.flatMap((trial) =>
      Object.entries({ valence: 1, arousal: trial % 2 === 0 ? 9 : 1 }).map(([item, value]) => ({
        form: 'sam',
        trial,
        attempt: 1,
        item,
        value,
      })),
    ),
    ...changes,
  };
}

export function toyCohort(size, changes) {
  return range(size).map((index) => toySession(index + 1, changes));
}

export function experimentOn(sessions, { plan = {}, levels = 2, ...changes } = {}) {
  return {
    recipe: { ...recipeById('wavelet-knn'), rawCleaning: [] },
    dataSet: selectDataSet(sessions, { ...SELECTION, levels }),
    plan: testPlanSchema.parse(plan),
    ...changes,
  };
}

export function contextOf(sessions, report = () => {}) {
  return {
    readSamples: async (id, span) =>
      sliceBlock(sessions.find((session) => session.id === id).samples, span.startSample, endOf(span)),
    readCache: async (keys) => keys.map(() => null),
    writeCache: async () => {},
    report,
  };
}
