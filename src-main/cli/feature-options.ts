// The options that say which features to compute, and how.
import type { Command } from 'commander';
import { DEFAULT_SEED } from '../../src-shared/analysis/evaluation/evaluation.ts';
import { MAX_EPOCH_SEC, type Extraction } from '../../src-shared/analysis/extraction/extraction.ts';
import { featureColumns } from '../../src-shared/analysis/measures/feature-means.ts';
import { servicesThrough } from '../../src-shared/api/job-services.ts';
import { CLEANING_LIST, cleaningStepSchema, type CleaningStep } from '../../src-shared/cleaning/registry.ts';
import { FEATURE_LIST, featureSchema, type FeatureSettings } from '../../src-shared/features/registry.ts';
import { Study } from '../../src-shared/study/variables/study.ts';
import type { Column, StudyTable } from '../../src-shared/study/variables/table.ts';
import type { Core } from '../core.ts';
import { numberIn, parseId, warn } from './command.ts';
import { runInThread } from './run-job.ts';
import { stepList } from './step-list.ts';

export interface FeatureOptions {
  features?: FeatureSettings[];
  clean?: CleaningStep[];
  epoch: number;
  overlap?: number;
  seed: number;
}

export function withFeatureOptions(command: Command): Command {
  return command
    .option(
      '--features <list>',
      'such as hjorth,band-power:bands=muhammad:log',
      stepList(
        featureSchema,
        FEATURE_LIST.map(({ id }) => id),
      ),
    )
    .option('--epoch <sec>', 'the length of an epoch', numberIn(0.1, MAX_EPOCH_SEC), 1)
    .option(
      '--clean <list>',
      'such as band-pass:lowHz=1,eyes,quality (default: none)',
      stepList(
        cleaningStepSchema,
        CLEANING_LIST.map(({ id }) => id),
      ),
    )
    .option('--overlap <share>', 'how much of each epoch the next repeats', numberIn(0, 0.9))
    .option('--seed <n>', 'seeds microstates and repair', parseId, DEFAULT_SEED);
}

export function extractionOf(
  features: FeatureSettings[],
  { clean = [], epoch, overlap, seed }: FeatureOptions,
): { extraction: Extraction; seed: number } {
  return { extraction: { features, rawCleaning: [], cleaning: clean, epochSec: epoch, overlap }, seed };
}

export async function featureColumnsIn(
  core: Core,
  study: Study,
  { sessions }: StudyTable,
  options: FeatureOptions,
): Promise<Column[]> {
  if (!options.features) return [];
  const request = { ...extractionOf(options.features, options), sessions, bands: study.bands };
  const result = await runInThread({ kind: 'features', request }, servicesThrough(core.call));
  warn(result.warnings);
  return featureColumns(result, study);
}
