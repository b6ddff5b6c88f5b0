import { csvLine } from '../../csv.ts';
import type { FeatureExport } from './feature-export.ts';

export function* tableLines({ keyNames, columns, rows }: FeatureExport): Generator<string> {
  yield csvLine([...keyNames, ...columns.map(({ name }) => name)]);
  for (const { keys, values } of rows) yield csvLine([...keys, ...values]);
}

/** The table's dictionary. */
export function columnLines({ columns }: FeatureExport): string[] {
  return [
    csvLine(['column', 'unit', 'band']),
    ...columns.map(({ name, unit, band }) => csvLine([name, unit, band ?? null])),
  ];
}
