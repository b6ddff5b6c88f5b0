import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { LiveBuffer } from '../../src-renderer/state/live-buffer.ts';

test('holds the newest samples at their place, and NaN where none came', async () => {
  const capacity = 50;
  await fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(70), fc.integer({ min: 1, max: 70 })), { minLength: 1 }),
      (arrivals) => {
        const buffer = new LiveBuffer(1, capacity);
        const all = [];
        for (const [lost, count] of arrivals) {
          all.push(...new Array(lost).fill(NaN));
          const values = Float32Array.from({ length: count }, (_, i) => all.length + i);
          buffer.add({ startSample: all.length, block: [values] });
          all.push(...values);
        }
        const startSample = all.length - capacity - 5;
        const expected = Float32Array.from({ length: capacity + 10 }, (_, i) =>
          i < 5 ? NaN : (all[startSample + i] ?? NaN),
        );
        expect(buffer.read({ startSample, sampleCount: capacity + 10 })).toEqual([expected]);
      },
    ),
  );
});

test('forgets the old clock when numbering starts again', () => {
  const buffer = new LiveBuffer(1, 8);
  buffer.add({ startSample: 0, block: [Float32Array.of(1, 2, 3, 4, 5)] });
  buffer.add({ startSample: 2, block: [Float32Array.of(9)] });
  expect(buffer.read({ startSample: 0, sampleCount: 4 })).toEqual([Float32Array.of(NaN, NaN, 9, NaN)]);
});
