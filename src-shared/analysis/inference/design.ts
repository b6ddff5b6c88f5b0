// From the study table to cells: one for each person, and for each of their repeated measures. Whatever lies within a
// cell is averaged, so epochs, situations and sessions never count as people.
import { UserError } from '../../errors.ts';
import { memoised } from '../../memoised.ts';
import { anyOf, joined, listed, say, type Words } from '../../messages/message.ts';
import { sameName } from '../../study/plan/plan.ts';
import { inTimeOrder, type DataKind, type Session } from '../../study/session/session.ts';
import { isExcluded } from '../../study/variables/labels.ts';
import { Study } from '../../study/variables/study.ts';
import { columnOf, studyTable, type Column, type Row, type StudyTable } from '../../study/variables/table.ts';
import { compareValues, SCOPES, valueWords, type Place, type Value } from '../../study/variables/variable.ts';
import type { Question } from './question.ts';

export interface Factor {
  id: string;
  title: Words;
  /** The first is what the others are compared with. */
  levels: { name: string; title: Words }[];
}

export interface Cell {
  participant: string;
  /** Indices of levels; 0 without that factor. */
  group: number;
  level: number;
  row: Row;
}

export interface LeftOut {
  reason: Words;
  codes: string[];
}

export interface Design {
  table: StudyTable;
  between: Factor | null;
  within: Factor | null;
  cells: Cell[];
  leftOut: LeftOut[];
}

const MAX_LEVEL_COUNT = 24;
/** What the others are usually compared with. */
const REFERENCE =
  /^(control|wait|placebo|sham|usual|healthy|rest|baseline|relax|calm|neutral|pre$|before$|no$)/i;

/** What can be compared within people without being a variable. */
export const ROW_FACTORS = [
  { id: 'session', scope: 'session', title: say`Session, by date` },
  { id: 'trial', scope: 'trial', title: say`Trial` },
  { id: 'phase', scope: 'phase', title: say`Phase` },
] as const;

function factorColumn(study: Study, id: string, sessions: readonly Session[]): Column {
  const own = ROW_FACTORS.find((one) => one.id === id);
  if (!own) return columnOf(study, study.variable(id));
  const byPerson = Map.groupBy(sessions.toSorted(inTimeOrder), ({ participant }) => participant);
  const valueAt = ({ session, trial, phase }: Place): Value | undefined =>
    id === 'session'
      ? byPerson.get(session.participant)!.indexOf(session) + 1
      : id === 'trial'
        ? trial?.trial
        : phase?.name;
  const levels =
    id === 'phase'
      ? [...new Set(sessions.flatMap(({ phases }) => phases.map(({ name }) => name)))]
      : undefined;
  return {
    ...own,
    key: id,
    type: 'category',
    source: 'protocol',
    group: own.title,
    isOrdered: true,
    levels,
    valueIn: ({ places }) => (places.length > 0 ? valueAt(places[0]) : null) ?? null,
  };
}

function factorOf(column: Column, rows: readonly Row[], wanted: readonly string[] | undefined): Factor {
  const { id, title, isOrdered, type } = column;
  const rankOf = (value: Value): number =>
    wanted
      ? wanted.findIndex((name) => sameName(name, String(value)))
      : Number(isOrdered ?? !REFERENCE.test(String(value)));
  const values = [
    ...new Map(rows.map((row) => [String(column.valueIn(row)).toLowerCase(), column.valueIn(row)!])).values(),
  ].sort((a, b) => rankOf(a) - rankOf(b) || compareValues(column, a, b));
  if (values.length > MAX_LEVEL_COUNT)
    throw new UserError(
      type === 'number'
        ? say`“${title}” has ${values.length} different values, too many to compare. Relate the outcome to it instead.`
        : say`“${title}” has ${values.length} different values, too many to compare.`,
    );
  return {
    id,
    title,
    levels: values.map((value) => ({
      name: String(value),
      title:
        typeof value === 'number'
          ? joined([id === 'session' ? say`Session` : title, String(value)])
          : valueWords(column, value),
    })),
  };
}

/** The rows of one cell as one. */
function joinedRow(rows: readonly Row[]): Row {
  return rows.length === 1
    ? rows[0]
    : {
        participant: rows[0].participant,
        places: rows.flatMap(({ places }) => places),
        visitNames: rows.flatMap(({ visitNames = [] }) => visitNames),
      };
}

export function designOf(study: Study, question: Question): Design {
  const people = studyTable(study, 'participant', question.dataKind);
  if (people.rows.length === 0)
    throw new UserError(say`There is nobody to analyse. Record or import sessions, or import a roster.`);
  const columnFor = (id: string): Column => factorColumn(study, id, people.sessions);
  const [between, within] = [question.between, question.within].map((id) =>
    id === undefined ? null : columnFor(id),
  );
  const only = question.only.map(([id, names]) => ({ column: columnFor(id), names }));
  const factors = [between, within].filter((column) => column !== null);
  if (within?.scope === 'participant')
    throw new UserError(
      say`“${within.title}” has one value for each person, so it can be compared only between people.`,
    );
  const scope =
    SCOPES.findLast((one) =>
      [...factors, ...only.map(({ column }) => column)].some((column) => column.scope === one),
    ) ?? 'participant';
  const table = scope === 'participant' ? people : studyTable(study, scope, people.dataKind);

  const here = new Set(people.rows.map(({ participant }) => participant));
  const excluded = study.sessions.filter(
    (one) => isExcluded(one) && one.dataKind === people.dataKind && !here.has(one.participant),
  );
  const leftOut: LeftOut[] = [
    {
      reason: say`their sessions are excluded in Review`,
      codes: [...new Set(excluded.map(({ participant }) => participant))],
    },
  ];
  let { rows } = table;
  const keep = (reason: Words, holds: (row: Row) => boolean): void => {
    rows = rows.filter(holds);
    const left = new Set(rows.map(({ participant }) => participant));
    const codes = [...here].filter((code) => !left.has(code));
    for (const code of codes) here.delete(code);
    leftOut.push({ reason, codes });
  };
  for (const { column, names } of only) {
    const present = [...new Set(table.rows.flatMap((row) => column.valueIn(row)?.toString() ?? []))];
    const unknown = names.find((name) => !present.some((one) => sameName(one, name)));
    if (unknown !== undefined)
      throw new UserError(
        say`Nobody has "${unknown}" as “${column.title}”. Its values are: ${listed(present, 12)}.`,
      );
    keep(say`“${column.title}” is not ${anyOf(names)}`, (row) =>
      names.some((name) => sameName(name, column.valueIn(row)?.toString())),
    );
  }
  for (const column of factors)
    keep(say`no value of “${column.title}”`, (row) => column.valueIn(row) !== null);

  const [groups, levels] = [between, within].map(
    (column) => column && factorOf(column, rows, only.find((one) => one.column.key === column.key)?.names),
  );
  const indexIn = (factor: Factor | null, column: Column | null, row: Row): number =>
    factor?.levels.findIndex(({ name }) => sameName(name, String(column!.valueIn(row)))) ?? 0;
  const cells = [...Map.groupBy(rows, ({ participant }) => participant)].flatMap(([participant, own]) => {
    const [group, ...others] = new Set(own.map((row) => indexIn(groups, between, row)));
    if (others.length > 0)
      throw new UserError(
        say`${participant} has more than one value of “${groups!.title}”, so it cannot be compared between people. Compare within people instead.`,
      );
    return [...Map.groupBy(own, (row) => indexIn(levels, within, row))]
      .sort(([a], [b]) => a - b)
      .map(([level, same]) => ({ participant, group, level, row: joinedRow(same) }));
  });
  return {
    table,
    between: groups,
    within: levels,
    cells,
    leftOut: leftOut.filter(({ codes }) => codes.length > 0),
  };
}

const knownLevels = memoised<Study, Map<string, Factor['levels']>>(() => new Map());

/** The values that a variable has; none if they are too many to choose from. */
export function levelsOfFactor(study: Study, id: string, dataKind?: DataKind): Factor['levels'] {
  const [known, key] = [knownLevels(study), `${dataKind} ${id}`];
  if (!known.has(key)) {
    const column = factorColumn(study, id, studyTable(study, 'session', dataKind).sessions);
    const rows = studyTable(study, column.scope, dataKind).rows.filter((row) => column.valueIn(row) !== null);
    known.set(
      key,
      new Set(rows.map((row) => column.valueIn(row))).size > MAX_LEVEL_COUNT
        ? []
        : factorOf(column, rows, undefined).levels,
    );
  }
  return known.get(key)!;
}
