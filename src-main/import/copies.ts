// One recording in two formats, as in a session folder of OpenBCI's GUI. Each format rounds the samples in its own way.
import type { SampleBlock } from '../../src-shared/signal/signal.ts';
import { stepsOf } from '../formats/series.ts';
import type { Incoming } from './plan.ts';

const OPENING_SAMPLES = 2048;
const COMPARED_SAMPLES = 64;
const ROUNDING_UV = 0.01;

export interface Opening {
  format: string | undefined;
  sampleRateHz: number;
  channelCount: number;
  block: SampleBlock;
}

/** Few channels are kept, as an import can hold thousands of files. */
export function openingOf({ session, read, format }: Incoming): Opening {
  const all = read({ startSample: 0, sampleCount: Math.min(session.sampleCount, OPENING_SAMPLES) });
  const block = all.slice(0, 4).map((values) => values.slice());
  return { format, sampleRateHz: session.sampleRateHz, channelCount: all.length, block };
}

/** Whether the first samples of `part` come early in `whole`. One writer may start a little before the other. */
function beginsWithin({ block: part }: Opening, { block: whole }: Opening): boolean {
  const compared = part.map((values) => [...values.subarray(0, COMPARED_SAMPLES)]);
  const moves = compared.some(
    (values) =>
      stepsOf(values).filter((step) => Math.abs(step) > 10 * ROUNDING_UV).length > COMPARED_SAMPLES / 2,
  );
  const isAt = (shift: number): boolean =>
    compared.every((values, channel) =>
      values.every(
        (uv, at) => Math.abs(uv - whole[channel][shift + at]) <= ROUNDING_UV + 1e-6 * Math.abs(uv),
      ),
    );
  return moves && whole[0].some((_, shift) => isAt(shift));
}

export function areOneRecording(a: Opening, b: Opening): boolean {
  const areComparable =
    a.format !== b.format && a.sampleRateHz === b.sampleRateHz && a.channelCount === b.channelCount;
  return areComparable && (beginsWithin(a, b) || beginsWithin(b, a));
}
