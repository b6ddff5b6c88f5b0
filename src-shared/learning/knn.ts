import { z } from 'zod';
import { defineClassifier } from './classifier.ts';

const schema = z.strictObject({ id: z.literal('knn'), neighbours: z.int().min(1).max(1000).default(5) });

/** Euclidean distance and equal votes. */
export const knn = defineClassifier({
  title: 'Nearest neighbours',
  schema,
  fittedSchema: schema
    .extend({
      rows: z.array(z.array(z.number())).min(1),
      labels: z.array(z.int().min(0)),
      classCount: z.int().min(2).max(1000),
    })
    .refine(
      ({ rows, labels, classCount }) =>
        labels.length === rows.length &&
        labels.every((label) => label < classCount) &&
        rows.every((row) => row.length === rows[0].length),
      'The rows and labels do not fit together.',
    ),
  givesProbabilities: () => true,
  fit: ({ rows, labels, classCount }, settings) => ({
    ...settings,
    rows: rows.map((row) => Array.from(row)),
    labels,
    classCount,
  }),

  scorer({ neighbours, rows, labels, classCount }) {
    const width = rows[0].length;
    const known = new Float64Array(rows.length * width);
    rows.forEach((row, index) => known.set(row, index * width));
    return (query) => {
      const nearest: { distance: number; label: number }[] = [];
      let farthest = Infinity;
      for (let i = 0; i < labels.length; i++) {
        let distance = 0;
        // Most rows are out of the running after a few columns.
        for (let column = 0, at = i * width; column < width && distance < farthest; column++, at++)
          distance += (query[column] - known[at]) * (query[column] - known[at]);
        if (distance >= farthest) continue;
        const found = { distance, label: labels[i] };
        nearest.splice(nearest.findLastIndex((other) => other.distance <= found.distance) + 1, 0, found);
        if (nearest.length > neighbours) nearest.pop();
        if (nearest.length === neighbours) farthest = nearest[neighbours - 1].distance;
      }
      const votes = new Array<number>(classCount).fill(0);
      for (const { label } of nearest) votes[label]++;
      return votes.map((count) => count / nearest.length);
    };
  },
});
