import {
  analyticSignal,
  type ComplexArray,
  complexZeros,
  fft,
  fftOfReal,
  inverseFft,
  multiplyComplex,
  nextPowerOfTwo,
} from '../../signal/fft.ts';
import type { Band } from '../../signal/spectrum.ts';
import type { Epoch } from '../epoch.ts';
import type { Layout } from '../feature.ts';
import { bandSignal } from './band-signal.ts';

/** The Hilbert transform is a circular convolution. This is the spectrum of its kernel, at a fast length. */
function hilbertKernel(length: number): ComplexArray {
  const response = analyticSignal(new Float64Array(length).fill(1, 0, 1)).imaginary;
  const kernel = new Float64Array(nextPowerOfTwo(length) === length ? length : nextPowerOfTwo(2 * length));
  kernel.set(response);
  kernel.set(response, kernel.length - length);
  return fftOfReal(kernel);
}

function squaredMagnitude(real: Float64Array, imaginary: Float64Array): Float64Array {
  const result = new Float64Array(real.length);
  for (let i = 0; i < real.length; i++) result[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
  return result;
}

/** The kernel is real, so one complex transform takes two signals. */
function envelopesOf(signals: Float64Array[], kernel: ComplexArray): Float64Array[] {
  const envelopes: Float64Array[] = [];
  for (let first = 0; first < signals.length; first += 2) {
    const two = signals.slice(first, first + 2);
    const work = complexZeros(kernel.real.length);
    const parts = [work.real, work.imaginary];
    two.forEach((signal, part) => parts[part].set(signal));
    fft(work.real, work.imaginary);
    multiplyComplex(work, kernel, work);
    inverseFft(work.real, work.imaginary);
    envelopes.push(...two.map((signal, part) => squaredMagnitude(signal, parts[part])));
  }
  return envelopes;
}

/** Gives a channel's envelope in each band. NEURAL's is the squared magnitude of the analytic signal, in µV². */
export function envelopesFor(
  bands: readonly Band[],
  { epochSamples }: Layout,
): (epoch: Epoch, channel: number) => Float64Array[] {
  const kernel = hilbertKernel(epochSamples);
  const edges = bands.map(({ lowHz, highHz }) => `${lowHz} ${highHz}`).join();
  return (epoch, channel) =>
    epoch.shared(`qeeg envelopes ${channel} ${edges}`, () =>
      envelopesOf(
        bands.map((band) => bandSignal(epoch, channel, band)),
        kernel,
      ),
    );
}
