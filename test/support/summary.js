// A visit of pure tones, whose powers are known, and its summary.
import { measureSession } from '../../src-shared/analysis/measures/measures.ts';
import { wordAll } from '../../src-shared/messages/wording.ts';
import { summaryOf } from '../../src-shared/reports/summary.ts';
import { QUESTIONNAIRES } from '../../src-shared/study/questionnaires/built-in.ts';
import { contextOf, toySession } from './toy-study.js';
import { DASPS_HAMA_BANDS } from './named.js';

export const RATE_HZ = 128;
export const PART_SAMPLES = 10 * RATE_HZ;

export function hamaResponses(form, value) {
  return QUESTIONNAIRES.hama.items.map(({ id }) => ({ form, trial: null, attempt: 1, item: id, value }));
}

/** A baseline and four situations of 10 s. Alpha is 10 µV, twice that on F4, and doubles in situation 2. */
export function toneSession(changes = {}) {
  const toy = toySession(1);
  const sampleCount = 5 * PART_SAMPLES;
  const tone = (hz, i) => Math.sin((2 * Math.PI * hz * i) / RATE_HZ);
  const channel = (alphaUv) =>
    Float32Array.from({ length: sampleCount }, (_, i) => {
      const gain = Math.floor(i / PART_SAMPLES) === 2 ? 2 : 1;
      return 4000 + gain * alphaUv * tone(10, i) + 4 * tone(6, i) + 2 * tone(20, i);
    });
  return {
    ...toy,
    source: 'Test',
    startedAt: '2026-03-04T12:00:00Z',
    channels: ['F3', 'F4', 'O1'],
    sampleCount,
    samples: [channel(10), channel(20), channel(10)],
    phases: [null, 1, 2, 3, 4].map((trial, index) => ({
      name: trial ? 'recall' : 'baseline',
      trial,
      attempt: 1,
      startSample: index * PART_SAMPLES,
      sampleCount: PART_SAMPLES,
      complete: true,
    })),
    responses: [...toy.responses, ...hamaResponses('hamaBefore', 1), ...hamaResponses('hamaAfter', 2)],
    ...changes,
  };
}

export async function summarise(session, more = {}, wording) {
  const measures = await measureSession(session, contextOf([session]));
  return wordAll(
    summaryOf({ session, sessions: [], history: [], bands: DASPS_HAMA_BANDS, measures, ...more }),
    wording,
  );
}
