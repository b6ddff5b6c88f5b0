import { UserError } from '../errors.ts';
import type { RowOrigin } from '../learning/splits.ts';
import { classNames } from '../study/labels.ts';
import type { JobContext } from './context.ts';
import type { DataSet } from './data-set.ts';
import type { Extraction } from './extraction.ts';
import { FeatureEngine, type LoadedEpoch } from './feature-engine.ts';
import { omissionWarnings } from './omissions.ts';

/** The labelled epochs of a data set. Nothing in it is fitted, so it is the same for every fold. */
export interface FeatureTable {
  engine: FeatureEngine;
  epochs: LoadedEpoch[];
  origins: RowOrigin[];
  warnings: string[];
}

export async function featureTable(
  extraction: Extraction,
  dataSet: DataSet,
  context: JobContext,
): Promise<FeatureTable> {
  const engine = new FeatureEngine(extraction, dataSet.montage, context);
  const epochs: LoadedEpoch[] = [];
  const origins: RowOrigin[] = [];
  const omitted = { lostCount: 0, gatedCount: 0, rejectedCount: 0 };
  for (const [done, { session, segments }] of dataSet.sessions.entries()) {
    context.report({ stage: 'Computing features', done, total: dataSet.sessions.length });
    for (const { startSample, sampleCount, ...origin } of segments) {
      const loaded = await engine.load(session, { startSample, sampleCount });
      omitted.lostCount += loaded.lostCount;
      omitted.gatedCount += loaded.gatedCount;
      for (const epoch of loaded.epochs) {
        epochs.push(epoch);
        origins.push(origin);
      }
    }
  }
  const warnings = omissionWarnings(omitted);
  const labels = [...new Set(origins.map(({ label }) => label))];
  if (labels.length === 0)
    throw new UserError(
      [`No labelled phase holds a usable, unbroken epoch of ${extraction.epochSec} s.`, ...warnings].join(
        ' ',
      ),
    );
  if (labels.length === 1) {
    const only = classNames(dataSet.selection.levels)[labels[0]];
    throw new UserError(
      `Every epoch is labelled "${only}", so there is nothing to tell apart. Try other labels or more sessions.`,
    );
  }
  return { engine, epochs, origins, warnings };
}
