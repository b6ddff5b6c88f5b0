// A family is test/reference/cases/NAME.js and scripts/reference/cases/NAME.py, which compute the same named cases.
// A case here is { inputs: [names of inputs], compute(signal) → numbers, tolerance?, liveTolerance? }.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Epoch } from '../../src-shared/features/epoch.ts';

export const DEFAULT_TOLERANCE = 1e-6;
const MAX_KEPT_VALUES = 120;

export async function loadFamilies() {
  const files = readdirSync(join(import.meta.dirname, 'cases')).filter((name) => name.endsWith('.js'));
  const load = async (family) => [family, (await import(`./cases/${family}.js`)).CASES];
  return Object.fromEntries(await Promise.all(files.map((file) => load(file.replace(/\.js$/, '')))));
}

/** The values of a feature on a whole signal, in the order of its columns. */
export function featureValues(feature, settings, { channels, sampleRateHz, samples }) {
  const full = feature.schema.parse({ id: feature.schema.shape.id.value, ...settings });
  const extractor = feature.prepare(full, { channels, sampleRateHz, epochSamples: samples[0].length });
  return Array.from(extractor.compute(new Epoch(samples, sampleRateHz)));
}

/** Evenly spread values and the count, which keeps the reference files small. */
export function thinned(values) {
  if (values.length <= MAX_KEPT_VALUES) return [...values];
  const at = (i) => values[Math.round((i * (values.length - 1)) / (MAX_KEPT_VALUES - 1))];
  return [...Array.from({ length: MAX_KEPT_VALUES }, (_, i) => at(i)), values.length];
}

/**
 * The worst error relative to each expected value. Values that are zero but for rounding are judged against a
 * thousandth of the median size. NaN must meet null, which is how the reference writes an undefined value.
 */
export function relativeError(actual, expected) {
  if (actual.length !== expected.length || actual.length === 0) return Infinity;
  const sizes = expected
    .filter(Boolean)
    .map(Math.abs)
    .sort((a, b) => a - b);
  const floor = 1e-3 * (sizes[sizes.length >> 1] ?? 1);
  return expected.reduce((worst, value, i) => {
    if (value === null || Number.isNaN(actual[i]))
      return value === null && Number.isNaN(actual[i]) ? worst : Infinity;
    return Math.max(worst, Math.abs(actual[i] - value) / Math.max(floor, Math.abs(value)));
  }, 0);
}
