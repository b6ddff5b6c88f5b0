// A workspace's sessions as variables and their values. Missing is null, never zero.
import { UserError } from '../../errors.ts';
import { memoised } from '../../memoised.ts';
import { CONTROLS } from '../../messages/controls.ts';
import { clause, listed, say, term } from '../../messages/message.ts';
import { meanOf } from '../../signal/statistics.ts';
import { sameName } from '../plan/plan.ts';
import { DEMOGRAPHICS } from '../questionnaires/demographics.ts';
import { demographicsOf } from '../session/forms.ts';
import { partsOf } from '../session/parts.ts';
import { DATA_KINDS, inTimeOrder, type Session } from '../session/session.ts';
import { conditionOf, trialsOf } from '../session/trials.ts';
import { GROUP, VISIT } from './declared.ts';
import { enteredVariables, type Entered, type Whose } from './entered.ts';
import { isExcluded, type Bands } from './labels.ts';
import { readingsOf } from './readings.ts';
import { NO_ROSTER, visitsWithValues, type Roster, type RosterPerson } from './roster.ts';
import { isNarrower, variableSchema, type Place, type Scope, type Value, type Variable } from './variable.ts';

/** The columns that say what a row is. No variable can have one of these ids. */
export const ROW_KEYS = ['participant', 'session', 'trial', 'phase', 'data'] as const;

const trialsIn = memoised(trialsOf);

/** Of the attempts that count. */
const phasesIn = memoised((session: Session): Place[] =>
  partsOf(session).flatMap(({ spans }) =>
    session.phases
      .filter((phase) => spans.includes(phase))
      .map((phase) => ({
        session,
        phase,
        trial: trialsIn(session).find((one) => one.trial === phase.trial),
      })),
  ),
);

/** The places of this scope that lie within `place`, or the one that it lies in. */
export function placesAt(scope: Scope, place: Place): Place[] {
  const { session, trial, phase } = place;
  if (scope === 'phase')
    return phase ? [place] : phasesIn(session).filter((one) => !trial || one.trial?.trial === trial.trial);
  if (scope !== 'trial' || trial) return [place];
  return phase ? [] : trialsIn(session).map((one) => ({ session, trial: one }));
}

/** The mean of numbers, the first of dates, and otherwise the value that all agree on. */
export function summarised({ type }: Pick<Variable, 'type'>, all: readonly (Value | null)[]): Value | null {
  const values = all.filter((value) => value !== null);
  if (values.length <= 1) return values.at(0) ?? null;
  if (type === 'number') return meanOf(values as number[]);
  if (type === 'date') return values.toSorted()[0];
  return values.every((value) => value === values[0]) ? values[0] : null;
}

const DEMOGRAPHIC_VARIABLES = DEMOGRAPHICS.map((field): Variable => ({
  id: field.id,
  key: field.id,
  title: term(field.title),
  scope: 'participant',
  type: 'max' in field ? 'number' : 'category',
  source: 'entered',
  group: say`Participant`,
}));

const demographicsIn = memoised(demographicsOf);
/** By key. A session's object is replaced when it changes, so after an edit only that one is read again. */
const usedIn = memoised<Session, Map<string, boolean>>(() => new Map());

export class Study {
  readonly sessions: readonly Session[];
  readonly bands: Bands;
  readonly roster: Roster;
  /** By key. */
  readonly #entered: Map<string, Entered>;
  #variables?: Variable[];
  #people?: Map<string, Map<string, Value>>;
  readonly #spellings = new Map<string, string>();

  constructor(sessions: readonly Session[], bands: Bands, roster = NO_ROSTER) {
    this.sessions = sessions;
    this.roster = roster;
    this.#entered = new Map(enteredVariables(roster, sessions).map((one) => [one.key, one]));
    this.bands = bands;
    for (const label of sessions.flatMap((session) => conditionOf(session) ?? [])) this.#spelled(label);
  }

  /** A run keeps the bands that it was made with. */
  withBands(bands: Bands): Study {
    return new Study(this.sessions, bands, this.roster);
  }

  /** Those that have a value. Where two would share an id, the later gets a number. */
  get variables(): Variable[] {
    if (this.#variables) return this.#variables;
    const byKey = new Map<string, Variable>(DEMOGRAPHIC_VARIABLES.map((one) => [one.key, one]));
    for (const protocol of new Set(this.sessions.map((session) => session.protocol)))
      for (const [key, reading] of readingsOf(protocol)) {
        const known = byKey.get(key);
        if (!known || isNarrower(reading.scope, known.scope))
          byKey.set(key, variableSchema.strip().parse(reading));
      }
    for (const [key, entered] of this.#entered) byKey.set(key, variableSchema.strip().parse(entered));
    const used = this.usedBy(this.sessions, [...byKey.values()], this.roster.people);
    // What Stillwave adds by itself comes after a lab's forms, and gives way to their names.
    const rankOf = ({ scope, source, id }: Variable): number =>
      scope === 'participant'
        ? 0
        : source === 'rule'
          ? 3
          : ['situation', 'condition', VISIT].includes(id)
            ? 1
            : source === 'protocol' || source === 'signal'
              ? 4
              : 2;
    used.sort((a, b) => rankOf(a) - rankOf(b));
    const taken = new Set<string>(ROW_KEYS);
    // A table's column never takes the id of a score, on which scripts depend.
    const givesWay = ({ key, id }: Variable): number => Number(this.#entered.has(key) && key !== id);
    const named = new Map(
      used
        .toSorted((a, b) => givesWay(a) - givesWay(b))
        .map((variable) => {
          let { id } = variable;
          for (let count = 2; taken.has(id); count++) id = `${variable.id}_${count}`;
          taken.add(id);
          const title =
            id === variable.id || givesWay(variable)
              ? variable.title
              : say`${variable.title} (${id.slice(variable.id.length + 1)})`;
          return [variable, { ...variable, id, title }];
        }),
    );
    return (this.#variables = used.map((variable) => named.get(variable)!));
  }

  variable(id: string): Variable {
    const found =
      this.variables.find((one) => one.id === id) ??
      this.variables.find((one) => one.id.toLowerCase() === id.toLowerCase());
    if (found) return found;
    if (sameName(id, GROUP) && this.roster.areGroupsHidden)
      throw new UserError(say`The groups are hidden. Show them first (${CONTROLS.showGroups}).`);
    const main = this.variables.filter(({ isDetail }) => !isDetail).map((one) => one.id);
    throw new UserError(
      say`There is no variable "${id}" with a value.${main.length > 0 ? clause` Among the variables are: ${listed(main, 20)}.` : clause``}`,
    );
  }

  /** Those of `variables` that have a value in any of the sessions, or for any of the people. */
  usedBy(
    sessions: readonly Session[],
    variables = this.variables,
    people: readonly RosterPerson[] = [],
  ): Variable[] {
    const has = (session: Session, variable: Variable): boolean => {
      if (this.isOfPeople(variable)) return this.valueAt(variable, { session }) !== null;
      const known = usedIn(session);
      if (!known.has(variable.key))
        known.set(
          variable.key,
          readingsOf(session.protocol).has(variable.key) &&
            this.#valuesWithin(variable, [{ session }]).some((value) => value !== null),
        );
      return known.get(variable.key)!;
    };
    const isEntered = (person: RosterPerson, variable: Variable): boolean =>
      [undefined, ...visitsWithValues(person)].some(
        (visitName) => this.valueFor(variable, { participant: person.code, visitName }) !== null,
      );
    return variables.filter(
      (variable) =>
        sessions.some((session) => has(session, variable)) ||
        (this.#entered.has(variable.key) && people.some((person) => isEntered(person, variable))),
    );
  }

  /** Whether its values come from the roster or from other sessions, and not from the session alone. */
  isOfPeople({ key, scope }: Variable): boolean {
    return scope === 'participant' || this.#entered.has(key);
  }

  /** Of a variable that `isOfPeople`. What was entered comes before what was said at a visit. */
  valueFor({ key }: Variable, whose: Whose): Value | null {
    return (
      this.#entered.get(key)?.read(whose) ?? this.#peopleValues().get(whose.participant)?.get(key) ?? null
    );
  }

  /** A wider scope is repeated, and a narrower one summarised. */
  valueAt(variable: Variable, place: Place): Value | null {
    return summarised(variable, this.#valuesWithin(variable, [place]));
  }

  /** Within each session first, so that a long visit weighs no more than a short one. */
  valueOver(variable: Variable, places: readonly Place[]): Value | null {
    if (places.length === 1) return this.valueAt(variable, places[0]);
    const bySession = [...Map.groupBy(places, ({ session }) => session).values()];
    return summarised(
      variable,
      bySession.map((own) => summarised(variable, this.#valuesWithin(variable, own))),
    );
  }

  /** Of one session. */
  #valuesWithin(variable: Variable, places: readonly Place[]): (Value | null)[] {
    const { key } = variable;
    const [{ session }] = places;
    if (this.isOfPeople(variable))
      return [this.valueFor(variable, { participant: session.participant, session })];
    const reading = readingsOf(session.protocol).get(key);
    if (!reading) return [];
    // What is measured needs no phase: a free recording has it too.
    const isWhole = reading.source === 'signal' && phasesIn(session).length === 0;
    let own = isWhole ? [{ session }] : places.flatMap((place) => placesAt(reading.scope, place));
    if (reading.scope !== 'phase' && places.length > 1)
      own =
        reading.scope === 'trial'
          ? [...new Map(own.map((one) => [one.trial?.trial, one])).values()]
          : own.slice(0, 1);
    return own.map((place) => {
      const value = reading.read(place, this.bands) ?? null;
      return key === 'condition' && typeof value === 'string' ? this.#spelled(value) : value;
    });
  }

  /** Labels that differ only in letter case are one, spelled as it first occurs. */
  #spelled(label: string): string {
    if (!this.#spellings.has(label.toLowerCase())) this.#spellings.set(label.toLowerCase(), label);
    return this.#spellings.get(label.toLowerCase())!;
  }

  /** What somebody said of themselves at one visit holds for all. The first answer counts, of the most trustworthy kind. */
  #peopleValues(): Map<string, Map<string, Value>> {
    if (this.#people) return this.#people;
    const people = new Map<string, Map<string, Value>>();
    const given = this.sessions
      .filter((session) => demographicsIn(session).length > 0)
      .sort(
        (a, b) =>
          DATA_KINDS.indexOf(a.dataKind) - DATA_KINDS.indexOf(b.dataKind) ||
          Number(isExcluded(a)) - Number(isExcluded(b)) ||
          inTimeOrder(a, b),
      );
    for (const session of given) {
      const values = people.get(session.participant) ?? new Map<string, Value>();
      people.set(session.participant, values);
      for (const { id, value } of demographicsIn(session)) if (!values.has(id)) values.set(id, value);
    }
    return (this.#people = people);
  }
}
