import { z } from 'zod';
import { type Classifier, squaredDistance } from './classifier.ts';

export const knnSchema = z.strictObject({ id: z.literal('knn'), neighbours: z.int().min(1) });

export const fittedKnnSchema = knnSchema.extend({
  rows: z.array(z.array(z.number())).min(1),
  labels: z.array(z.int().min(0)),
  classCount: z.int().min(2),
});

/** Euclidean distance and equal votes. */
export const knn: Classifier<z.infer<typeof knnSchema>, z.infer<typeof fittedKnnSchema>> = {
  fit: (training, settings) => ({ ...settings, ...training }),

  scorer({ neighbours, rows, labels, classCount }) {
    const known = rows.map((row) => Float64Array.from(row));
    return (row) => {
      const query = Float64Array.from(row);
      const nearest: { distance: number; label: number }[] = [];
      let farthest = Infinity;
      for (let i = 0; i < known.length; i++) {
        const distance = squaredDistance(query, known[i]);
        if (distance >= farthest) continue;
        nearest.splice(nearest.findLastIndex((other) => other.distance <= distance) + 1, 0, {
          distance,
          label: labels[i],
        });
        if (nearest.length > neighbours) nearest.pop();
        if (nearest.length === neighbours) farthest = nearest[neighbours - 1].distance;
      }
      const votes = new Array<number>(classCount).fill(0);
      for (const { label } of nearest) votes[label]++;
      return votes.map((count) => count / nearest.length);
    };
  },
};
