import { csvLine } from '../../csv.ts';
import { argMax } from '../../numbers.ts';
import type { FeatureTable } from './feature-table.ts';

/** A line for each held-out epoch and repeat, with its fold and its scores. */
export function predictionLines(
  { origins, sessions, epochs }: FeatureTable,
  classes: readonly string[],
  rounds: Parameters<NonNullable<FeatureTable['onTested']>>[0],
): string[] {
  const named = (label: number): string | number => classes.at(label) ?? label;
  return [
    csvLine([
      'participant',
      'session',
      'data',
      'onsetSec',
      'durationSec',
      'repeat',
      'fold',
      'actual',
      'estimate',
      ...classes.map((name) => `score_${name}`),
    ]),
    ...rounds.flatMap((round, repeat) =>
      round.map(({ row, fold, scores }) => {
        const { participant, id, dataKind, sampleRateHz } = sessions[row];
        const { startSample, sampleCount } = epochs[row].epoch;
        const estimates = classes.length > 0 ? [classes[argMax(scores)], ...scores] : scores;
        return csvLine([
          participant,
          id,
          dataKind,
          startSample / sampleRateHz,
          sampleCount / sampleRateHz,
          repeat + 1,
          fold,
          named(origins[row].label),
          ...estimates,
        ]);
      }),
    ),
  ];
}
