import { lowPassTaps } from './fir.ts';

const KAISER_BETA = 5;
const MAX_FACTOR = 2 ** 16;

/** The modified Bessel function of order 0, by its power series. */
function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; term > 1e-17 * total; k++) {
    term *= (x * x) / (4 * k * k);
    total += term;
  }
  return total;
}

/** By continued fractions: exact for whole rates, and otherwise within 16 parts per million. */
function fractionOf(ratio: number): [up: number, down: number] {
  let [up, down, lastUp, lastDown] = [1, 0, 0, 1];
  for (let rest = ratio; ; rest = 1 / (rest % 1)) {
    const [nextUp, nextDown] = [Math.floor(rest) * up + lastUp, Math.floor(rest) * down + lastDown];
    if (!(Math.max(nextUp, nextDown) <= MAX_FACTOR)) return [up, down];
    [up, down, lastUp, lastDown] = [nextUp, nextDown, up, down];
  }
}

/**
 * As `scipy.signal.resample_poly` with `padtype='edge'`; the result has ⌈length × toHz / fromHz⌉ samples. The gains of
 * the phases differ by about a thousandth, which turns an offset into a ripple, so take any offset out first.
 */
export function polyphaseResampler(fromHz: number, toHz: number): (samples: Float64Array) => Float64Array {
  const [up, down] = fractionOf(toHz / fromHz);
  const factor = Math.max(up, down);
  const half = factor === 1 ? 0 : 10 * factor;
  const taps = lowPassTaps(2 * half + 1, 1 / factor, (x) => besselI0(KAISER_BETA * Math.sqrt(1 - x * x)));
  return (samples) => {
    const result = new Float64Array(Math.ceil((samples.length * toHz) / fromHz));
    const last = samples.length - 1;
    for (let out = 0; out < result.length; out++) {
      let at = Math.ceil((out * down - half) / up) | 0;
      let total = 0;
      for (let tap = (at * up - out * down + half) | 0; tap < taps.length; tap += up, at++)
        total += taps[tap] * samples[at < 0 ? 0 : at > last ? last : at];
      result[out] = up * total;
    }
    return result;
  };
}
