import { expect, test } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { fft, inverseFft } from '../../../src-shared/signal/fft.ts';
import { largestError } from '../../support/reference.js';

function bySums(real, imaginary) {
  const { length } = real;
  const bins = [new Float64Array(length), new Float64Array(length)];
  for (let k = 0; k < length; k++) {
    for (let i = 0; i < length; i++) {
      const angle = (-2 * Math.PI * ((k * i) % length)) / length;
      bins[0][k] += real[i] * Math.cos(angle) - imaginary[i] * Math.sin(angle);
      bins[1][k] += real[i] * Math.sin(angle) + imaginary[i] * Math.cos(angle);
    }
  }
  return bins;
}

test('the transform equals its defining sums, and its inverse undoes it, whatever the factors of the length', () => {
  const random = seededRandom(1);
  for (const length of [...range(76).slice(1), 125, 210, 256]) {
    const signal = [0, 1].map(() => Float64Array.from({ length }, () => gaussian(random)));
    const parts = signal.map((part) => part.slice());
    const errorFrom = (expected) => Math.max(...parts.map((part, i) => largestError(part, expected[i])));
    fft(...parts);
    expect(errorFrom(bySums(...signal)), `length ${length}`).toBeLessThan(1e-11);
    inverseFft(...parts);
    expect(errorFrom(signal), `length ${length}`).toBeLessThan(1e-11);
  }
});
