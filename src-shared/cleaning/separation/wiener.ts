// Subtracts from known bursts what they hold beyond the signal around them: a multichannel Wiener filter of low rank.
// A blindly separated component of a few electrodes carries much EEG besides, which would go with it.
import { congruent, eigenpairs, rowOf } from '../../matrix.ts';
import { range, sum } from '../../numbers.ts';
import { viewCombinations } from '../../signal/channel-sums.ts';
import { endOf, type Span } from '../../signal/signal.ts';
import type { Band } from './bands.ts';
import { CONTEXT_SEC } from './bursts.ts';
import { laggedCovariance, rotated, type Separation, whiten } from './whiten.ts';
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

/** The runs of samples within a span at which the gate is more than half open (1), or less (−1). */
function runsIn(gate: Float64Array, span: Span, side: 1 | -1): Span[] {
  const runs: Span[] = [];
  for (let i = span.startSample, end = endOf(span); i < end; i++) {
    const startSample = i;
    while (i < end && side * (gate[i] - 0.5) > 0) i++;
    if (i > startSample) runs.push({ startSample, sampleCount: i - startSample });
  }
  return runs;
}

function lengthOf(runs: readonly Span[]): number {
  return sum(runs.map(({ sampleCount }) => sampleCount));
}

function gathered(channel: Float64Array, runs: readonly Span[]): Float64Array {
  const values = new Float64Array(lengthOf(runs));
  let at = 0;
  for (const run of runs) {
    values.set(channel.subarray(run.startSample, endOf(run)), at);
    at += run.sampleCount;
  }
  return values;
}

/** The part of a component, whose usual power is 1, that its power at each moment shows to be artefact. */
function excessOf(component: Float64Array, gate: Float64Array, reach: number): Float64Array {
  const energy = new Float64Array(component.length + 1);
  for (let i = 0; i < component.length; i++) energy[i + 1] = energy[i] + component[i] * component[i];
  const excess = new Float64Array(component.length);
  for (let i = 0; i < excess.length; i++) {
    if (gate[i] === 0) continue;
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
  const loud = runsIn(gate, window, 1);
  if (loud.length === 0) return null;
  const quiet = runsIn(gate, widened(window, CONTEXT_SEC * sampleRateHz, gate.length), -1);
  if (lengthOf(quiet) < sampleRateHz) return null;
  const covarianceIn = (runs: Span[]): Float64Array =>
    laggedCovariance(
      band.map((channel) => gathered(channel, runs)),
      0,
    );
  const white = whiten(covarianceIn(quiet));
  if (!white) return null;
  const { values: powers, vectors } = eigenpairs(congruent(white.unmixing, covarianceIn(loud)));
  // Marchenko and Pastur's edge, for the number of independent samples in this band.
  const chance = (1 + Math.sqrt((powers.length * sampleRateHz) / (2 * widthHz * lengthOf(loud)))) ** 2;
  const chosen = range(powers.length)
    .slice(Math.ceil(powers.length / 2))
    .filter((k) => powers[k] >= MARGIN * chance);
  return { ...rotated(white, vectors), chosen };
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
      const rows = loud.chosen.map((k) => rowOf(loud.unmixing, k));
      const [ownGate] = cut([gate], window);
      subtract(
        samples,
        window,
        viewCombinations(rows, cut(band.samples, window)).map((component) =>
          excessOf(component, ownGate, reach),
        ),
        loud.chosen.map((k) => rowOf(loud.patterns, k)),
      );
    }
  }
}
