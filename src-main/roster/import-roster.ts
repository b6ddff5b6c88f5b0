// A table with a row for each person, or for each person and visit. All or nothing.
import type { Database } from 'better-sqlite3';
import type { RosterColumn, RosterOutline, StudyRequest } from '../../src-shared/api/study.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { listed, say, stock } from '../../src-shared/messages/message.ts';
import { nameSchema, sameName } from '../../src-shared/study/plan/plan.ts';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import { participantCodeSchema } from '../../src-shared/study/session/session.ts';
import { atVisit, FIELDS } from '../../src-shared/study/variables/roster.ts';
import { validate } from '../../src-shared/validate.ts';
import { fileEntry } from '../formats/archive.ts';
import { fileError } from '../formats/files.ts';
import { MAX_TABLE_BYTES, readTable } from '../formats/table/read-table.ts';
import { addEntry } from '../store/entries.ts';
import {
  ensureParticipant,
  findParticipant,
  formerCodesOf,
  listParticipants,
} from '../store/participants.ts';
import { readStudy } from '../store/plans.ts';
import { hasCodeMark, listWithdrawn } from '../store/withdrawn.ts';
import { applyTable, isNamed, nameVisitVariable } from './apply-table.ts';
import { textOf } from './cells.ts';
import type { Rules } from './enter.ts';
import { looksIdentifying } from './identifying.ts';
import { rosterSheetOf, type RosterSheet } from './roster-sheet.ts';
import {
  cellFault,
  letterOf,
  visitColumnIn,
  type TableColumn,
  type TableRow,
  type ValueTable,
} from './value-table.ts';

type Request = StudyRequest<'study.importRoster'>;

export async function openRoster({ path, codeColumn }: Request): Promise<RosterSheet & { name: string }> {
  const entry = fileEntry(path);
  const bytes = await entry.read(MAX_TABLE_BYTES);
  try {
    const { sheets, warnings } = await readTable(bytes);
    const sheet = rosterSheetOf(sheets, codeColumn);
    return {
      ...sheet,
      name: entry.name,
      warnings: [...warnings, ...sheet.warnings].map((warning) => say`${entry.name}: ${warning}.`),
    };
  } catch (error) {
    throw fileError(entry.name, error);
  }
}

function checkedCell(schema: typeof nameSchema, row: TableRow, column: TableColumn, text: string): string {
  try {
    return validate(schema, text);
  } catch (error) {
    throw cellFault(row, column, messageOf(error));
  }
}

/** Adds those who are new. A table that is older than a renaming still finds its people. */
function placeRows(
  db: Database,
  sheet: RosterSheet,
  visit: TableColumn | undefined,
  outline: RosterOutline,
): ValueTable['rows'] {
  const { codeColumn } = sheet;
  const marks = listWithdrawn(db);
  const former = new Map(
    listParticipants(db).flatMap(({ code }) =>
      formerCodesOf(db, code).map((one) => [one.toLowerCase(), code]),
    ),
  );
  const planned = readStudy(db, 'plan')?.visits ?? [];
  const gone = new Set<string>();
  const rows = sheet.rows.flatMap((row) => {
    const cell = (row.cells[codeColumn.index] ?? '').replace(/^'(?=[=+\-@])/, '');
    if (cell === '') throw cellFault(row, codeColumn, say`The code is missing.`);
    const isBids = codeColumn.heading === 'participant_id' && !findParticipant(db, cell);
    const written = checkedCell(
      participantCodeSchema,
      row,
      codeColumn,
      isBids ? cell.replace(/^sub-(?=.)/, '') : cell,
    );
    let code = findParticipant(db, written)?.code ?? former.get(written.toLowerCase());
    if (code === undefined && hasCodeMark(marks, written)) {
      gone.add(written);
      return [];
    }
    if (code === undefined) outline.added.push((code = ensureParticipant(db, written).code));
    const name = visit ? textOf(row.cells[visit.index]).replace(/^ses-(?=.)/, '') : '';
    const spelled =
      name &&
      (planned.find((one) => sameName(one.name, name))?.name ?? checkedCell(nameSchema, row, visit!, name));
    return { ...row, code, spot: spelled && atVisit(spelled) };
  });
  if (gone.size > 0)
    outline.warnings.push(
      say`Left out, as somebody with that code withdrew: ${listed([...gone])}. If a code has gone to somebody else, add that person by hand first.`,
    );
  return rows;
}

/** Call it inside a transaction. A preview tells the first bad cell in its outline, and any other import throws it. */
export function importRoster(
  db: Database,
  rules: Rules,
  sheet: RosterSheet & { name: string },
  request: Request,
  given: Stamp,
): RosterOutline {
  const { name, codeColumn } = sheet;
  const stamp = { ...given, reason: stock('Imported from a table') };
  const outline: RosterOutline = {
    columns: [],
    added: [],
    updated: [],
    unchangedCount: 0,
    changes: [],
    fault: null,
    warnings: [...sheet.warnings],
  };
  try {
    for (const wanted of [...request.keep, ...request.skip, ...request.types.map(([heading]) => heading)])
      if (![codeColumn, ...sheet.columns].some((column) => isNamed(column, wanted)))
        throw new UserError(say`it has no column "${wanted}"`);
    const codes = sheet.rows.map(({ cells }) => cells[codeColumn.index] ?? '');
    const looksLike = looksIdentifying(
      request.codeColumn === undefined ? '' : codeColumn.heading,
      codes.filter(Boolean),
    );
    const fixed = (column: TableColumn, role: RosterColumn['role']): RosterColumn => ({
      letter: letterOf(column.index),
      heading: column.heading,
      role,
      looksLike: role === 'code' ? looksLike : null,
      variable: null,
      isNew: false,
      examples: [...new Set(sheet.rows.flatMap(({ cells }) => cells[column.index] || []))].slice(0, 3),
    });
    const visit = visitColumnIn(
      sheet.columns.filter((column) => !request.skip.some((one) => isNamed(column, one))),
    );
    outline.columns.push(fixed(codeColumn, 'code'), ...(visit ? [fixed(visit, 'visit')] : []));
    const rows = placeRows(db, sheet, visit, outline);
    const columns = sheet.columns.filter((column) => column !== visit);
    const applied = applyTable(
      db,
      rules,
      { name, columns, rows, hasVisits: visit !== undefined },
      { ...request, isLenient: false },
      stamp,
    );
    if (visit) nameVisitVariable(db, visit.heading);
    for (const code of outline.added)
      addEntry(db, code, { ...stamp, field: FIELDS.stage, spot: '', value: request.stage });
    const added = new Set(outline.added);
    outline.columns = [...outline.columns, ...applied.columns].sort(
      (a, b) => a.letter.length - b.letter.length || a.letter.localeCompare(b.letter),
    );
    outline.updated = [...applied.changedCodes].filter((code) => !added.has(code));
    outline.unchangedCount = new Set(rows.map(({ code }) => code)).size - added.size - outline.updated.length;
    outline.changes = applied.changes;
    outline.warnings.push(...applied.warnings);
    if (looksLike && !request.keep.some((one) => isNamed(codeColumn, one)))
      throw new UserError(
        say`its codes look like ${looksLike}. Use codes that name nobody, or insist: ${CONTROLS.keepColumn}`,
      );
    if (applied.faults.length > 0) throw new UserError(applied.faults[0]);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    outline.fault = say`${fileError(name, error).words} Nothing is imported.`;
    if (!request.isPreview) throw new UserError(outline.fault);
  }
  return outline;
}
