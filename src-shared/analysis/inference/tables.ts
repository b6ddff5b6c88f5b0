// An answer's tables, for the window, the terminal and the paper alike.
import { joined, say, styled, type Words } from '../../messages/message.ts';
import { range, sum } from '../../numbers.ts';
import { meanOf, quantileOf, varianceOf } from '../../signal/statistics.ts';
import type { TestResult } from '../../statistics/result.ts';
import { percent } from '../../text.ts';
import type { Answer, Finding } from './answer.ts';
import type { Frame, Measure } from './frame.ts';
import {
  CORRECTION_TITLES,
  EFFECT_TITLES,
  figure,
  intervalText,
  pFigure,
  statisticText,
} from './sentences.ts';
import { countsIn } from './tests.ts';

export interface ResultTable {
  title: Words;
  head: Words[];
  rows: Words[][];
  note?: Words;
}

const meanAndSd = (values: readonly number[]): string =>
  values.length === 0
    ? '–'
    : `${figure(meanOf(values))} (${values.length > 1 ? figure(Math.sqrt(varianceOf(values, 1))) : '–'})`;
const medianAndQuartiles = (values: readonly number[]): Words =>
  values.length === 0
    ? '–'
    : say`${figure(quantileOf(values, 0.5))} (${figure(quantileOf(values, 0.25))} to ${figure(quantileOf(values, 0.75))})`;
const shareOf = (count: number, total: number): string =>
  total === 0 ? '–' : `${count} (${percent(count / total, 0)})`;
export const withUnit = ({ title, unit }: Pick<Measure, 'title' | 'unit'>): Words =>
  unit ? say`${title} (${unit})` : title;
const indented = (words: Words): Words => joined(['\u2003', words], '');

/** It has no p-values: whether random groups differ by chance is not in question. */
export function tableOne({ cells, between, outcomes }: Frame): ResultTable {
  const columns = [
    ...(between?.levels.map(({ title }, group) => ({
      title,
      rows: range(cells.length).filter((at) => cells[at].group === group),
    })) ?? []),
    { title: say`Everybody`, rows: range(cells.length) },
  ];
  const rows = outcomes.flatMap((measure) => {
    const samples = columns.map((column) => column.rows.flatMap((at) => measure.values[at] ?? []));
    const missing = columns.map((column, at) => column.rows.length - samples[at].length);
    const lines = measure.levels?.map((level, at) => [
      level,
      ...samples.map((own) => shareOf(own.filter((value) => value === at).length, own.length)),
    ]) ?? [
      [say`Mean (SD)`, ...samples.map(meanAndSd)],
      [say`Median (quartiles)`, ...samples.map(medianAndQuartiles)],
    ];
    if (missing.some(Boolean)) lines.push([say`Missing`, ...missing.map(String)]);
    return [
      [withUnit(measure), ...columns.map(() => '')],
      ...lines.map(([name, ...rest]) => [indented(name), ...rest]),
    ];
  });
  return {
    title: say`The participants`,
    head: [say`Variable`, ...columns.map(({ title, rows: own }) => say`${title} (n = ${own.length})`)],
    rows,
    note: say`Shares are of those with a value.`,
  };
}

function cellsTable(frame: Frame, { measure, sample, test }: Finding): ResultTable[] {
  const { between, within, against } = frame;
  if (against || test === 'cronbach') return [];
  if (measure.levels)
    return [
      {
        title: measure.title,
        head: [between!.title, ...measure.levels],
        rows: countsIn(frame, measure).map((row, group) => [
          between!.levels[group].title,
          ...row.map((count) => shareOf(count, sum(row))),
        ]),
      },
    ];
  const cells = [
    ...Map.groupBy(
      sample.observations.toSorted((a, b) => a.group - b.group || a.level - b.level),
      ({ group, level }) => `${group} ${level}`,
    ).values(),
  ];
  const rows = cells.map((own) => {
    const values = own.map(({ value }) => value);
    return [
      joined([between?.levels[own[0].group].title, within?.levels[own[0].level].title], ', '),
      String(own.length),
      meanAndSd(values),
      medianAndQuartiles(values),
    ];
  });
  return [
    {
      title: withUnit(measure),
      head: [joined([between?.title, within?.title], ', '), 'n', say`Mean (SD)`, say`Median (quartiles)`],
      rows,
    },
  ];
}

function resultsTable(
  title: Words,
  name: Words,
  results: readonly (TestResult & { name: Words; pAdjusted?: number | null })[],
  note?: Words,
): ResultTable {
  const isAdjusted = results.some(({ pAdjusted }) => pAdjusted !== undefined);
  return {
    title,
    head: [
      name,
      styled('capital', EFFECT_TITLES[results[0].effect.name]),
      say`95% interval`,
      say`Statistic`,
      'p',
      ...(isAdjusted ? [say`Corrected p`] : []),
    ],
    rows: results.map((one) => [
      one.name,
      figure(one.effect.value),
      intervalText(one.effect),
      statisticText(one),
      pFigure(one.pValue!),
      ...(isAdjusted ? [pFigure(one.pAdjusted!)] : []),
    ]),
    note,
  };
}

/** Of one outcome. */
export function detailTables({ frame }: Answer, finding: Finding): ResultTable[] {
  const { terms, contrasts, test } = finding;
  const note =
    test === 'anova'
      ? say`By Tukey’s method: the intervals and p hold for all pairs together.`
      : say`Corrected by Holm’s method. Each interval is for its own comparison.`;
  return [
    ...cellsTable(frame, finding),
    ...(terms
      ? [
          resultsTable(
            say`The model`,
            say`Term`,
            terms.map((one) => ({ ...one, name: one.term })),
          ),
        ]
      : []),
    ...(contrasts?.length
      ? [
          resultsTable(
            say`Post-hoc comparisons`,
            say`Comparison`,
            contrasts.map((one) => ({ ...one, name: one.contrast })),
            note,
          ),
        ]
      : []),
  ];
}

/** Of several outcomes, in the order given. */
export function outcomesTable(
  { question: { correction } }: Answer,
  findings: readonly Finding[],
): ResultTable {
  const note =
    correction === 'cluster'
      ? say`The corrected p is that of the outcome’s cluster.`
      : say`With ${CORRECTION_TITLES[correction]}. Each interval is for its own outcome.`;
  return resultsTable(
    say`Each outcome`,
    say`Outcome`,
    findings.map((one) => ({ ...one, name: one.measure.title })),
    note,
  );
}
