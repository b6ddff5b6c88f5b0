import type { Column } from '../../features/feature.ts';
import { relativeColumns, relativeTo } from '../../features/relative.ts';
import type { Random } from '../../random.ts';
import type { FittedExtraction } from './extraction.ts';
import type { FeatureEngine, LoadedEpoch } from './feature-engine.ts';

export interface PersonEpoch {
  epoch: LoadedEpoch;
  /** The person's own epochs that this one is made relative to, shared by all of theirs; null if the recipe has none. */
  reference: readonly LoadedEpoch[] | null;
  /** The unbroken stretch that it lies in, and when it ends there. Estimates are smoothed only within one. */
  place?: { run: number; endSec: number };
}

/** Rows of features as a classifier sees them. It knows no labels. */
export class RowSource {
  readonly #engine: FeatureEngine;
  readonly #isRelative: boolean;
  /** Without anything fitted, an epoch's relative row is the same in every fold. */
  readonly #known = new WeakMap<LoadedEpoch, Float64Array | null>();

  constructor(engine: FeatureEngine, isRelative: boolean) {
    this.#engine = engine;
    this.#isRelative = isRelative;
  }

  get learnsFromData(): boolean {
    return this.#engine.learnsFromData;
  }

  get channels(): string[] {
    return this.#engine.layout.channels;
  }

  fit(
    training: readonly PersonEpoch[],
    random: Random,
    repair?: FittedExtraction['repair'],
  ): FittedExtraction {
    return this.#engine.fit(
      training.map(({ epoch }) => epoch),
      random,
      repair,
    );
  }

  columns(fitted: FittedExtraction): Column[] {
    const columns = this.#engine.columns(fitted);
    return this.#isRelative ? relativeColumns(columns) : columns;
  }

  /** Null for an epoch that repair rejects, or whose whole reference it rejects. */
  async rows(wanted: readonly PersonEpoch[], fitted: FittedExtraction): Promise<(Float64Array | null)[]> {
    const engine = this.#engine;
    if (!this.#isRelative)
      return engine.rows(
        wanted.map(({ epoch }) => epoch),
        fitted,
      );
    const known = engine.learnsFromData ? new Map<LoadedEpoch, Float64Array | null>() : this.#known;
    for (const [reference, own] of Map.groupBy(
      wanted.filter(({ epoch }) => !known.has(epoch)),
      (one) => one.reference,
    )) {
      const referenceRows = (await engine.rows(reference ?? [], fitted)).filter((row) => row !== null);
      const relative = referenceRows.length > 0 && relativeTo(engine.columns(fitted), referenceRows);
      const rows = await engine.rows(
        own.map(({ epoch }) => epoch),
        fitted,
      );
      own.forEach(({ epoch }, index) =>
        known.set(epoch, relative && rows[index] ? relative(rows[index]) : null),
      );
    }
    return wanted.map(({ epoch }) => known.get(epoch)!);
  }
}
