// Features as columns of the study table.
import { memoised } from '../../memoised.ts';
import { say } from '../../messages/message.ts';
import { endOf } from '../../signal/signal.ts';
import { meanOf } from '../../signal/statistics.ts';
import { placesAt, Study } from '../../study/variables/study.ts';
import type { Column, Row } from '../../study/variables/table.ts';
import type { FeatureExport } from './feature-export.ts';

/** Each is the mean over the epochs that begin within a row, taken in each session first. */
export function featureColumns({ keyNames, columns, rows }: FeatureExport, study: Study): Column[] {
  const [sessionAt, onsetAt] = ['session', 'onsetSec'].map((name) => keyNames.indexOf(name));
  const bySession = Map.groupBy(rows, ({ keys }) => keys[sessionAt]);
  const meansOver = (all: readonly ArrayLike<number>[]): number[] =>
    columns.map((_, at) => meanOf(all.map((values) => values[at]).filter(Number.isFinite)));

  const meansOf = memoised(({ places }: Row) =>
    meansOver(
      [...Map.groupBy(places, ({ session }) => session)].map(([session, own]) => {
        const isWhole = session.phases.length === 0 || own.some(({ trial, phase }) => !trial && !phase);
        const spans = own.flatMap((place) => placesAt('phase', place)).map(({ phase }) => phase!);
        const epochs = (bySession.get(session.id) ?? []).filter(({ keys }) => {
          const sample = Math.round(Number(keys[onsetAt]) * session.sampleRateHz);
          return isWhole || spans.some((span) => sample >= span.startSample && sample < endOf(span));
        });
        return meansOver(epochs.map(({ values }) => values));
      }),
    ),
  );

  const taken = new Set(study.variables.map(({ id }) => id));
  return columns.map(({ name, unit }, at) => ({
    id: taken.has(name) ? `${name}_feature` : name,
    key: `feature ${name}`,
    title: name,
    scope: 'phase',
    type: 'number',
    source: 'signal',
    ...(unit && { unit }),
    group: say`Features`,
    valueIn: (row) => (Number.isFinite(meansOf(row)[at]) ? meansOf(row)[at] : null),
  }));
}
