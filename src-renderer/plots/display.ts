// How traces are shown. None of it touches the stored samples.
import { type Biquad, highPass, lowPass, notch } from '../../src-shared/signal/biquad.ts';
import {
  continuousParts,
  emptyBlock,
  endOf,
  type SampleBlock,
  type Span,
} from '../../src-shared/signal/signal.ts';
import { createStore } from '../store.ts';

export const FILTERS = {
  '1–40 Hz': [1, 40],
  '0.5–70 Hz': [0.5, 70],
  '4–30 Hz': [4, 30],
  '8–13 Hz': [8, 13],
  Off: null,
} as const;

/** Microvolts from one trace to the next. */
export const ROW_HEIGHTS_UV = [10, 20, 50, 100, 200, 500, 1000, 5000];

/** Typical deflections to a row: about ±3.5 SD. */
const ROW_DEFLECTIONS = 10;

export interface Display {
  filter: keyof typeof FILTERS;
  notch: boolean;
  rowUv: number;
}

export const display = createStore<Display>({ filter: '1–40 Hz', notch: true, rowUv: 100 });

/** Once the user has chosen a scale, none is fitted. */
export const isScaleChosen = createStore(false);

export function chooseScale(rowUv: number): void {
  isScaleChosen.set(true);
  display.set({ ...display.get(), rowUv });
}

/** By medians, which artefacts do not move. Null for flat or lost signal. */
export function fittedRowUv(filtered: SampleBlock): number | null {
  const median = (values: Float32Array): number => {
    const sorted = values.filter((value) => value > 0).sort();
    return sorted.at(sorted.length >> 1) ?? NaN;
  };
  const wantedUv =
    ROW_DEFLECTIONS * median(Float32Array.from(filtered, (channel) => median(channel.map(Math.abs))));
  const distance = (rowUv: number): number => Math.abs(Math.log(rowUv / wantedUv));
  return Number.isNaN(wantedUv) ? null : ROW_HEIGHTS_UV.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** Signal that is read beside what is shown, so that the filters have settled. */
export const RUN_IN_SEC = 4;

/** A corner at or above half the sample rate has nothing to remove, and is left out. */
export function sectionsFor(
  { filter, notch: hasNotch }: Display,
  sampleRateHz: number,
  mainsHz: number,
): Biquad[] {
  const band = FILTERS[filter];
  const fits = (frequencyHz: number): boolean => frequencyHz < sampleRateHz / 2;
  return [
    ...(band && fits(band[0]) ? [highPass(band[0], sampleRateHz)] : []),
    ...(band && fits(band[1]) ? [lowPass(band[1], sampleRateHz)] : []),
    ...(hasNotch && fits(mainsHz) ? [notch(mainsHz, sampleRateHz)] : []),
  ];
}

/** Filters each unbroken part of a block on its own, so that nothing leaks across a gap. */
export function filterParts(
  block: SampleBlock,
  startSample: number,
  gaps: readonly Span[],
  filter: (channel: Float32Array, index: number) => Float32Array,
): SampleBlock {
  const sampleCount = block[0].length;
  const result = emptyBlock(block.length, sampleCount);
  for (const part of continuousParts({ startSample, sampleCount }, gaps)) {
    const from = part.startSample - startSample;
    block.forEach((channel, index) =>
      result[index].set(filter(channel.subarray(from, endOf(part) - startSample), index), from),
    );
  }
  return result;
}
