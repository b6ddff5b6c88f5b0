import type { Sample } from './inlet.ts';
import { FORMAT, printable, type Stream } from './streams.ts';

const MAX_TEXT_LENGTH = 200;
/** A code that comes again within this time on a regular stream is a trigger line that is still held. */
const HELD_SEC = 0.25;

/** Gives a function that turns each sample of a stream, in order, into its marker; empty for none. */
export function markerReader({
  format,
  rateHz,
}: Pick<Stream, 'format' | 'rateHz'>): (sample: Sample<string[] | Float64Array>) => string {
  let last = { text: '', stampSec: -Infinity };
  // Seven digits undo the widening of a float, which makes 0.10000000149 of 0.1.
  const written = (value: number): string =>
    String(format === FORMAT.float32 && !Number.isInteger(value) ? Number(value.toPrecision(7)) : value);

  return ({ stampSec, values }) => {
    if (Array.isArray(values))
      return printable(values.filter((text) => text.trim()).join(', '), MAX_TEXT_LENGTH);
    const numbers = [...values].filter(Number.isFinite);
    const text = printable(numbers.map(written).join(', '), MAX_TEXT_LENGTH);
    if (rateHz === 0) return text;
    const isHeld = text === last.text && stampSec - last.stampSec < Math.max(HELD_SEC, 1.5 / rateHz);
    last = { text, stampSec };
    return isHeld || numbers.every((value) => value === 0) ? '' : text;
  };
}
