// Features as columns of the study table.
import { withDirection } from '../../features/papers/asymmetry.ts';
import { memoised } from '../../memoised.ts';
import { say } from '../../messages/message.ts';
import { endOf } from '../../signal/signal.ts';
import { badSpansOf, type Session } from '../../study/session/session.ts';
import { placesAt, Study } from '../../study/variables/study.ts';
import type { Column, Row } from '../../study/variables/table.ts';
import type { FeatureExport } from './feature-export.ts';

export type FeatureColumn = Column & Pick<FeatureExport['columns'][number], 'channels' | 'band'>;

/** For each column, the sum and the number of its defined values. */
interface Totals {
  sums: Float64Array;
  counts: Float64Array;
}

const noTotals = (width: number): Totals => ({
  sums: new Float64Array(width),
  counts: new Float64Array(width),
});

function addValues({ sums, counts }: Totals, values: Float64Array): void {
  for (let at = 0; at < values.length; at++)
    if (Number.isFinite(values[at])) {
      sums[at] += values[at];
      counts[at]++;
    }
}

const meansIn = ({ sums, counts }: Totals): Float64Array => sums.map((total, at) => total / counts[at]);

/** By session and then by phases, so that another choice of rows reads no epoch again. */
const sessionsIn = memoised(({ keyNames, rows }: FeatureExport) => {
  const sessionAt = keyNames.indexOf('session');
  return new Map(
    [...Map.groupBy(rows, ({ keys }) => keys[sessionAt])].map(([id, epochs]) => [
      id,
      { epochs, means: new Map<string, Float64Array>() },
    ]),
  );
});

/** Each is the mean over the epochs that begin within a row, taken in each session first. */
export function featureColumns(features: FeatureExport, study: Study): FeatureColumn[] {
  const { keyNames, columns } = features;
  const onsetAt = keyNames.indexOf('onsetSec');
  const meansOf = memoised(({ places }: Row) => {
    const overall = noTotals(columns.length);
    for (const [session, own] of Map.groupBy(places, (place) => place.session)) {
      const known = sessionsIn(features).get(session.id);
      if (!known) continue;
      const isWhole = session.phases.length === 0 || own.some(({ trial, phase }) => !trial && !phase);
      const spans = isWhole
        ? null
        : own.flatMap((place) => placesAt('phase', place)).map(({ phase }) => phase!);
      const key = spans?.map(({ startSample }) => startSample).join() ?? 'whole';
      if (!known.means.has(key)) {
        const totals = noTotals(columns.length);
        for (const { keys, values } of known.epochs) {
          const sample = Math.round(Number(keys[onsetAt]) * session.sampleRateHz);
          if (spans?.some((span) => sample >= span.startSample && sample < endOf(span)) ?? true)
            addValues(totals, values);
        }
        known.means.set(key, meansIn(totals));
      }
      addValues(overall, known.means.get(key)!);
    }
    return meansIn(overall);
  });
  const taken = new Set(study.variables.map(({ id }) => id));
  return columns.map(({ name, unit, channels, band }, at) => ({
    id: taken.has(name) ? `${name}_feature` : name,
    key: `feature ${name}`,
    title: withDirection(name),
    scope: 'phase',
    type: 'number',
    source: 'signal',
    ...(unit && { unit }),
    channels,
    band,
    group: say`Features`,
    valueIn: (row) => (Number.isFinite(meansOf(row)[at]) ? meansOf(row)[at] : null),
  }));
}

/** All of these sessions that features depend on, so that a corrected rating does not outdate them. */
export function signalsOf(sessions: readonly Session[]): string {
  return JSON.stringify(
    sessions.map((one) => [
      one.id,
      one.identity?.signal,
      one.sampleCount,
      one.channels,
      one.phases.map(({ startSample, sampleCount }) => [startSample, sampleCount]),
      one.review.badChannels,
      badSpansOf(one),
      one.streams?.length,
      one.review.beats,
    ]),
  );
}
