import { expect, test } from 'vitest';
import { filterParts, sectionsFor } from '../../src-renderer/plots/display.ts';
import { filterZeroPhase } from '../../src-shared/signal/biquad.ts';

test('a step at a join between two recordings leaves no swing on either side', () => {
  const step = Float32Array.from({ length: 512 }, (_, i) => (i < 256 ? 4200 : 3900));
  const sections = sectionsFor({ filter: '1–40 Hz', notch: true }, 128, 50);
  const peakUv = (gaps) =>
    Math.max(...filterParts([step], 1000, gaps, (part) => filterZeroPhase(part, sections))[0].map(Math.abs));
  expect(peakUv([])).toBeGreaterThan(100);
  expect(peakUv([{ startSample: 1256, sampleCount: 0 }])).toBeLessThan(0.01);
});
