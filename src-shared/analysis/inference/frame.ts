// The values that an analysis is made from, cell by cell. Figures and the tidy data are made from the same.
import { UserError } from '../../errors.ts';
import { listed, say, type Words } from '../../messages/message.ts';
import { meanOf } from '../../signal/statistics.ts';
import { sameName } from '../../study/plan/plan.ts';
import { scoredItemsOf } from '../../study/questionnaires/questionnaire.ts';
import { formsOf, trialFormsOf } from '../../study/session/forms.ts';
import { answersTo, inTimeOrder, type Session } from '../../study/session/session.ts';
import { VISIT } from '../../study/variables/declared.ts';
import { scoreKeyOf } from '../../study/variables/readings.ts';
import { placesAt, Study } from '../../study/variables/study.ts';
import { columnOf, type Column } from '../../study/variables/table.ts';
import { canBeTarget } from '../../study/variables/targets.ts';
import { compareValues, valueWords, type Variable } from '../../study/variables/variable.ts';
import { digestOf } from '../extraction/digest.ts';
import type { FeatureExport } from '../measures/feature-export.ts';
import { featureColumns, signalsOf, type FeatureColumn } from '../measures/feature-means.ts';
import { designOf, type Cell, type Design } from './design.ts';
import { featureTitle } from './feature-title.ts';
import { BASELINE, type Question } from './question.ts';

export interface Measure extends Pick<FeatureColumn, 'id' | 'title' | 'unit' | 'band' | 'scope'> {
  channels?: string[];
  /** Of a category, whose values are then indices of these. */
  levels?: Words[];
  /** For each cell. */
  values: (number | null)[];
}

export interface Frame extends Design {
  outcomes: Measure[];
  against: Measure | null;
  covariates: Measure[];
}

function matchingColumns<T extends { id: string }>(columns: readonly T[], wanted: string): T[] {
  const exact = columns.filter(({ id }) => id === wanted);
  if (exact.length > 0) return exact;
  // A whole part is matched before a piece of one, so that F1 is not also F10.
  const body = wanted.replace(/[.+?^${}()|[\]\\]/g, '\\$&').replace(/\*+/g, '[^.]*');
  return (
    [`^${body}(\\.|$)`, `^${body}`]
      .map((pattern) => columns.filter(({ id }) => new RegExp(pattern, 'i').test(id)))
      .find(({ length }) => length > 0) ?? []
  );
}

export const isVariable = (study: Study, id: string): boolean =>
  study.variables.some((one) => sameName(one.id, id));

function measureOf(column: Column & Partial<FeatureColumn>, cells: readonly Cell[]): Measure {
  const { id, title, unit, band, channels, scope, type } = column;
  const common = { id, title, unit: unit === '1' ? undefined : unit, band, channels, scope };
  const values = cells.map(({ row }) => column.valueIn(row));
  if (type === 'number') return { ...common, values: values as (number | null)[] };
  if (type !== 'category')
    throw new UserError(say`“${title}” is neither a number nor a category, so it cannot be analysed.`);
  const levels = [...new Set(values.filter((value) => value !== null))].sort((a, b) =>
    compareValues(column, a, b),
  );
  return {
    ...common,
    levels: levels.map((level) => valueWords(column, level)),
    values: values.map((value) => (value === null ? null : levels.indexOf(value))),
  };
}

function averaged(id: string, all: readonly Measure[]): Measure {
  const [first] = all;
  if (all.length === 1) return first;
  if (all.some(({ unit }) => unit !== first.unit))
    throw new UserError(say`These columns have different units, so they cannot be averaged.`);
  const values = first.values.map((_, at) =>
    all.some((one) => one.values[at] === null) ? null : meanOf(all.map((one) => one.values[at]!)),
  );
  return {
    id,
    title: say`${featureTitle(all.map((one) => one.id))}, mean of ${all.length}`,
    unit: first.unit,
    scope: first.scope,
    values,
  };
}

/** Each item of a score, turned round where the score does so. */
function itemsOf(
  study: Study,
  score: Variable,
  sessions: readonly Session[],
  cells: readonly Cell[],
): Measure[] {
  const step = sessions
    .flatMap((session) => [...formsOf(session), ...trialFormsOf(session)])
    .find((one) => scoreKeyOf(one) === score.key);
  const items = step ? scoredItemsOf(step.scale) : [];
  if (!step || items.length < 2)
    throw new UserError(say`Cronbach’s alpha needs the score of a questionnaire with several items.`);
  // The first time that each person filled it in whole.
  const answers = cells.map(({ row }) =>
    row.places
      .toSorted((a, b) => inTimeOrder(a.session, b.session))
      .filter((place) => study.valueAt(score, place) !== null)
      .flatMap((place) => placesAt(score.scope, place))
      .map(({ session, trial }) =>
        answersTo(session.responses, step.form, step.trial && trial!.trial, step.trial ? trial!.attempt : 1),
      )
      .find((given) => items.every(({ id }) => typeof given[id] === 'number')),
  );
  if (answers.every((given) => !given))
    throw new UserError(say`Only the total of “${score.title}” is known, and not its items.`);
  return items.map(({ id, reversed, min, max }) => ({
    id: `${score.id}_${id}`,
    title: score.title,
    scope: score.scope,
    values: answers.map((given) =>
      given ? (reversed ? min + max - Number(given[id]) : Number(given[id])) : null,
    ),
  }));
}

/** What describes people, and their scores at their first visit. */
function described(study: Study, { table, between, cells }: Design): Measure[] {
  const firsts = cells.map((cell) => {
    const [first] = cell.row.places.map(({ session }) => session).sort(inTimeOrder);
    return {
      ...cell,
      row: {
        ...cell.row,
        places: cell.row.places.filter(({ session }) => session === first),
        visitNames: cell.row.visitNames?.slice(0, first ? 0 : 1),
      },
    };
  });
  return table.columns
    .filter(
      ({ id, key, type, scope, isDetail, source }) =>
        !isDetail &&
        id !== between?.id &&
        key !== VISIT &&
        (scope === 'participant' ? canBeTarget({ type }) : type === 'number' && source !== 'signal'),
    )
    .map((column) => ({
      ...measureOf(column, firsts),
      title: column.scope === 'participant' ? column.title : say`${column.title}, first visit`,
    }))
    .filter(({ values }) => values.some((value) => value !== null));
}

/** Without `features`, their columns are absent: that is enough to tell whether the data has changed. */
export function frameOf(study: Study, question: Question, features?: FeatureExport): Frame {
  const { outcome, since, test, extraction } = question;
  if (since !== undefined && question.within !== undefined)
    throw new UserError(say`Compare within people either by a variable or with an earlier score, not both.`);
  const design = designOf(study, question);
  const { cells } = design;
  if (test === 'describe')
    return { ...design, outcomes: described(study, design), against: null, covariates: [] };
  if (outcome === undefined) throw new UserError(say`Choose an outcome.`);
  if (test === 'cronbach')
    return {
      ...design,
      outcomes: itemsOf(study, study.variable(outcome), design.table.sessions, cells),
      against: null,
      covariates: [],
    };
  const columns = features ? featureColumns(features, study) : [];
  const measuresOf = (id: string): Measure[] => {
    if (isVariable(study, id) || !extraction) return [measureOf(columnOf(study, study.variable(id)), cells)];
    const found = matchingColumns(columns, id);
    if (found.length === 0 && features)
      throw new UserError(
        say`There is no variable or feature "${id}". The features begin with: ${listed(
          columns.map((one) => one.id),
          4,
        )}.`,
      );
    return found.map((column) => ({ ...measureOf(column, cells), title: featureTitle([column.id]) }));
  };
  const oneOf = (id: string): Measure[] =>
    [measuresOf(id)].flatMap((all) => (all.length === 0 ? [] : averaged(id, all)));
  const outcomes = question.isAveraged ? oneOf(outcome) : measuresOf(outcome);
  const isBaseline = (id: string): boolean => id === BASELINE && !isVariable(study, id);
  const frame = {
    ...design,
    outcomes,
    against: (question.against !== undefined && oneOf(question.against).at(0)) || null,
    covariates: question.covariates.flatMap((id) => (isBaseline(id) ? [] : oneOf(id))),
  };
  if (since === undefined) return frame;

  const [earlier] = oneOf(since);
  if (outcomes.length !== 1 || !earlier || earlier.levels || outcomes[0].levels)
    throw new UserError(say`Only two scores can be compared as earlier and later.`);
  const twice = (measure: Measure, first = measure): Measure => ({
    ...measure,
    values: measure.values.flatMap((value, at) => [first.values[at], value]),
  });
  return {
    ...frame,
    within: {
      id: 'measure',
      title: say`Measure`,
      levels: [earlier, outcomes[0]].map(({ id, title }) => ({ name: id, title })),
    },
    cells: cells.flatMap((cell) => [cell, { ...cell, level: 1 }]),
    outcomes: [{ ...twice(outcomes[0], earlier), title: say`The score` }],
    against: frame.against && twice(frame.against),
    covariates: frame.covariates.map((one) => twice(one)),
  };
}

/** It changes when anything does that the answer depends on. A new code for a person does not. */
export function digestOfData(study: Study, question: Question): Promise<string> {
  const { table, cells, between, within, outcomes, against, covariates } = frameOf(study, question);
  const codes = [...new Set(cells.map(({ participant }) => participant))];
  return digestOf([
    [between, within].map((factor) => factor?.levels.map(({ name }) => name)),
    cells.map(({ participant, group, level }) => [codes.indexOf(participant), group, level]),
    [...outcomes, against, ...covariates].map((measure) => measure?.values),
    question.extraction && [
      signalsOf(table.sessions),
      cells.map(({ row }) =>
        row.places.map(({ session, trial, phase }) => [
          session.id,
          trial?.attempt,
          trial?.trial,
          phase?.startSample,
        ]),
      ),
    ],
  ]);
}
