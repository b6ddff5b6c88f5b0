import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { continuousParts, endOf, joinBlocks, sliceBlock } from '../../../src-shared/signal/signal.ts';

const span = (longest) => fc.record({ startSample: fc.nat(60), sampleCount: fc.nat(longest) });
const samplesOf = ({ startSample, sampleCount }) => range(sampleCount).map((i) => startSample + i);

it('divides a span into exactly the samples outside gaps, and no part reaches over a gap', async () => {
  await fc.assert(
    fc.property(span(60), fc.array(span(8), { maxLength: 6 }), (whole, gaps) => {
      const parts = continuousParts(whole, gaps);
      const lost = new Set(gaps.flatMap(samplesOf));
      expect(parts.flatMap(samplesOf)).toEqual(samplesOf(whole).filter((sample) => !lost.has(sample)));
      for (const part of parts) {
        expect(part.sampleCount).toBeGreaterThan(0);
        expect(
          gaps.filter(({ startSample }) => startSample > part.startSample && startSample < endOf(part)),
        ).toEqual([]);
      }
    }),
    { numRuns: 500 },
  );
});

it('joins the slices of a block back into it', () => {
  const block = [Float32Array.of(1, 2, NaN), Float32Array.of(4, 5, 6)];
  expect(joinBlocks([sliceBlock(block, 0, 1), sliceBlock(block, 1)])).toEqual(block);
});
