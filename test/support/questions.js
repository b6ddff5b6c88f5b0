// Statistics on a table of values, without sessions.
import { answerOf } from '../../src-shared/analysis/inference/answer.ts';
import { questionSchema } from '../../src-shared/analysis/inference/question.ts';
import { DEFAULT_BANDS } from '../../src-shared/study/variables/labels.ts';
import { NO_ROSTER } from '../../src-shared/study/variables/roster.ts';
import { Study } from '../../src-shared/study/variables/study.ts';

const OF_THE_PERSON = ['group', 'age', 'sex'];

/** A row has `participant`, `visit` and any values, of which null is missing. */
export function studyOf(rows) {
  const ids = Object.keys(rows[0]).filter((id) => id !== 'participant' && id !== 'visit');
  const variables = ids.map((id) => ({
    id,
    title: id,
    scope: OF_THE_PERSON.includes(id) ? 'participant' : 'session',
    type: rows.some((row) => typeof row[id] === 'string') ? 'category' : 'number',
  }));
  const people = [...Map.groupBy(rows, ({ participant }) => participant)].map(([code, own]) => ({
    code,
    createdAt: '2024-01-01',
    entries: own.flatMap((row) =>
      variables.flatMap(({ id, scope }) =>
        row[id] === null ? [] : [[id, scope === 'session' ? `visit ${row.visit}` : '', row[id]]],
      ),
    ),
  }));
  return new Study([], DEFAULT_BANDS, { ...NO_ROSTER, variables, people });
}

export function rowsOfCsv(text) {
  const [head, ...lines] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const valueOf = (cell) => (cell === '' ? null : Number.isNaN(Number(cell)) ? cell : Number(cell));
  return lines.map((cells) => Object.fromEntries(head.map((name, at) => [name, valueOf(cells[at])])));
}

export const ask = (study, question, features) => answerOf(study, questionSchema.parse(question), features);

/** The paths at which `actual` is not within `tolerance` of each number that `expected` has. Small values are judged relatively too. */
export function differences(actual, expected, tolerance, path = '') {
  if (typeof expected === 'number')
    return Math.abs(actual - expected) <= tolerance * Math.max(1e-6, Math.abs(expected))
      ? []
      : [`${path}: ${actual}, not ${expected}`];
  return Object.entries(expected).flatMap(([key, one]) =>
    differences(actual?.[key], one, tolerance, `${path}.${key}`),
  );
}
