// Stores the columns of a table as variables. Call it inside a transaction, once its people are here.
import type { Database } from 'better-sqlite3';
import type { RosterColumn, RosterOutline, StudyRequest } from '../../src-shared/api/study.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { countOf, joined, listed, say, type Words } from '../../src-shared/messages/message.ts';
import { sameName } from '../../src-shared/study/plan/plan.ts';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import {
  GROUP,
  idFrom,
  MAX_DECLARED_COUNT,
  VISIT,
  type Declared,
} from '../../src-shared/study/variables/declared.ts';
import { enteredFor, FIELDS, visitAt, type RosterPerson } from '../../src-shared/study/variables/roster.ts';
import type { Value } from '../../src-shared/study/variables/variable.ts';
import { addEntry, listPeople } from '../store/entries.ts';
import { declare, listDeclared } from '../store/plans.ts';
import { decimalMarkOf, readDay, textOf, typedColumn } from './cells.ts';
import { checkedEntry, type Rules } from './enter.ts';
import { looksIdentifying } from './identifying.ts';
import { checkFits } from './save-plan.ts';
import { cellFault, letterOf, plainHeading, type TableColumn, type ValueTable } from './value-table.ts';

/** Given at one visit, they belong to the person. */
const OF_THE_PERSON =
  /^(age|sex|sexe|gender|genre|education|income|hand|group|arm$|diagnos|site|ethnic|race|height)/;
const GROUP_HEADING = /^(study|treatment)?(groupe?|arm)$/;
const ENROLMENT_HEADING = /^(dateof)?enrol+(ed|ment)(on|date)?$/;

export interface Choices extends Pick<StudyRequest<'study.importRoster'>, 'keep' | 'skip' | 'types'> {
  /** For a table that came with recordings. It replaces no value, and a column that cannot be used is left out. */
  isLenient: boolean;
}

export interface Applied extends Pick<RosterOutline, 'columns' | 'changes' | 'warnings'> {
  changedCodes: Set<string>;
  /** Of the first bad cell of each column. */
  faults: Words[];
}

type Row = ValueTable['rows'][number];

export function isNamed({ index, heading }: TableColumn, name: string): boolean {
  return sameName(heading, name.trim()) || letterOf(index) === name;
}

/** By title, so that a table which comes again finds its own. */
function knownVariable(
  { heading, described }: TableColumn,
  { variables }: Rules,
  taken: ReadonlySet<string>,
): Declared | undefined {
  const own = variables.filter(
    ({ id, bids }) => id !== VISIT && !taken.has(id) && bids?.table === described?.bids?.table,
  );
  return (
    own.find(({ id }) => id === described?.id) ??
    own.find(({ title }) => sameName(title, heading)) ??
    own.find(
      ({ id }) =>
        sameName(id, idFrom(heading)) || (id === GROUP && GROUP_HEADING.test(plainHeading(heading))),
    )
  );
}

function newVariable(
  { heading, described }: TableColumn,
  { variables, plan }: Rules,
): Omit<Declared, 'type' | 'scope'> {
  const taken = [VISIT, ...variables.map(({ id }) => id)];
  const table = described?.bids?.table;
  // A phenotype table's `total` is not another's.
  const stem =
    described?.id ??
    (table && !heading.toLowerCase().startsWith(table.toLowerCase()) ? `${table}_${heading}` : heading);
  const isGroup = plan && GROUP_HEADING.test(plainHeading(heading));
  return { title: heading.slice(0, 200), ...described, id: idFrom(isGroup ? GROUP : stem, taken) };
}

class TableWriter {
  readonly applied: Applied = { columns: [], changes: [], warnings: [], changedCodes: new Set(), faults: [] };
  readonly #taken = new Set<string>();
  readonly #people: Map<string, RosterPerson>;
  readonly #mark: '.' | ',';
  readonly #db: Database;
  readonly #rules: Rules;
  readonly #table: ValueTable;
  readonly #choices: Choices;
  readonly #stamp: Stamp;

  constructor(db: Database, rules: Rules, table: ValueTable, choices: Choices, stamp: Stamp) {
    [this.#db, this.#rules, this.#table, this.#choices, this.#stamp] = [db, rules, table, choices, stamp];
    this.#people = new Map(listPeople(db).map((person) => [person.code, person]));
    this.#mark = decimalMarkOf(table.rows.flatMap(({ cells }) => cells));
  }

  take(column: TableColumn): void {
    const { keep, skip, isLenient } = this.#choices;
    const { heading, index } = column;
    const filled = this.#table.rows
      .map((row) => ({ row, text: textOf(row.cells[index]) }))
      .filter(({ text }) => text !== '');
    const texts = filled.map(({ text }) => text);
    const known = knownVariable(column, this.#rules, this.#taken);
    const isSecret = this.#rules.areGroupsHidden && known?.id === GROUP;
    const shown: RosterColumn = {
      letter: letterOf(index),
      heading,
      role: 'variable',
      looksLike: known ? null : looksIdentifying(heading, texts),
      variable: null,
      isNew: !known,
      examples: isSecret ? [] : [...new Set(texts)].slice(0, 3),
    };
    this.applied.columns.push(shown);
    if (skip.some((name) => isNamed(column, name)) || (filled.length === 0 && !known)) shown.role = 'skipped';
    else if (shown.looksLike && !keep.some((name) => isNamed(column, name))) {
      shown.role = 'identifying';
      this.#warn(
        isLenient
          ? say`The column “${heading}” looks like ${shown.looksLike}, and was left out. To keep it, import the table as a roster.`
          : say`The column “${heading}” looks like ${shown.looksLike}, and was left out. To keep it: ${CONTROLS.keepColumn}.`,
      );
    } else
      try {
        this.#db.transaction(() => this.#store(column, shown, known, filled))();
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        if (isLenient) this.#warn(say`${error.words} That column was left out.`);
        else this.applied.faults.push(error.words);
      }
  }

  #warn(text: Words): void {
    this.applied.warnings.push(say`${this.#table.name}: ${text}`);
  }

  #scopeOf(
    column: TableColumn,
    known: Declared | undefined,
    given: { row: Row; value: Value }[],
  ): Declared['scope'] {
    const stated = column.described?.scope;
    if (known?.scope === 'session' || stated === 'session') return 'session';
    if (given.every(({ row }) => row.spot === '') || known?.id === GROUP) return 'participant';
    const byPerson = [...Map.groupBy(given, ({ row }) => row.code).values()];
    if (byPerson.some((own) => own.some(({ value }) => !sameName(String(value), String(own[0].value)))))
      return 'session';
    if (OF_THE_PERSON.test(plainHeading(column.heading))) return 'participant';
    // A later visit's table must not replace the scores of the first.
    if (known)
      return this.#choices.isLenient &&
        given.some(({ row, value }) => (enteredFor(this.#people.get(row.code), known.id) ?? value) !== value)
        ? 'session'
        : 'participant';
    return this.#table.hasVisits &&
      byPerson.every((own) => new Set(own.map(({ row }) => row.spot)).size === 1)
      ? 'session'
      : 'participant';
  }

  #store(
    column: TableColumn,
    shown: RosterColumn,
    known: Declared | undefined,
    filled: { row: Row; text: string }[],
  ): void {
    const { types, isLenient } = this.#choices;
    const rules = this.#rules;
    const { heading, described } = column;
    const isEnrolment =
      !known &&
      rules.plan !== null &&
      ENROLMENT_HEADING.test(plainHeading(heading)) &&
      filled.some(({ text }) => readDay(text, 'day') ?? readDay(text, 'month'));
    const named =
      known ?? (isEnrolment ? { id: FIELDS.enrolledOn, title: heading } : newVariable(column, rules));
    const chosen = types.find(([name]) => isNamed(column, name))?.[1];
    const wanted = isEnrolment
      ? 'date'
      : (chosen ?? known?.type ?? described?.type ?? (named.id === GROUP ? 'category' : undefined));
    const typed = typedColumn(
      heading,
      filled.map(({ text }) => text),
      this.#mark,
      wanted,
      isLenient,
    );
    const given = filled.map(({ row, text }) => ({ row, text, value: typed.read(text) }));
    const variable: Declared = {
      ...named,
      type: typed.type,
      scope: isEnrolment ? 'participant' : this.#scopeOf(column, known, given),
    };
    shown.variable = variable;
    if (typed.isAmbiguous) {
      const cause = say`Its dates could have the day or the month first. Write them as 2024-12-31.`;
      if (typed.type === 'date')
        throw cellFault(
          given.find(({ text }) => readDay(text, 'day') !== readDay(text, 'month'))!.row,
          column,
          cause,
        );
      this.#warn(say`The column “${heading}” was kept as text. ${cause}`);
    }
    if (known && known.type !== variable.type) checkFits(variable, [...this.#people.values()]);
    if (
      known?.scope === 'participant' &&
      variable.scope === 'session' &&
      rules.plan?.allocation?.strata.includes(known.id)
    )
      throw new UserError(say`“${heading}” is a stratum, so each person can have only one value of it.`);
    const variables = isEnrolment
      ? rules.variables
      : [...rules.variables.filter((one) => one !== known), variable];
    if (variables.length > MAX_DECLARED_COUNT)
      throw new UserError(say`A study can have at most ${countOf(MAX_DECLARED_COUNT, 'variable')}.`);
    if (!isEnrolment) declare(this.#db, variable);
    this.#storeValues(column, variable, { ...rules, variables }, given);
    rules.variables = variables;
    this.#taken.add(variable.id);
  }

  #storeValues(
    column: TableColumn,
    variable: Declared,
    rules: Rules,
    given: { row: Row; text: string; value: Value }[],
  ): void {
    const { id: field, title, type } = variable;
    const spellings = new Map<string, Value>();
    for (const { entries } of this.#people.values())
      for (const [id, , value] of entries)
        if (id === field) spellings.set(String(value).toLowerCase(), value);
    const seen = new Map<string, { row: Row; value: Value }>();
    const keptCodes: string[] = [];
    const secretCodes: string[] = [];
    for (const { row, text, value: read } of given) {
      const person = this.#people.get(row.code)!;
      const spot = variable.scope === 'session' ? row.spot : '';
      const old = enteredFor(person, field, spot);
      if (field === GROUP && rules.areGroupsHidden && old !== null) {
        secretCodes.push(row.code);
        continue;
      }
      let value: Value;
      try {
        if (type === 'number' && typeof read !== 'number') throw new UserError(say`It must be a number.`);
        value = checkedEntry(rules, person, field, spot, read)!;
      } catch (error) {
        const remedy =
          type === 'number' && !this.#choices.isLenient
            ? say`If the column holds no numbers, give it another type (${CONTROLS.columnType}).`
            : null;
        throw cellFault(
          row,
          column,
          joined([
            field === GROUP && rules.areGroupsHidden ? null : say`It has “${text.slice(0, 40)}”.`,
            messageOf(error),
            remedy,
          ]),
        );
      }
      // "f" and "F" are one level, spelled as it first occurs.
      if (type === 'category' && !variable.levels)
        spellings.set(
          String(value).toLowerCase(),
          (value = String(spellings.get(String(value).toLowerCase()) ?? value)),
        );
      const key = JSON.stringify([row.code, spot.toLowerCase()]);
      const earlier = seen.get(key);
      if (earlier && earlier.value !== value)
        throw cellFault(row, column, say`${row.code} has another value in row ${earlier.row.number}.`);
      seen.set(key, { row, value });
      if (earlier || String(old) === String(value)) continue;
      if (old !== null && this.#choices.isLenient) keptCodes.push(row.code);
      else {
        addEntry(this.#db, row.code, { ...this.#stamp, field, spot, value });
        this.applied.changedCodes.add(row.code);
        if (old !== null)
          this.applied.changes.push({
            code: row.code,
            title,
            visit: visitAt(spot) ?? null,
            before: old,
            after: value,
          });
      }
    }
    if (keptCodes.length > 0)
      this.#warn(
        say`“${title}” has other values here for ${listed([...new Set(keptCodes)])}. Those were kept.`,
      );
    if (secretCodes.length > 0)
      this.#warn(
        say`The groups are hidden, so those that people have already were neither compared nor changed.`,
      );
  }
}

/** An empty cell leaves a value as it is. */
export function applyTable(
  db: Database,
  rules: Rules,
  table: ValueTable,
  choices: Choices,
  stamp: Stamp,
): Applied {
  const writer = new TableWriter(db, rules, table, choices, stamp);
  for (const column of table.columns) writer.take(column);
  return writer.applied;
}

/** The variable `visit` has the heading of the first column that gave it. */
export function nameVisitVariable(db: Database, heading: string): void {
  if (!listDeclared(db).some(({ id }) => id === VISIT))
    declare(db, { id: VISIT, title: heading, scope: 'session', type: 'category' });
}
