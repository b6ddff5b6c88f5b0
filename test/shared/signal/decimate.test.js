import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { extremeIndices } from '../../../src-shared/signal/decimate.ts';

describe('extremeIndices', () => {
  it('keeps a spike of one sample, either way, in five minutes drawn 650 pixels wide', () => {
    const samples = Float32Array.from({ length: 150_000 }, (_, i) => 20 * Math.sin(i / 8));
    [samples[70_001], samples[70_002], samples[149_999]] = [300, -250, 21];
    const kept = [...extremeIndices(samples, 650)];
    expect(kept).toEqual(expect.arrayContaining([70_001, 70_002, 149_999]));
    expect(kept.length).toBeLessThanOrEqual(1300);
  });

  it('keeps every sample where there is room', () => {
    expect([...extremeIndices(Float32Array.of(3, 3, NaN, 1), 9)]).toEqual([0, 1, 2, 3]);
  });

  it('gives each column its true extremes and its break, in order of time', () => {
    const values = fc.array(fc.oneof(fc.integer({ min: -99, max: 99 }), fc.constant(NaN)), {
      size: 'medium',
    });
    fc.assert(
      fc.property(values, fc.integer({ min: 1, max: 12 }), (samples, columnCount) => {
        const kept = [...extremeIndices(Float32Array.from(samples), columnCount)];
        expect(kept).toEqual([...new Set(kept)].sort((a, b) => a - b));
        const outline = (indices) =>
          Object.values(Object.groupBy(indices, (i) => Math.floor((i * columnCount) / samples.length))).map(
            (column) => {
              const known = column.map((i) => samples[i]).filter(Number.isFinite);
              return [Math.min(...known), Math.max(...known), known.length < column.length];
            },
          );
        expect(outline(kept)).toEqual(outline([...samples.keys()]));
      }),
    );
  });
});
