import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { FilteredTail } from '../../src-renderer/screens/record/filtered-tail.ts';
import { LiveBuffer } from '../../src-renderer/state/live-buffer.ts';
import { CausalFilter, highPass, notch } from '../../src-shared/signal/biquad.ts';

it('gives what filtering the whole signal at once gives, however it arrives', async () => {
  const sections = [highPass(1, 128), notch(50, 128)];
  const signal = Float32Array.from({ length: 1200 }, (_, at) =>
    at === 300 ? NaN : 4200 + 30 * Math.sin(at / 3),
  );
  const whole = new CausalFilter(sections).process(signal);
  await fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 90 }), { maxLength: 10, size: 'max' }), (counts) => {
      const [raw, tail] = [new LiveBuffer(1, 2000), new FilteredTail()];
      [200, ...counts].forEach((count, at) => {
        raw.add({ startSample: raw.endSample, block: [signal.slice(raw.endSample, raw.endSample + count)] });
        const sampleCount = at === 0 ? 100 : count + 4;
        const span = { startSample: raw.endSample - sampleCount, sampleCount };
        const [values] = tail.read(span, { raw, sections, gaps: [], runInSamples: 100, version: '' });
        expect(values).toEqual(whole.slice(span.startSample, raw.endSample));
      });
    }),
  );
});
