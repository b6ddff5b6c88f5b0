import { z } from 'zod';
import built from '../../native/built/neighbours.js';
import { Kernel } from '../kernel.ts';
import { say } from '../messages/message.ts';
import { rule } from '../messages/schema.ts';
import { defineClassifier, plainCopy } from './classifier.ts';

const schema = z.strictObject({ id: z.literal('knn'), neighbours: z.int().min(1).max(1000).default(5) });

/** The kernel compares this many rows at once. */
const BLOCK_ROWS = 8;

const kernel = new Kernel(built);
/** The rows that its memory holds, as several models can be in use in turn. */
let held: { rows: number[][]; address: number; mark: number } | undefined;

function addressOf(rows: number[][]): number {
  if (held?.rows !== rows) {
    const width = rows[0].length;
    const length = Math.ceil(rows.length / BLOCK_ROWS) * BLOCK_ROWS * width;
    const address = kernel.clear().reserve(8 * length);
    const blocks = kernel.view(Float64Array, address, length).fill(Infinity, length - BLOCK_ROWS * width);
    rows.forEach((row, index) => {
      const lane = index % BLOCK_ROWS;
      for (let column = 0; column < width; column++)
        blocks[(index - lane) * width + column * BLOCK_ROWS + lane] = row[column];
    });
    held = { rows, address, mark: kernel.mark };
  }
  kernel.clear(held.mark);
  return held.address;
}

/** The nearest first; of two that are as near, the earlier row. */
export function neighbourFinder({
  neighbours,
  rows,
}: {
  neighbours: number;
  rows: number[][];
}): (query: Float64Array) => Int32Array {
  const count = Math.min(neighbours, rows.length);
  return (query) => {
    const blocks = addressOf(rows);
    const [wanted, distances, nearest] = [
      kernel.put(query),
      kernel.reserve(8 * count),
      kernel.reserve(4 * count),
    ];
    kernel.run.findNearest(
      blocks,
      Math.ceil(rows.length / BLOCK_ROWS),
      rows[0].length,
      wanted,
      count,
      distances,
      nearest,
    );
    return kernel.view(Int32Array, nearest, count).slice();
  };
}

/** Euclidean distance and equal votes. */
export const knn = defineClassifier({
  title: say`Nearest neighbours`,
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
      rule`The rows and labels do not fit together.`,
    ),
  givesProbabilities: () => true,
  fit: ({ rows, labels, classCount }, settings) => ({
    ...settings,
    rows: rows.map(plainCopy),
    labels,
    classCount,
  }),

  voters: neighbourFinder,
  scorer(fitted) {
    const find = neighbourFinder(fitted);
    return (query) => {
      const nearest = find(query);
      const votes = new Array<number>(fitted.classCount).fill(0);
      for (const row of nearest) votes[fitted.labels[row]]++;
      return votes.map((count) => count / nearest.length);
    };
  },
});
