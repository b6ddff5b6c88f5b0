import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  CausalFilter,
  filterZeroPhase,
  highPass,
  lowPass,
  notch,
} from '../../../src-shared/signal/biquad.ts';
import { largestError, reference } from '../../support/reference.js';

const scipy = reference('signal');
const DESIGNS = { highPass, lowPass, notch };
const SECTIONS = [highPass(1, 128), lowPass(45, 128), notch(50, 128)];
const samplesUv = Float32Array.from(scipy.samplesUv.slice(0, scipy.cascade.causalUv.length));
const filtered = (inputUv, sections = SECTIONS) => new CausalFilter(sections).process(inputUv);

it.each(scipy.biquads)('designs $kind at $frequencyHz of $rateHz Hz as SciPy does', (expected) => {
  const { b, a } = DESIGNS[expected.kind](expected.frequencyHz, expected.rateHz);
  expect(largestError([...b, ...a], [...expected.b, ...expected.a])).toBeLessThan(1e-9);
});

it('filters as sosfilt and sosfiltfilt do, to float32 precision', () => {
  expect(largestError(filtered(samplesUv), scipy.cascade.causalUv)).toBeLessThan(1e-5);
  expect(largestError(filterZeroPhase(samplesUv, SECTIONS), scipy.cascade.zeroPhaseUv)).toBeLessThan(1e-5);
});

it('gives the same output wherever the input is cut', async () => {
  await fc.assert(
    fc.property(fc.nat(samplesUv.length), (cut) => {
      const filter = new CausalFilter(SECTIONS);
      const pieces = [
        ...filter.process(samplesUv.subarray(0, cut)),
        ...filter.process(samplesUv.subarray(cut)),
      ];
      expect(pieces).toEqual([...filtered(samplesUv)]);
    }),
  );
});

it('does not swing on an offset', () => {
  expect(largestError(filtered(new Float32Array(64).fill(4200)), new Array(64).fill(0))).toBeLessThan(1e-6);
});

it('keeps a lost sample lost, and starts afresh after it', () => {
  const outputUv = filtered(samplesUv.with(50, NaN));
  expect(outputUv[50]).toBeNaN();
  expect(outputUv.subarray(51)).toEqual(filtered(samplesUv.subarray(51)));
});

it.each([
  ['notch', 60, 100],
  ['notch', 50, 100],
  ['lowPass', 45, 64],
])('passes everything when %s at %i Hz is beyond what %i Hz can hold', (kind, frequencyHz, rateHz) => {
  expect(filtered(samplesUv, [DESIGNS[kind](frequencyHz, rateHz)])).toEqual(samplesUv);
});

it('passes nothing when a high-pass is beyond what the rate can hold', () => {
  expect(largestError(filtered(samplesUv, [highPass(4, 5)]), new Array(samplesUv.length).fill(0))).toBe(0);
});
