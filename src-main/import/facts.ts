// What the tables of a data set say about its people and visits, beside labels.
import type { Database } from 'better-sqlite3';
import { stock, type Words } from '../../src-shared/messages/message.ts';
import { canEdit } from '../../src-shared/study/review/review.ts';
import { atSession, atVisit, FIELDS, isSimulatedPerson } from '../../src-shared/study/variables/roster.ts';
import { applyTable, nameVisitVariable } from '../roster/apply-table.ts';
import { textOf } from '../roster/cells.ts';
import { rulesIn } from '../roster/enter.ts';
import type { TableRow, ValueTable } from '../roster/value-table.ts';
import { addEntry, hasEntries, readPerson } from '../store/entries.ts';
import { headersOfPerson, readHeader } from '../store/sessions.ts';
import { stampNow } from '../store/stamp.ts';
import { changeVisit } from '../store/versions.ts';

export interface FactRow extends TableRow {
  /** As the data set names them. */
  participant: string | null;
  /** Of the recording that it is about, if it is about one. */
  path?: string;
  visitName?: string;
}

export type FactTable = ValueTable<FactRow> & { visitHeading?: string };

/** Where a recording of the import is now, whether it was added or was here. */
export interface Placed {
  path: string;
  participant: string | null;
  visitName?: string;
  id: number;
}

/** Call it in the transaction that publishes the recordings. `codeFor` gives a code to somebody who has no recording, or null. */
export function storeFacts(
  db: Database,
  tables: readonly FactTable[],
  placed: readonly Placed[],
  codeFor: (participant: string) => string | null,
  areGroupsHidden: boolean,
): Words[] {
  const stamp = stampNow(db, stock('Imported from a table'));
  const byPath = new Map(placed.map(({ path, id }) => [path, readHeader(db, id)]));
  for (const { path, visitName: after } of placed) {
    const { id, visitName, status } = readHeader(db, byPath.get(path)!.id);
    if (after !== undefined && visitName === undefined && canEdit({ status }))
      changeVisit(db, id, { ...stamp, action: 'edit', edits: [{ kind: 'visit', before: null, after }] });
  }
  const codes = new Map<string | undefined, string | null>(
    placed.map(({ participant, path }) => [participant?.toLowerCase(), byPath.get(path)!.participant]),
  );
  const codeOf = ({ path, participant }: FactRow): string | null => {
    if (path !== undefined || participant === null) return byPath.get(path ?? '')?.participant ?? null;
    if (!codes.has(participant.toLowerCase())) codes.set(participant.toLowerCase(), codeFor(participant));
    return codes.get(participant.toLowerCase())!;
  };
  return tables.flatMap((table) => {
    if (table.visitHeading !== undefined) nameVisitVariable(db, table.visitHeading);
    const rows = table.rows.flatMap((row) => {
      const code = table.columns.some(({ index }) => textOf(row.cells[index]) !== '') ? codeOf(row) : null;
      if (code === null) return [];
      const spot =
        row.path !== undefined
          ? atSession(byPath.get(row.path)!)
          : row.visitName === undefined
            ? ''
            : atVisit(row.visitName);
      return { ...row, code, spot };
    });
    const simulated = [...new Set(rows.map(({ code }) => code))].filter(
      (code) => isSimulatedPerson(readPerson(db, code), headersOfPerson(db, code)) && !hasEntries(db, code),
    );
    for (const code of simulated)
      addEntry(db, code, { ...stamp, field: FIELDS.simulated, spot: '', value: 1 });
    const choices = { keep: [], skip: [], types: [], isLenient: true };
    return applyTable(db, rulesIn(db, areGroupsHidden), { ...table, rows }, choices, stamp).warnings;
  });
}
