// What the user has chosen in Data set. It is kept while a row is looked at in Review.
import { useMemo } from 'react';
import type { FeatureExport } from '../../../src-shared/analysis/measures/feature-export.ts';
import { featureColumns, signalsOf } from '../../../src-shared/analysis/measures/feature-means.ts';
import type { DataKind } from '../../../src-shared/study/session/session.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import {
  filteredRows,
  isFiltering,
  sortedRows,
  type Filter,
} from '../../../src-shared/study/variables/table-view.ts';
import {
  levelsOf,
  studyTable,
  usualColumns,
  usualLevel,
  type Column,
  type Row,
  type StudyTable,
  type TableLevel,
} from '../../../src-shared/study/variables/table.ts';
import { createStore } from '../../store.ts';

export interface View {
  tab: 'table' | 'cohort' | 'spans';
  kind?: DataKind;
  level?: TableLevel;
  /** By key, the columns that were ticked or unticked. */
  isShown: ReadonlyMap<string, boolean>;
  sort?: { key: string; isDescending: boolean };
  filters: ReadonlyMap<string, Filter>;
  /** The column whose distribution is shown. */
  focus?: string;
  /** With what they were computed from. */
  features?: { result: FeatureExport; signals: string };
}

export const view = createStore<View>({ tab: 'table', isShown: new Map(), filters: new Map() });

export function changeView(changes: Partial<View>): void {
  view.set({ ...view.get(), ...changes });
}

export interface Shown {
  table: StudyTable;
  levels: TableLevel[];
  /** All that can be chosen. */
  offered: Column[];
  columns: Column[];
  rows: Row[];
  /** Those that leave rows out, shown or not. */
  filtered: Column[];
  areFeaturesStale: boolean;
}

export function useShown(
  study: Study,
  kind: DataKind,
  { level: wanted, isShown, sort, filters, features }: View,
): Shown {
  const { table, levels } = useMemo(() => {
    const sessions = studyTable(study, 'session', kind).sessions;
    const levels = levelsOf(study, sessions);
    return {
      levels,
      table: studyTable(study, levels.find((one) => one === wanted) ?? usualLevel(levels), kind),
    };
  }, [study, kind, wanted]);
  const joinedColumns = useMemo(
    () =>
      features && features.signals === signalsOf(table.sessions)
        ? featureColumns(features.result, study)
        : [],
    [features, table.sessions, study],
  );
  const offered = useMemo(() => [...table.columns, ...joinedColumns], [table, joinedColumns]);
  const usual = new Set([...usualColumns(table), ...joinedColumns]);
  const { rows, filtered } = useMemo(() => {
    const all = [...table.keys, ...offered];
    const filtered = all.filter(({ key }) => isFiltering(filters.get(key) ?? {}));
    const kept = filtered.reduce(
      (some, column) => filteredRows(some, column, filters.get(column.key)!),
      table.rows,
    );
    const sorted = all.find(({ key }) => key === sort?.key);
    return { filtered, rows: sorted ? sortedRows(kept, sorted, sort!.isDescending) : kept };
  }, [table, offered, filters, sort]);
  const columns = offered.filter((column) => isShown.get(column.key) ?? usual.has(column));
  return {
    table,
    levels,
    offered,
    columns,
    rows,
    filtered,
    areFeaturesStale: features !== undefined && joinedColumns.length === 0,
  };
}
