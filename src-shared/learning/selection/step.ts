import type { Column } from '../../features/feature.ts';
import { range } from '../../numbers.ts';
import type { Random } from '../../random.ts';
import type { TrainingSet } from '../classifier.ts';
import type { ClassifierSettings } from '../registry.ts';
import type { SelectionNote } from './notes.ts';

/** All that a selection step may see. */
export interface StepInput {
  /** Raw rows, which may hold NaN. */
  training: TrainingSet;
  columns: readonly Column[];
  /** The learner's. A step that has one of its own judges with that. */
  classifier: ClassifierSettings;
  innerFolds: number;
  random: Random;
}

export interface Choice {
  /** Places among the columns given, rising and never empty. */
  kept: number[];
  notes: SelectionNote[];
}

export function keepAll({ columns }: StepInput): Choice {
  return { kept: range(columns.length), notes: [] };
}
