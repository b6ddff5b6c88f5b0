// Subtracts from known bursts what they hold beyond the signal around them: a multichannel Wiener filter of low rank.
// A blindly separated component of a few electrodes carries much EEG besides, which would go with it.
import { EigenvalueDecomposition } from 'ml-matrix';
import { range } from '../../numbers.ts';
import { endOf, type Span } from '../../signal/signal.ts';
import type { Band } from './bands.ts';
import { CONTEXT_SEC } from './bursts.ts';
import { combine, laggedCovariance, rotated, type Separation, transformed, whiten } from './whiten.ts';
import { cut, subtract, widened, type Window } from './windows.ts';

/** How far a direction's power must exceed the largest that chance gives. Alpha waxes and wanes by nearly this. */
const MARGIN = 2.5;
const SMOOTHING_SEC = 0.25;
/** The filter fades in and out over this time, on each side of a burst. */
export const FADE_SEC = 0.25;

/** 1 within the bursts, whose first and last `FADE_SEC` fade, and 0 outside. */
export function gateOf(bursts: readonly Span[], sampleRateHz: number, totalCount: number): Float64Array {
  const fadeCount = FADE_SEC * sampleRateHz;
  const gate = new Float64Array(totalCount);
  for (const burst of bursts) {
    const [from, to] = [burst.startSample, endOf(burst)];
    for (let i = from; i < to; i++) {
      const inside = Math.min(from > 0 ? i + 1 - from : Infinity, to < totalCount ? to - i : Infinity);
      gate[i] = Math.sin((Math.PI / 2) * Math.min(1, inside / fadeCount)) ** 2;
    }
  }
  return gate;
}

function gathered(channel: Float64Array, indices: readonly number[]): Float64Array {
  const values = new Float64Array(indices.length);
  for (let i = 0; i < values.length; i++) values[i] = channel[indices[i]];
  return values;
}

/** The part of a component, whose usual power is 1, that its power at each moment shows to be artefact. */
function excessOf(component: Float64Array, gate: Float64Array, reach: number): Float64Array {
  const energy = new Float64Array(component.length + 1);
  for (let i = 0; i < component.length; i++) energy[i + 1] = energy[i] + component[i] * component[i];
  const excess = new Float64Array(component.length);
  for (let i = 0; i < excess.length; i++) {
    const from = Math.max(0, i - reach);
    const to = Math.min(excess.length, i + reach + 1);
    const power = (energy[to] - energy[from]) / (to - from);
    if (power > 1) excess[i] = gate[i] * (1 - 1 / power) * component[i];
  }
  return excess;
}

/** Chooses the components, at most half, in which a band is louder within the window's bursts than around them. */
export function loudComponents(
  { samples: band, widthHz }: Band,
  sampleRateHz: number,
  window: Span,
  gate: Float64Array,
): (Separation & { chosen: number[] }) | null {
  const indicesIn = (span: Span, keep: (value: number) => boolean): number[] => {
    const indices = [];
    for (let i = span.startSample; i < endOf(span); i++) if (keep(gate[i])) indices.push(i);
    return indices;
  };
  const loud = indicesIn(window, (value) => value > 0.5);
  if (loud.length === 0) return null;
  const quiet = indicesIn(widened(window, CONTEXT_SEC * sampleRateHz, gate.length), (value) => value < 0.5);
  if (quiet.length < sampleRateHz) return null;
  const white = whiten(band.map((channel) => gathered(channel, quiet)));
  if (!white) return null;
  const covariance = laggedCovariance(
    band.map((channel) => gathered(channel, loud)),
    0,
  );
  const { realEigenvalues: powers, eigenvectorMatrix } = new EigenvalueDecomposition(
    transformed(covariance, white.unmixing),
    { assumeSymmetric: true },
  );
  // Marchenko and Pastur's edge, for the number of independent samples in this band.
  const chance = (1 + Math.sqrt((powers.length * sampleRateHz) / (2 * widthHz * loud.length))) ** 2;
  const chosen = range(powers.length)
    .slice(Math.ceil(powers.length / 2))
    .filter((k) => powers[k] >= MARGIN * chance);
  return { ...rotated(white, eigenvectorMatrix.transpose()), chosen };
}

/** Changes `samples` within the gate only. Each band has its own filter. */
export function subtractBursts(
  samples: Float64Array[],
  sampleRateHz: number,
  windows: readonly Window[],
  gate: Float64Array,
  bands: readonly Band[],
): void {
  const reach = Math.round((SMOOTHING_SEC * sampleRateHz) / 2);
  for (const band of bands) {
    for (const window of windows) {
      const loud = loudComponents(band, sampleRateHz, window, gate);
      if (!loud) continue;
      for (const k of loud.chosen) {
        const component = combine(loud.unmixing.getRow(k), cut(band.samples, window));
        subtract(
          samples,
          window,
          excessOf(component, cut([gate], window)[0], reach),
          loud.mixing.getColumn(k),
        );
      }
    }
  }
}
