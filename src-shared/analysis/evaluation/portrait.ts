// What the features say of who a person is. It describes the data, and no model or figure of accuracy depends on it.
import type { Column } from '../../features/feature.ts';
import { fitEstimator, learnerSchema, scorerOf } from '../../learning/estimator.ts';
import { testFolds, type RowOrigin } from '../../learning/splits.ts';
import { tsne } from '../../learning/tsne.ts';
import { argMax, range } from '../../numbers.ts';
import { shuffled, type Random } from '../../random.ts';
import { meanOf, varianceOf } from '../../signal/statistics.ts';
import type { Classification } from './evaluation.ts';

const MAX_QUERIES = 500;
const MAX_EMBEDDED = 300;

export interface Portrayed {
  rows: Float64Array[];
  columns: Column[];
  origins: RowOrigin[];
  participants: string[];
}

/** Null unless everybody has a second trial to be recognised from. */
export function identityOf(
  { rows, columns, origins, participants }: Portrayed,
  random: Random,
): Classification['identity'] {
  const people = origins.map((origin) => ({ ...origin, label: participants.indexOf(origin.participant) }));
  const byPerson = [...Map.groupBy(people, ({ label }) => label).values()];
  if (
    byPerson.length < 2 ||
    byPerson.some((own) => own.every(({ trialKey }) => trialKey === own[0].trialKey))
  )
    return null;
  const heldOut = new Set(testFolds(people, 'trial', random)[0]);
  const kept = range(rows.length).filter((row) => !heldOut.has(row));
  const training = {
    rows: kept.map((row) => rows[row]),
    labels: kept.map((row) => people[row].label),
    groups: kept,
    classCount: participants.length,
  };
  const score = scorerOf(
    fitEstimator(training, columns, learnerSchema.parse({ classifier: { id: 'knn' } }), random).estimator,
  );
  const queries = shuffled([...heldOut], random).slice(0, MAX_QUERIES);
  return {
    accuracy: queries.filter((row) => argMax(score(rows[row])) === people[row].label).length / queries.length,
    chanceRate: 1 / byPerson.length,
  };
}

/** Of all columns: those that were chosen by the labels would make the classes look further apart than they are. */
export function embeddingOf(
  { rows, origins, participants }: Portrayed,
  random: Random,
): Classification['embedding'] {
  const sample = shuffled(range(rows.length), random).slice(0, MAX_EMBEDDED);
  const scaled = sample.map((row) => rows[row].slice());
  rows[0].forEach((_, column) => {
    const defined = scaled.map((row) => row[column]).filter((value) => !Number.isNaN(value));
    const [mean, spread] = [meanOf(defined), Math.sqrt(varianceOf(defined))];
    for (const row of scaled) row[column] = (spread > 1e-9 && (row[column] - mean) / spread) || 0;
  });
  const rounded = (value: number): number => Number(value.toPrecision(4));
  return tsne(scaled, random).map(([x, y], at) => {
    const { label, participant } = origins[sample[at]];
    return { x: rounded(x), y: rounded(y), label, participant: participants.indexOf(participant) };
  });
}
