import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { FeatureCache } from '../../../src-main/store/feature-cache.ts';
import { CLEANING_LIST } from '../../../src-shared/cleaning/registry.ts';
import { FEATURE_LIST } from '../../../src-shared/features/registry.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { CACHE_VERSION } from '../../../src-shared/analysis/extraction/cached-values.ts';
import { extractionSchema } from '../../../src-shared/analysis/extraction/extraction.ts';
import { exportFeatures } from '../../../src-shared/analysis/measures/feature-export.ts';
import { SYNTHETIC_INPUTS } from '../../reference/inputs.js';
import { temporaryFolder } from '../../support/folders.js';
import { contextOf, toySession } from '../../support/toy-study.js';

function openCache(folder = temporaryFolder(), limitBytes) {
  const cache = new FeatureCache(folder, limitBytes);
  onTestFinished(() => cache.close());
  return cache;
}

const exportOf = (file, extraction, context = contextOf([file])) =>
  exportFeatures(
    { file, seed: 1, extraction: extractionSchema.parse({ epochSec: 1, ...extraction }) },
    context,
  );

test('only what content or settings have changed is computed again', async () => {
  const cache = openCache();
  const computed = async (file, extraction) => {
    let count = 0;
    const context = {
      ...contextOf([file]),
      readCache: async (keys) => cache.read(keys),
      writeCache: async (entries) => {
        count += entries.length;
        cache.write(entries);
      },
    };
    expect(await exportOf(file, extraction, context)).toEqual(await exportOf(file, extraction));
    return count;
  };
  const session = toySession(1);
  const features = [{ id: 'hjorth' }, { id: 'wavelet-rms' }];
  expect(await computed(session, { features })).toBe(32);
  expect(await computed({ ...session, id: 7 }, { features: features.toReversed() })).toBe(0);
  expect(await computed(session, { features: [{ id: 'hjorth' }, { id: 'wavelet-rms', log: true }] })).toBe(
    16,
  );
  expect(await computed(session, { features, cleaning: [{ id: 'band-pass' }] })).toBe(32);
  expect(await computed(session, { features, cleaning: [{ id: 'band-pass', lowHz: 2 }] })).toBe(32);
  expect(await computed(session, { features, epochSec: 2 })).toBe(16);
  expect(await computed({ ...session, channels: ['F3', 'F4'] }, { features })).toBe(32);
  session.samples[0][600] += 1;
  expect(await computed(session, { features })).toBe(8);
});

test('the oldest entries make room, and a damaged file is replaced', () => {
  const folder = temporaryFolder();
  const cache = openCache(folder, 2 ** 20);
  const values = new Float64Array(5000).fill(NaN, 1);
  for (const key of range(100).map(String)) cache.write([{ key, values }]);
  expect(cache.read(['0', '99'])).toEqual([null, values]);

  cache.close();
  writeFileSync(join(folder, 'feature-cache.sqlite'), 'damaged'.repeat(100));
  expect(cache.read(['99'])).toEqual([null]);
  cache.write([{ key: 'new', values }]);
  expect(cache.read(['new'])).toEqual([values]);
});

// Not a check of correctness: it only notices a change that would make cached values stale.
test('what is computed has not changed without a new cache version', async () => {
  const { phase } = SYNTHETIC_INPUTS;
  const file = {
    ...phase,
    id: 0,
    sampleCount: 640,
    gaps: [],
    phases: [],
    samples: phase.samples.map((channel) => Float32Array.from(channel)),
  };
  const fingerprint = async (extraction) => {
    const [{ values }] = (await exportOf(file, { epochSec: 5, ...extraction })).rows;
    return sum(values.map((value, column) => Math.asinh(value || 0) * (1 + (column % 7)))).toPrecision(6);
  };
  const prints = {};
  for (const { id } of FEATURE_LIST.filter(
    (feature) => !['microstates', 'heart', 'skin'].includes(feature.id),
  ))
    prints[id] = await fingerprint({ features: [{ id }] });
  for (const { id } of CLEANING_LIST.filter((step) => step.id !== 'repair'))
    prints[id] = await fingerprint({
      features: [{ id: 'rms' }],
      cleaning: [id === 'quality' ? { id, maxBadChannels: 13 } : { id }],
    });
  await expect(`${JSON.stringify(prints, null, 2)}\n`).toMatchFileSnapshot(
    `../../reference/cache-version-${CACHE_VERSION}.json`,
  );
});
