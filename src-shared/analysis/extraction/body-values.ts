import { LEAST_WINDOW_SEC } from '../../features/body.ts';
import { bodyOf, measuresOver, type BodyMeasure } from '../../heart/measures.ts';
import type { Span } from '../../signal/signal.ts';
import { periodOf, runsWithin } from '../../signal/stream.ts';
import type { JobContext, Source } from '../context.ts';

/** Beats are judged against those before them. */
const RUN_IN_SEC = 10;
const EPOCHS_PER_READ = 64;

/** Nothing after an epoch's end is looked at, so its values are those that a live estimate would have had. */
export async function bodyValues(
  source: Source,
  span: Span,
  epochs: readonly Span[],
  measures: readonly BodyMeasure[],
  context: Pick<JobContext, 'readStreams'>,
): Promise<Float64Array[]> {
  const periods = epochs.map((epoch) => {
    const { fromSec, toSec } = periodOf(epoch, source.sampleRateHz);
    return {
      fromSec: Math.min(fromSec, Math.max(span.startSample / source.sampleRateHz, toSec - LEAST_WINDOW_SEC)),
      toSec,
    };
  });
  const rows: Float64Array[] = [];
  for (let first = 0; first < periods.length; first += EPOCHS_PER_READ) {
    const some = periods.slice(first, first + EPOCHS_PER_READ);
    const signals = source.streams
      ? await context.readStreams(source.id, {
          fromSec: some[0].fromSec - RUN_IN_SEC,
          toSec: some.at(-1)!.toSec,
        })
      : [];
    for (const period of some) {
      const seen = { ...period, fromSec: period.fromSec - RUN_IN_SEC };
      const body = bodyOf(
        signals.map(({ header, runs }) => ({ header, runs: runsWithin(runs, seen) })),
        source.review?.beats,
      );
      const found = measuresOver(body, [period]);
      rows.push(Float64Array.from(measures, (id) => found[id] ?? NaN));
    }
  }
  return rows;
}
