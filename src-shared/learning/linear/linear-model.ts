import { z } from 'zod';
import { range, sum } from '../../numbers.ts';
import { dot, meanOf } from '../../signal/statistics.ts';
import { type Scorer, softmax, type TrainingSet } from '../classifier.ts';
import { transposed } from './algebra.ts';

export const costSchema = z.number().min(1e-6).max(1e6).default(1);

export const classesShape = {
  classCount: z.int().min(2).max(1000),
  /** Those that had a row, ascending. The others score 0. */
  classes: z.array(z.int().min(0)).min(1).max(1000),
};

/** A row of weights and a bias for each of `classes`. */
export const linearShape = {
  ...classesShape,
  weights: z.array(z.array(z.number()).min(1)),
  biases: z.array(z.number()),
};

type Classes = z.output<z.ZodObject<typeof classesShape>>;
type LinearModel = z.output<z.ZodObject<typeof linearShape>>;

export function presentClasses({ labels }: TrainingSet): number[] {
  return [...new Set(labels)].sort((a, b) => a - b);
}

export function classesFit({ classes, classCount }: Classes): boolean {
  return classes.every((label, i) => label < classCount && (i === 0 || label > classes[i - 1]));
}

export function linearModelFits(model: LinearModel): boolean {
  const { classes, weights, biases } = model;
  return (
    classesFit(model) &&
    weights.length === classes.length &&
    biases.length === classes.length &&
    weights.every((row) => row.length === weights[0].length)
  );
}

export function overAllClasses({ classes, classCount }: Classes, scores: number[]): number[] {
  const all = new Array<number>(classCount).fill(0);
  for (let i = 0; i < classes.length; i++) all[classes[i]] = scores[i];
  return all;
}

export function linearScorer(model: LinearModel): Scorer {
  const weights = model.weights.map((row) => Float64Array.from(row));
  return (row) => overAllClasses(model, softmax(weights.map((one, i) => dot(one, row) + model.biases[i])));
}

export function columnNorms(rows: number[][]): number[] {
  return range(rows[0].length).map((column) => Math.sqrt(sum(rows.map((row) => row[column] ** 2))));
}

/** A weight that all classes share changes no probability, so only its spread counts. */
export function linearImportances({ weights }: LinearModel): number[] {
  const means = transposed(weights.map((row) => Float64Array.from(row))).map(meanOf);
  return columnNorms(weights.map((row) => row.map((weight, column) => weight - means[column])));
}
