import { describe, expect, it } from 'vitest';
import { derivationsOf, derive } from '../../../src-shared/signal/derivations.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';

const chains = (names) =>
  derivationsOf('bipolar', names.split(' '), [])
    .map(({ name }) => name)
    .join(' ');
const block = [Float32Array.of(10, 1), Float32Array.of(30, NaN), Float32Array.of(900, 2)];
const derived = (montage, bad) =>
  derive(block, derivationsOf(montage, ['F3', 'C3', 'P3'], bad)).map((row) => [...row]);

describe('montages', () => {
  it('makes the 18 longitudinal pairs of the 10-20 system, under old names too', () => {
    expect(chains('Fp1 Fp2 F7 F3 Fz F4 F8 T3 C3 Cz C4 T4 T5 P3 Pz P4 T6 O1 O2')).toBe(
      'Fp1–F7 F7–T3 T3–T5 T5–O1 Fp2–F8 F8–T4 T4–T6 T6–O2 Fp1–F3 F3–C3 C3–P3 P3–O1 Fp2–F4 F4–C4 C4–P4 P4–O2 Fz–Cz Cz–Pz',
    );
  });

  it('chains every electrode of the EPOC and the Muse', () => {
    expect(chains(EPOC_CHANNELS.join(' '))).toBe(
      'AF3–F7 F7–T7 T7–P7 P7–O1 AF4–F8 F8–T8 T8–P8 P8–O2 AF3–F3 F3–FC5 FC5–P7 AF4–F4 F4–FC6 FC6–P8',
    );
    expect(chains('TP9 AF7 AF8 TP10')).toBe('AF7–TP9 AF8–TP10');
  });

  it('takes the rear electrode from the front one', () => {
    expect(derived('bipolar', [])).toEqual([
      [-20, NaN],
      [-870, NaN],
    ]);
  });

  it('leaves bad channels out of the average, and the samples as they were', () => {
    expect(derived('average', ['P3']).map(([first]) => first)).toEqual([-10, 10, 880]);
    expect(derived('average', ['C3'])[0]).toEqual([-445, -0.5]);
    expect(derived('recorded', [])[0]).toEqual([10, 1]);
  });

  it('says why there is none', () => {
    expect(derivationsOf('bipolar', ['EXG 1', 'F3', 'F4'], [])).toMatch(/10-20 sites/);
    expect(derivationsOf('average', ['F3', 'F4'], ['F4'])).toMatch(/not bad/);
  });
});
