// The study table: the one place where sessions become rows. Excluded sessions, raw twins and attempts that do not
// count are left out here.
import { memoised } from '../../memoised.ts';
import { say, type Words } from '../../messages/message.ts';
import { sameName } from '../plan/plan.ts';
import { DATA_KINDS, dataKindsIn, type DataKind, type Session } from '../session/session.ts';
import { tookPlace } from '../session/trials.ts';
import { countedVisits, isOverridden, type Bands } from './labels.ts';
import { isSimulatedPerson, visitsWithValues, wasEnrolled, type RosterPerson } from './roster.ts';
import { placesAt, ROW_KEYS, Study, summarised } from './study.ts';
import { LEVEL_TARGETS, SHOWN_RULE } from './targets.ts';
import { isNarrower, type Place, type Scope, type Value, type Variable } from './variable.ts';

/** `condition` joins the phases of a session that have the same one. */
export const TABLE_LEVELS = ['participant', 'session', 'condition', 'trial', 'phase'] as const;
export type TableLevel = (typeof TABLE_LEVELS)[number];

export interface Row {
  participant: string;
  /** What it stands for. None for a person or a visit that has entered values but no session. */
  places: Place[];
  /** The visits that it stands for without a session. */
  visitNames?: string[];
}

export interface Column extends Variable {
  valueIn(row: Row): Value | null;
}

export interface StudyTable {
  level: TableLevel;
  dataKind: DataKind | undefined;
  sessions: Session[];
  /** What says which row it is. */
  keys: Column[];
  columns: Column[];
  rows: Row[];
}

export function scopeOfLevel(level: TableLevel): Scope {
  return level === 'condition' ? 'phase' : level;
}

function keyColumn(
  id: (typeof ROW_KEYS)[number],
  title: Words,
  scope: Scope,
  type: Variable['type'],
  valueAt: (place: Place) => Value | undefined,
): Column {
  return {
    id,
    key: id,
    title,
    scope,
    type,
    source: 'protocol',
    group: title,
    valueIn: ({ places }) => (places.length > 0 ? valueAt(places[0]) : null) ?? null,
  };
}

const PARTICIPANT: Column = {
  ...keyColumn('participant', say`Participant`, 'participant', 'category', () => undefined),
  valueIn: ({ participant }) => participant,
};
const SESSION = keyColumn('session', say`Session`, 'session', 'number', ({ session }) => session.id);
const TRIAL = keyColumn('trial', say`Trial`, 'trial', 'number', ({ trial }) => trial?.trial);
const PHASE = keyColumn('phase', say`Phase`, 'phase', 'category', ({ phase }) => phase?.name);

const KEYS: Record<TableLevel, Column[]> = {
  participant: [PARTICIPANT],
  session: [PARTICIPANT, SESSION],
  condition: [PARTICIPANT, SESSION],
  trial: [PARTICIPANT, SESSION, TRIAL],
  phase: [PARTICIPANT, SESSION, TRIAL, PHASE],
};

const rowsByLevel = memoised<Session, Partial<Record<TableLevel, Row[]>>>(() => ({}));

function rowsOf(study: Study, session: Session, level: Exclude<TableLevel, 'participant'>): Row[] {
  const { participant } = session;
  if (level !== 'condition')
    return (rowsByLevel(session)[level] ??= placesAt(level, { session }).map((place) => ({
      participant,
      places: [place],
    })));
  const condition = study.variables.find(({ key }) => key === 'condition');
  const byCondition = Map.groupBy(placesAt('phase', { session }), (place) =>
    condition ? study.valueAt(condition, place) : null,
  );
  return [...byCondition].flatMap(([name, places]) => (name === null ? [] : { participant, places }));
}

/** By bands, key and row. A session keeps its rows until it changes, so after an edit only its own are read again. */
const knownValues = memoised<Bands, Map<string, WeakMap<Row, Value | null>>>(() => new Map());

export function columnOf(study: Study, variable: Variable): Column {
  const { key, scope } = variable;
  const read = ({ places }: Row): Value | null => study.valueOver(variable, places);
  if (scope === 'participant')
    return { ...variable, valueIn: ({ participant }) => study.valueFor(variable, { participant }) };
  if (study.isOfPeople(variable))
    return {
      ...variable,
      valueIn: ({ participant, places, visitNames = [] }) =>
        summarised(variable, [
          ...[...new Set(places.map(({ session }) => session))].map((session) =>
            study.valueFor(variable, { participant, session }),
          ),
          ...visitNames.map((visitName) => study.valueFor(variable, { participant, visitName })),
        ]),
    };
  // A condition takes its spelling from other sessions, so it cannot be cached with this one.
  if (key === 'condition') return { ...variable, valueIn: read };
  const byKey = knownValues(study.bands);
  const known = byKey.get(key) ?? new WeakMap<Row, Value | null>();
  byKey.set(key, known);
  return {
    ...variable,
    valueIn(row) {
      let value = known.get(row);
      if (value === undefined) known.set(row, (value = read(row)));
      return value;
    },
  };
}

/** The enrolled people with entries whose data is of this kind, and their visits that have values but no session. */
function withoutSessions(
  study: Study,
  dataKind: DataKind | undefined,
): { person: RosterPerson; isUnseen: boolean; visitNames: string[] }[] {
  const byPerson = Map.groupBy(study.sessions.filter(tookPlace), ({ participant }) => participant);
  return study.roster.people.flatMap((person) => {
    const own = byPerson.get(person.code) ?? [];
    const kind = isSimulatedPerson(person, own) ? 'simulated' : 'measured';
    if (person.entries.length === 0 || !wasEnrolled(person) || kind !== dataKind) return [];
    const visitNames = visitsWithValues(person).filter(
      (name) => !own.some(({ visitName }) => sameName(visitName, name)),
    );
    return { person, isUnseen: !own.some((session) => session.dataKind === kind), visitNames };
  });
}

/** Kinds of data are never mixed. By default it is the most trustworthy that there is. */
export function studyTable(study: Study, level: TableLevel, wantedKind?: DataKind): StudyTable {
  const counted = countedVisits(study.sessions);
  const dataKind =
    wantedKind ??
    dataKindsIn(counted).at(0) ??
    DATA_KINDS.find((kind) => withoutSessions(study, kind).length > 0);
  const sessions = counted.filter((session) => session.dataKind === dataKind);
  const entered = level === 'participant' || level === 'session' ? withoutSessions(study, dataKind) : [];
  let rows: Row[];
  if (level === 'participant') {
    const byPerson = new Map<string, Row>();
    for (const [participant, own] of Map.groupBy(sessions, (session) => session.participant))
      byPerson.set(participant, { participant, places: own.map((session) => ({ session })) });
    for (const { person, isUnseen, visitNames } of entered)
      if (isUnseen || visitNames.length > 0)
        byPerson.set(person.code, {
          participant: person.code,
          places: [],
          ...byPerson.get(person.code),
          visitNames,
        });
    rows = [...byPerson.values()];
  } else
    rows = [
      ...sessions.flatMap((session) => rowsOf(study, session, level)),
      ...entered.flatMap(({ person, visitNames }) =>
        visitNames.map((name) => ({ participant: person.code, places: [], visitNames: [name] })),
      ),
    ];
  const people = entered.flatMap(({ person, visitNames }) =>
    level === 'participant' || visitNames.length > 0 ? person : [],
  );
  const columns = study.usedBy(sessions, study.variables, people).map((variable) => {
    const isMean = variable.type === 'number' && isNarrower(variable.scope, scopeOfLevel(level));
    return columnOf(study, isMean ? { ...variable, decimals: 2 } : variable);
  });
  return { level, dataKind, sessions, keys: KEYS[level], columns, rows };
}

/** The levels that tell more than the one above them. */
export function levelsOf(study: Study, sessions: readonly Session[]): TableLevel[] {
  const has = (scope: Scope): boolean => sessions.some((session) => placesAt(scope, { session }).length > 1);
  const hasBlocks = study.usedBy(sessions).some(({ key, scope }) => key === 'condition' && scope === 'phase');
  const offered = {
    participant: true,
    session: true,
    condition: hasBlocks,
    trial: has('trial'),
    phase: has('phase'),
  };
  return TABLE_LEVELS.filter((level) => offered[level]);
}

/** Those that are shown until the user chooses. A summary of categories is mostly blank. */
export function usualColumns({ level, columns }: StudyTable): Column[] {
  return columns.filter(
    ({ isDetail, type, scope }) =>
      !isDetail && (type === 'number' || !isNarrower(scope, scopeOfLevel(level))),
  );
}

/** The scores of a whole visit that any of these sessions has. */
export function sessionScores(study: Study, sessions: readonly Session[]): Variable[] {
  return study.usedBy(
    sessions,
    study.variables.filter(
      ({ scope, source, type, isDetail }) =>
        scope === 'session' && source === 'scored' && type === 'number' && !isDetail,
    ),
  );
}

/** The one at which most is asked. */
export function usualLevel(levels: readonly TableLevel[]): TableLevel {
  return levels.find((level) => level === 'condition' || level === 'trial') ?? 'session';
}

/** The one that tells most about a study at a glance: its label, or else its first score. */
export function leadingColumn(columns: readonly Column[]): Column | undefined {
  return (
    columns.find(({ key }) => key === SHOWN_RULE.id) ??
    columns.find(({ key }) => key === 'condition') ??
    columns.find(({ source }) => source === 'scored') ??
    columns.at(0)
  );
}

export function isSetByReviewer({ level }: StudyTable, { key, scope }: Column, { places }: Row): boolean {
  const target = LEVEL_TARGETS.find(({ id }) => id === key);
  return (
    target !== undefined &&
    places.length > 0 &&
    !isNarrower(scope, scopeOfLevel(level)) &&
    isOverridden(places[0], target)
  );
}
