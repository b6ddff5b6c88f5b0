import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { gripAt, shifted } from '../../src-renderer/screens/review/viewer/gestures.ts';

describe('dragging a span', () => {
  const span = { startSample: 100, sampleCount: 6 };

  it('leaves a narrow span a middle to be moved by', () => {
    expect([94, 96, 103, 110, 112].map((sample) => gripAt(span, sample, 5))).toEqual([
      null,
      'start',
      'body',
      'end',
      null,
    ]);
  });

  it('turns it round when one edge passes the other', () => {
    expect(shifted(span, 'start', 10, 1000)).toEqual({ startSample: 106, sampleCount: 4 });
  });

  it('keeps it whole samples inside the recording', () => {
    const by = fc.double({ min: -500, max: 500, noNaN: true });
    fc.assert(
      fc.property(fc.constantFrom('start', 'end', 'body'), by, (grip, bySamples) => {
        const { startSample, sampleCount } = shifted(span, grip, bySamples, 200);
        expect([startSample, sampleCount].every(Number.isInteger)).toBe(true);
        expect(
          Math.min(startSample, sampleCount - 1, 200 - startSample - sampleCount),
        ).toBeGreaterThanOrEqual(0);
        if (grip === 'body') expect(sampleCount).toBe(6);
      }),
    );
  });
});
