import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './data.js';

/** Values written by scripts/reference/generate.py. */
export function reference(name) {
  return JSON.parse(readFileSync(join(ROOT, 'test', 'reference', `${name}.json`), 'utf8'));
}

/** NaN if either side holds one or the lengths differ, so that no bound is met. */
export function largestError(actual, expected) {
  if (actual.length !== expected.length || actual.length === 0) return NaN;
  return expected.reduce((worst, value, i) => Math.max(worst, Math.abs(actual[i] - value)), 0);
}

export function largestRelativeError(actual, expected) {
  return largestError(
    Array.from(actual, (value, i) => value / expected[i]),
    expected.map(() => 1),
  );
}
